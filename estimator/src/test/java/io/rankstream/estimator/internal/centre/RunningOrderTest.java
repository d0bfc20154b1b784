package io.rankstream.estimator.internal.centre;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.internal.counts.SparseRow;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RunningOrderTest {
    /** The reference tries every place for every item, and counts the inversions pair by pair. */
    @Test
    void shouldMissNoMoveByCuttingItsLookShort() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            int n = 2 + random.nextInt(40);
            RunningOrder running = new RunningOrder(n);
            long[][] preferences = new long[n][n];
            int[] order = Margins.identity(n);
            running.append(0);
            for (int inPlay = 2; inPlay <= n; inPlay++) {
                running.append(inPlay - 1);
                for (int item = inPlay - 1; item >= 0; item -= 1 + random.nextInt(4)) {
                    list(item, inPlay, random, running, preferences);
                }
                long[][] margins = Margins.of(Margins.among(preferences, Margins.identity(n)));
                if (random.nextInt(4) == 0) {
                    if (random.nextBoolean()) {
                        running.solve(Budget.SKETCH);
                    } else {
                        running.sketch();
                    }
                    int[] start = Arrays.copyOf(order, inPlay);
                    Ordering solved = MatrixSolver.solve(Margins.among(margins, start), Budget.SKETCH);
                    System.arraycopy(Margins.select(start, solved.items()), 0, order, 0, inPlay);
                } else {
                    running.descend();
                    new Insertions(margins, new Steps(0)).descend(order, 0, inPlay);
                }

                assertThat(running.items()).as("seed %d", seed).isEqualTo(Arrays.copyOf(order, inPlay));
                assertThat(running.inversions()).as("seed %d", seed).isEqualTo(inversions(preferences, order));
            }
        }
    }

    private static void list(int item, int inPlay, Random random, RunningOrder running, long[][] preferences) {
        long weight = 1 + random.nextInt(3);
        SparseRow counts = new SparseRow(preferences.length);
        counts.addListed(weight);
        for (int other = 0; other < preferences.length; other++) {
            if (other != item) {
                // In half of the polls the low numbers mostly lead, so that the order falls into stretches.
                boolean leads = preferences.length % 2 == 0 && other < item / 5 * 5;
                long earlier =
                        leads ? weight : other < inPlay && random.nextBoolean() ? random.nextLong(weight + 1) : 0;
                if (earlier > 0) {
                    counts.addEarlier(other, earlier);
                }
                preferences[item][other] += weight - earlier;
            }
        }
        running.add(item, counts);
    }

    private static long inversions(long[][] preferences, int[] order) {
        long inversions = 0;
        for (int below = 0; below < order.length; below++) {
            for (int above = 0; above < below; above++) {
                inversions += preferences[order[below]][order[above]];
            }
        }
        return inversions;
    }
}
