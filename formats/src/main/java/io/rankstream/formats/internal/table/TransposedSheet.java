package io.rankstream.formats.internal.table;

import io.rankstream.estimator.Limit;
import io.rankstream.formats.internal.source.BadLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A sheet with a column per ballot, turned on its side in memory. Its lines are the original's columns. */
final class TransposedSheet implements Sheet {
    private final Sheet original;
    private final List<Row> rows = new ArrayList<>();

    TransposedSheet(Sheet original) throws IOException {
        this.original = original;
        original.scan(row -> {
            if (rows.size() > 2 * Limit.BALLOT_ITEMS.max()) {
                throw new BadLine(row.line(), "there are too many rows for each column to be a ballot");
            }
            // A title would become a column with one name and no ranks.
            if (!rows.isEmpty() || row.cells().size() > 1) {
                rows.add(row);
            }
            return true;
        });
    }

    @Override
    public String description() {
        return original.description() + ", transposed";
    }

    @Override
    public boolean hasCommaGroups() {
        return original.hasCommaGroups();
    }

    @Override
    public void scan(Predicate<Row> more) {
        int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
        for (int i = 0; i < width; i++) {
            int index = i;
            Row column =
                    new Row(i + 1L, rows.stream().map(row -> row.cell(index)).toList(), rows.size());
            if (!column.isPadding() && !more.test(column)) {
                return;
            }
        }
    }
}
