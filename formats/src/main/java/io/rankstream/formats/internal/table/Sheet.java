package io.rankstream.formats.internal.table;

import io.rankstream.estimator.Limit;
import io.rankstream.formats.internal.source.BadLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A table's rows, which can be scanned any number of times. */
interface Sheet {
    /** How many cells the layouts are proposed from, give or take a row. */
    int SAMPLE_CELLS = 50_000;

    int FEWEST_SAMPLE_ROWS = 60;

    String description();

    /** Whether a comma is likely to be the decimal mark, as it is where semicolons part the cells. */
    default boolean hasDecimalCommas() {
        return false;
    }

    /** Gives each row that is not padding, until {@code more} answers false. */
    void scan(Predicate<Row> more) throws IOException;

    /** The first rows. */
    default Held sample() throws IOException {
        List<Row> rows = new ArrayList<>();
        long[] cells = {0};
        scan(row -> {
            if (row.fault() == null) {
                rows.add(row);
            }
            cells[0] += row.cells().size() + 10;
            return cells[0] < SAMPLE_CELLS || rows.size() < FEWEST_SAMPLE_ROWS;
        });
        return new Held(description(), rows);
    }

    /** This sheet or, if the options say so, the same turned on its side in memory, with its columns for lines. */
    default Sheet turned(TableOptions options) throws IOException {
        if (!options.transposed()) {
            return this;
        }
        List<Row> rows = new ArrayList<>();
        scan(row -> {
            if (rows.size() > 2 * Limit.BALLOT_ITEMS.max()) {
                throw new BadLine(row.line(), "there are too many rows for each column to be a ballot");
            }
            // A title would become a column with one name and no ranks.
            if (!rows.isEmpty() || row.cells().size() > 1) {
                rows.add(row);
            }
            return true;
        });
        return new Held(
                description() + ", transposed",
                IntStream.range(
                                0,
                                rows.stream()
                                        .mapToInt(row -> row.cells().size())
                                        .max()
                                        .orElse(0))
                        .mapToObj(i -> new Row(
                                i + 1L, rows.stream().map(row -> row.cell(i)).toList(), rows.size()))
                        .filter(column -> !column.isPadding())
                        .toList());
    }

    /** Rows in memory. */
    record Held(String description, List<Row> rows) implements Sheet {
        @Override
        public void scan(Predicate<Row> more) {
            for (Row row : rows) {
                if (!more.test(row)) {
                    return;
                }
            }
        }
    }
}
