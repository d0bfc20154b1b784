package io.rankstream.formats.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Rows that can be gone through any number of times. */
interface Sheet {
    /** How many cells the layout is told from, give or take a row. */
    int SAMPLE_CELLS = 50_000;

    int FEWEST_SAMPLE_ROWS = 60;

    String description();

    /** Whether 1,200 is sure to mean 1200. */
    boolean hasCommaGroups();

    /** Gives each row that is not padding, until {@code more} answers false. */
    void scan(Predicate<Row> more) throws IOException;

    /** The first rows. */
    default List<Row> sample() throws IOException {
        List<Row> rows = new ArrayList<>();
        long[] cells = {0};
        scan(row -> {
            rows.add(row);
            cells[0] += row.cells().size() + 10;
            return cells[0] < SAMPLE_CELLS || rows.size() < FEWEST_SAMPLE_ROWS;
        });
        return rows;
    }
}
