package io.rankstream.estimator.internal.centre;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class MatrixSolverTest {
    /** With no subset solver and no search, so that the relaxation and the branching must do the work. */
    @Test
    void shouldNeverClaimMoreThanIsTrueHoweverFewItsSteps() {
        int unproven = 0;
        int wrong = 0;
        for (int seed = 0; seed < 150; seed++) {
            long[][] wins = tournament(new Random(seed), 9 + seed % 7, new long[] {1, 3, 1000, 1L << 54}[seed % 4]);
            long best = bestValue(wins);
            for (long steps : new long[] {0, 5_000, 50_000, 20_000_000}) {
                Ordering found = MatrixSolver.solve(margins(wins), new Budget(0, 0, 0, 0, steps));
                long value = value(wins, found.items());

                assertThat(best).as("seed %d", seed).isBetween(value, value + found.slack());
                unproven += found.slack() > 0 && steps > 50_000 && seed % 4 < 3 ? 1 : 0;
                wrong += value < best ? 1 : 0;
            }
            assertThat(value(wins, new SubsetRegrets(margins(wins)).bestOrder()))
                    .isEqualTo(best);
        }
        assertThat(wrong).isGreaterThan(50);
        assertThat(unproven).isZero();
    }

    /** Every pair of Paley's tournament is on 3-cycles alike, so the relaxation allows 2/3 of its 55 wins: 36, not 35. */
    @Test
    void shouldBranchWhereTheRelaxationIsNotTight() {
        long[][] wins = new long[11][11];
        for (int a = 0; a < 11; a++) {
            for (int root = 1; root < 11; root++) {
                wins[a][(a + root * root) % 11] = 1;
            }
        }
        Ordering found = MatrixSolver.solve(margins(wins), new Budget(0, 0, 0, 0, 50_000_000));

        assertThat(value(wins, found.items())).isEqualTo(bestValue(wins)).isEqualTo(35);
        assertThat(found.slack()).isZero();
    }

    @TestFactory
    Stream<DynamicTest> shouldReachLolibsOptimaAndComeWithinHalfAPercentOnXlolib() throws IOException {
        return Files.readAllLines(Prerequisites.referenceData("lop/optima.csv")).stream()
                .skip(1)
                .map(line -> line.split(","))
                .map(row -> DynamicTest.dynamicTest(row[0], () -> {
                    long[][] wins = matrix(Files.readString(Prerequisites.referenceData("lop/" + row[0])));
                    long best = Long.parseLong(row[3]);
                    Ordering found = MatrixSolver.solve(margins(wins), Budget.NORMAL);
                    long value = value(wins, found.items());

                    assertThat(value).isGreaterThanOrEqualTo(row[4].equals("yes") ? best : best - best / 200);
                    assertThat(value + found.slack()).isGreaterThanOrEqualTo(best);
                }));
    }

    /** The first proof circles some hundreds above this matrix's optimum, which is LOLIB's. */
    @Test
    void shouldProveADegenerateProgramGivenTheSteps() throws IOException {
        long[][] wins = matrix(Files.readString(Prerequisites.referenceData("lop/N-sgb75.11")));

        Ordering found = MatrixSolver.solve(margins(wins), new Budget(12, 2, 6, 300_000_000, 2_000_000_000));

        assertThat(value(wins, found.items())).isEqualTo(2_732_686);
        assertThat(found.slack()).isZero();
    }

    @Test
    void shouldNeverClaimMoreThanIsTrueWhenItIsPatient() {
        for (int seed = 0; seed < 60; seed++) {
            long[][] wins = tournament(new Random(seed), 11 + seed % 5, new long[] {1, 3, 1000}[seed % 3]);
            long[][] margins = margins(wins);
            InsertionSearch search = new InsertionSearch(margins, new Steps(0));

            long least = Proof.leastRegret(margins, search, true, 50_000_000);

            assertThat(value(wins, search.best())).as("seed %d", seed).isEqualTo(bestValue(wins));
            assertThat(least).isEqualTo(search.regret());
        }
    }

    private static long[][] matrix(String text) {
        long[] numbers = Arrays.stream(text.strip().split("\\s+"))
                .mapToLong(Long::parseLong)
                .toArray();
        int n = (int) numbers[0];
        long[][] matrix = new long[n][];
        Arrays.setAll(matrix, a -> Arrays.copyOfRange(numbers, 1 + a * n, 1 + a * n + n));
        return matrix;
    }

    private static long[][] tournament(Random random, int n, long heaviest) {
        long[][] wins = new long[n][n];
        for (int a = 0; a < n; a++) {
            for (int b = 0; b < a; b++) {
                boolean up = random.nextBoolean();
                wins[up ? a : b][up ? b : a] = heaviest == 1 ? 2 : random.nextLong(heaviest);
            }
        }
        return wins;
    }

    private static long[][] margins(long[][] wins) {
        long[][] margins = new long[wins.length][wins.length];
        for (int a = 0; a < wins.length; a++) {
            for (int b = 0; b < wins.length; b++) {
                margins[a][b] = wins[a][b] - wins[b][a];
            }
        }
        return margins;
    }

    private static long value(long[][] wins, int[] order) {
        assertThat(order).hasSize(wins.length).doesNotHaveDuplicates();
        long value = 0;
        for (int above = 0; above < order.length; above++) {
            for (int below = above + 1; below < order.length; below++) {
                value += wins[order[above]][order[below]];
            }
        }
        return value;
    }

    private static long bestValue(long[][] wins) {
        long[] best = new long[1 << wins.length];
        for (int placed = 0; placed < best.length; placed++) {
            for (int next = 0; next < wins.length; next++) {
                if ((placed >> next & 1) == 0) {
                    long value = best[placed];
                    for (int above = 0; above < wins.length; above++) {
                        value += (placed >> above & 1) * wins[above][next];
                    }
                    best[placed | 1 << next] = Math.max(best[placed | 1 << next], value);
                }
            }
        }
        return best[best.length - 1];
    }
}
