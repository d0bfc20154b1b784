package io.rankstream.formats.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A table's first rows read as ranks, to judge how well a choice of columns makes ballots. */
final class RankMatrix {
    private static final int MOST_COLUMNS_SEARCHED = 100;

    private final List<Row> rows;
    private final Map<Column, int[]> ranks = new HashMap<>();

    RankMatrix(List<Row> rows) {
        this.rows = rows;
    }

    /** Whether the ranks among these are 1, 2, 3 and so on, and at least {@code fewest}. */
    static boolean countsUp(IntStream given, int fewest) {
        int[] sorted = given.filter(rank -> rank > 0).sorted().toArray();
        return sorted.length >= fewest && IntStream.range(0, sorted.length).allMatch(i -> sorted[i] == i + 1);
    }

    /** A column's rank in each row; 0 or less for none. */
    int[] of(Column column) {
        return ranks.computeIfAbsent(
                column,
                key -> rows.stream()
                        .mapToInt(row -> RankText.inCell(key.of(row)))
                        .toArray());
    }

    /** The ranks that a row gives in these columns, sorted. */
    int[] inRow(int row, List<Column> columns) {
        return columns.stream()
                .mapToInt(column -> of(column)[row])
                .filter(rank -> rank > 0)
                .sorted()
                .toArray();
    }

    boolean isMostlyTied(List<Column> columns) {
        long tied = IntStream.range(0, rows.size())
                .mapToObj(row -> inRow(row, columns))
                .filter(given -> Arrays.stream(given).distinct().count() < given.length)
                .count();
        return 2 * tied > rows.size();
    }

    /** Of the runs of neighbouring columns, and of all the columns but one, the widest that make rankings. */
    List<List<Column>> widestRankings(List<Column> columns) {
        for (int width = columns.size(); width > 1 && columns.size() <= MOST_COLUMNS_SEARCHED; width--) {
            Set<List<Column>> choices = new LinkedHashSet<>();
            for (int i = 0; i < columns.size(); i++) {
                Column left = columns.get(i);
                if (width == columns.size() - 1) {
                    choices.add(Column.filter(columns, column -> column != left));
                } else if (i + width <= columns.size()) {
                    choices.add(columns.subList(i, i + width));
                }
            }
            List<List<Column>> rankings =
                    choices.stream().filter(this::makesRankings).toList();
            if (!rankings.isEmpty()) {
                return rankings;
            }
        }
        return List.of();
    }

    /** Whether the columns are filled in a quarter of the rows, at most a tenth of the filled rows have a tie or a gap, and some row orders two items. */
    boolean makesRankings(List<Column> columns) {
        int filled = 0;
        int faulty = 0;
        boolean orders = false;
        for (int row = 0; row < rows.size() && 10 * faulty <= rows.size(); row++) {
            int[] given = inRow(row, columns);
            filled += given.length > 0 ? 1 : 0;
            faulty += countsUp(IntStream.of(given), 0) ? 0 : 1;
            orders |= given.length > 1;
        }
        return orders && 10 * faulty <= filled && 4 * filled >= rows.size();
    }

    /** The rows with a tie or a gap. */
    long faultyRows(List<Column> columns) {
        return IntStream.range(0, rows.size())
                .filter(row -> !countsUp(IntStream.of(inRow(row, columns)), 0))
                .count();
    }
}
