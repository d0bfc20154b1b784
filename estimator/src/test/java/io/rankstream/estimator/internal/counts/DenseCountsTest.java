package io.rankstream.estimator.internal.counts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The short cuts for long ballots over few items must give what going through every pair gives. */
class DenseCountsTest {
    @ParameterizedTest
    @CsvSource({"17, 17, 1", "17, 9, 3", "64, 40, 127", "65, 65, 300", "256, 200, 2", "257, 257, 1000000"})
    void shouldCountEveryPairAndEveryInversion(int items, int shortest, int heaviest) {
        Random random = new Random(items);
        CountStore store = new CountStore();
        IntStream.range(0, items).forEach(item -> store.items().add("i" + item));
        int[] place = shuffled(random, items, items);
        long[][] preferences = new long[items][items];
        long[] inversions = new long[items];
        for (int ballot = 0; ballot < 280; ballot++) {
            int[] ids = shuffled(random, items, shortest + random.nextInt(items - shortest + 1));
            // One item always leads, so that its bytes fill as fast as they can.
            ids = IntStream.concat(IntStream.of(0), Arrays.stream(ids))
                    .distinct()
                    .toArray();
            long weight = 1 + random.nextInt(heaviest);
            store.add(ids, ids.length, weight);
            boolean[] gone = new boolean[items];
            for (int stage = 0; stage < ids.length; stage++) {
                gone[ids[stage]] = true;
                for (int other = 0; other < items; other++) {
                    preferences[ids[stage]][other] += gone[other] ? 0 : weight;
                    inversions[stage] += !gone[other] && place[other] < place[ids[stage]] ? weight : 0;
                }
            }
        }
        int[] all = IntStream.range(0, items).toArray();
        Precedence precedence = new Precedence(store, items);

        assertThat(DenseCounts.ifWorthIt(store.lists(), items, store.longest())).isNotNull();
        for (int stages : List.of(items - 1, items)) {
            long[] weights = new long[stages];
            Arrays.fill(weights, 1);
            assertThat(precedence.preferences(all, weights)).isDeepEqualTo(preferences);
        }
        assertThat(Inversions.byStage(store, place, items, items)).isEqualTo(inversions);
    }

    private static int[] shuffled(Random random, int items, int length) {
        return random.ints(0, items).distinct().limit(length).toArray();
    }
}
