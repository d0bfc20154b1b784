package io.rankstream.estimator.internal.centre;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.model.Likelihood;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JointBoundTest {
    /** The reference is the search over all the items as one block, which EnumerationTest holds to brute force. */
    @Test
    void shouldNeverNarrowAwayTheBestCentre() {
        int narrowed = 0;
        int improved = 0;
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            int n = 4 + random.nextInt(6);
            int stages = 2 + random.nextInt(n - 2);
            IndexedCounts indexed = poll(random, n, stages);
            Likelihood likelihood = new Likelihood(
                    2 + random.nextInt(stages - 1), stages, seed % 2 == 0 ? n : Likelihood.OPEN, indexed.groups());
            int[] start = WeightedStages.range(indexed, 0, stages).byScore(indexed.firstListedAt(0, stages));
            long[] known = likelihood.pool(indexed.inversions(start, stages));
            JointBound whole = new JointBound(indexed, likelihood, start);
            JointBound bound = new JointBound(indexed, likelihood, start);
            bound.narrow(likelihood.profile(known));
            double best = best(whole.search(known), indexed, likelihood, start);

            assertThat(Math.max(bound.ceiling(), likelihood.profile(known))).isGreaterThan(best - 1e-8);
            assertThat(best(bound.search(known), indexed, likelihood, start)).isGreaterThan(best - 1e-8);
            if (bound.tableSteps() < whole.tableSteps()) {
                narrowed++;
                improved += best > likelihood.profile(known) ? 1 : 0;
            }
        }
        assertThat(narrowed).isGreaterThan(500);
        assertThat(improved).isGreaterThan(100);
    }

    private static double best(JointSearch search, IndexedCounts indexed, Likelihood likelihood, int[] start) {
        assertThat(search.search(Steps.unlimited())).isTrue();
        int[] best = search.best() == null ? start : Margins.select(start, search.best());
        return likelihood.profile(likelihood.pool(indexed.inversions(best, likelihood.stages())));
    }

    private static IndexedCounts poll(Random random, int n, int depth) {
        CountStore store = new CountStore();
        while (store.items().size() < n) {
            store.items().add("i" + store.items().size());
        }
        Sampler sampler =
                Sampler.closed(n, StageLaw.geometrics(random.doubles(3).toArray()), random.nextLong());
        for (int left = 2 + random.nextInt(1 << random.nextInt(9)); left > 0; left--) {
            store.add(sampler.next(depth), depth, 1 + random.nextInt(3));
        }
        return new IndexedCounts(store, List.of());
    }
}
