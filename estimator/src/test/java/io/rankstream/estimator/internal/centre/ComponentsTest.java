package io.rankstream.estimator.internal.centre;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComponentsTest {
    /** The reference is Warshall's closure. The sizes cross the ends of one and two words. */
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 63, 64, 65, 128, 150})
    void shouldJoinTheItemsThatReachEachOtherAndPutSourcesFirst(int n) {
        Random random = new Random(n);
        for (int edges = 0; edges <= 3 * n; edges += 1 + n / 3) {
            long[][] matrix = new long[n][n];
            boolean[][] reaches = new boolean[n][n];
            for (int edge = 0; edge < 2 * edges; edge++) {
                matrix[random.nextInt(n)][random.nextInt(n)] = random.nextLong() / 2;
            }
            for (int cell = 0; cell < n * n; cell++) {
                reaches[cell / n][cell % n] = matrix[cell / n][cell % n] > 0 || cell / n == cell % n;
            }
            for (int via = 0; via < n; via++) {
                for (boolean[] row : reaches) {
                    for (int b = 0; b < n && row[via]; b++) {
                        row[b] |= reaches[via][b];
                    }
                }
            }

            List<int[]> components = Components.of(matrix);

            assertThat(components.stream().flatMapToInt(Arrays::stream).sorted().toArray())
                    .isEqualTo(Margins.identity(n));
            int[] numbers = new int[n];
            IntStream.range(0, components.size())
                    .forEach(number -> Arrays.stream(components.get(number)).forEach(item -> numbers[item] = number));
            assertThat(IntStream.range(0, n * n).filter(cell -> {
                        int a = cell / n;
                        int b = cell % n;
                        return (numbers[a] == numbers[b]) != (reaches[a][b] && reaches[b][a])
                                || (reaches[a][b] && numbers[a] > numbers[b]);
                    }))
                    .isEmpty();
        }
    }
}
