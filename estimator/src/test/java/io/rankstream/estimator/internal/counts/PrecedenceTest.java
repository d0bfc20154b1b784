package io.rankstream.estimator.internal.counts;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Effort;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.Standings;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The short cuts for a long tail must give what reading every ballot gives. */
class PrecedenceTest {
    private static final int ITEMS = 400;
    private static final int DEPTH = 6;

    @ParameterizedTest
    @CsvSource({"1, 0, 40, 30", "2, 4, 40, 30", "3, 0, 0, 10", "4, 3, 400, 5", "5, 0, 20, 400"})
    void shouldGiveEveryCellOfABand(long seed, int tieOdds, int headSize, int width) {
        Random random = new Random(seed);
        CountStore store = new CountStore();
        IntStream.range(0, ITEMS).forEach(item -> store.items().add("i" + item));
        long[] weights = random.longs(DEPTH - 1, 0, 4).toArray();
        long[] listed = new long[ITEMS];
        long[][] earlier = new long[ITEMS][ITEMS];
        for (int ballot = 0; ballot < 3_000; ballot++) {
            int[] entries = ballot(random, tieOdds);
            long weight = 1 + random.nextInt(3);
            store.add(entries, entries.length, weight);
            for (int stage = 0, end; stage < Math.min(entries.length, weights.length); stage = end) {
                end = Entries.groupEnd(entries, stage, entries.length);
                for (int member = stage; member < end; member++) {
                    listed[Entries.item(entries[member])] += weight * weights[stage];
                    for (int other = 0; other < end; other++) {
                        earlier[Entries.item(entries[member])][Entries.item(entries[other])] += weight * weights[stage];
                    }
                }
            }
        }
        int[] order = random.ints(0, ITEMS).distinct().limit(ITEMS - 20).toArray();
        Band band =
                new Band(order, place -> Math.max(0, place - width), place -> Math.min(order.length, place + width));
        Precedence precedence = new Precedence(store, ITEMS, new HeadCounts(store.lists(), ITEMS, DEPTH, headSize));

        Precedence.Rows rows = precedence.rows(weights, () -> band);

        for (int place = 0; place < order.length; place++) {
            int item = order[place];
            long[] visited = new long[ITEMS];
            rows.forEachEarlier(item, (other, weight) -> visited[other] += weight);
            long[] preferences = new long[order.length];
            rows.preferences(order, place, preferences);
            int[] others = IntStream.range(band.first(place), band.end(place))
                    .filter(at -> order[at] != item)
                    .toArray();
            long[] wanted = Arrays.stream(others)
                    .mapToLong(at -> earlier[item][order[at]])
                    .toArray();

            assertThat(precedence.listed(item, weights)).isEqualTo(listed[item]);
            assertThat(precedence.firstStage(item)).isEqualTo(new Precedence(store, ITEMS, null).firstStage(item));
            assertThat(Arrays.stream(others).mapToLong(at -> visited[order[at]]).toArray())
                    .isEqualTo(wanted);
            assertThat(Arrays.stream(others)
                            .mapToLong(at -> listed[item] - preferences[at])
                            .toArray())
                    .isEqualTo(wanted);
        }
    }

    @Test
    void shouldFitAlikeWhetherItsHeadIsNewOrHasBeenKeptUp() {
        Random random = new Random(1);
        Estimator estimator = Estimator.of(Model.IGM_TIED).withEffort(Effort.QUICK);
        Counts kept = new Counts();
        for (int ballot = 1; ballot <= 30_000; ballot++) {
            // Late ballots bring a new leader and new items, and the last is longer than any other.
            int offset = ballot > 22_000 ? 1_500 : 0;
            kept.accept(new Ballot(
                    random.doubles(ballot == 30_000 ? 20 : 8)
                            .mapToObj(x -> "i" + (offset + (int) Math.pow(2_000, x)))
                            .toList(),
                    1 + offset));
            if (ballot == 22_000 || ballot >= 29_999) {
                Counts fresh = Counts.fromBytes(kept.toBytes());
                Estimate estimate = estimator.fit(kept);

                assertThat(estimate).isEqualTo(estimator.fit(fresh));
                assertThat(Standings.ofEstimate(kept, estimate).ranks())
                        .isEqualTo(Standings.ofEstimate(fresh, estimate).ranks());
            }
        }
    }

    private static int[] ballot(Random random, int tieOdds) {
        int[] entries = random.doubles()
                .mapToInt(x -> (int) Math.pow(ITEMS, x) - 1)
                .distinct()
                .limit(1 + random.nextInt(DEPTH))
                .toArray();
        for (int place = 1; place < entries.length && tieOdds > 0; place++) {
            entries[place] |= random.nextInt(tieOdds) == 0 ? Entries.TIED : 0;
        }
        return entries;
    }
}
