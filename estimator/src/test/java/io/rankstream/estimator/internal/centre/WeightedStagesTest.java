package io.rankstream.estimator.internal.centre;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.Tally;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WeightedStagesTest {
    @Test
    void shouldProveByStretchesWhatOneMatrixProves() {
        for (int seed = 0; seed < 5; seed++) {
            Tally tally = neighbourhoods(new Random(seed), WeightedStages.WHOLE + 100);
            WeightedStages problem = WeightedStages.range(tally, 0, 3);
            int[] start = problem.byScore(tally.firstListedAt(0, 3));
            Ordering whole = MatrixSolver.solve(problem.margins(start), Budget.NORMAL);
            Ordering stretches = problem.improve(start, Budget.NORMAL);

            assertThat(List.of(whole.slack(), stretches.slack())).containsOnly(0L);
            assertThat(cost(tally, stretches.items()))
                    .isEqualTo(cost(tally, Margins.select(start, whole.items())))
                    .isLessThan(cost(tally, start));
        }
    }

    private static long cost(Tally tally, int[] order) {
        return Arrays.stream(tally.inversions(order, 3)).sum();
    }

    /** Each item is listed a little less than the one before, and ballots rank near neighbours at random. */
    private static Tally neighbourhoods(Random random, int items) {
        CountStore store = new CountStore();
        for (int item = 0; item < items; item++) {
            store.add(new int[] {store.items().add("i" + item)}, 1, 2L * (items - item));
        }
        for (int ballot = 0; ballot < items / 2; ballot++) {
            int top = random.nextInt(items - 6);
            store.add(random.ints(top, top + 6).distinct().limit(3).toArray(), 3, 1 + random.nextInt(6));
        }
        return new Tally(store, List.of());
    }
}
