package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.source.BadFile;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A column per rank, with items in the cells. */
final class OrderLayout implements TableLayout.RowPerBallot {

    private static final Pattern SET = Pattern.compile("(frozenset\\()?\\{'.*'}\\)?");

    private final Table table;
    private final List<Column> columns;
    private final RankCells cells;
    /** Columns of ids that pandas wrote as 7.0, as it does where a cell is empty, beside others that have 7. */
    private final Set<Column> floats = new HashSet<>();

    /** With no header, a row past the sample may be longer than any in it. */
    private final boolean openEnded;

    /** {@code columns} are best first. */
    OrderLayout(Table table, List<Column> columns) {
        this.columns = columns;
        this.table = table;
        this.cells = new RankCells(table, columns);
        if (columns.get(0).share(value -> SET.matcher(value).matches()) > 0.5) {
            throw new BadFile("the cells under " + Column.list(columns) + " hold Python sets; save plain names");
        }

        if (columns.stream()
                .anyMatch(column ->
                        column.share(value -> Numbers.digits(value, 0, value.length()) != Numbers.NONE) == 1)) {
            columns.stream()
                    .filter(column ->
                            column.share(value -> value.endsWith(".0") && Numbers.whole(value) != Numbers.NONE) == 1)
                    .forEach(floats::add);
        }
        this.openEnded = !table.hasHeader()
                && !table.isGiven(Role.RANK)
                && columns.get(columns.size() - 1).index() == table.columns().size() - 1;
    }

    @Override
    public String description() {
        return "a column per rank (" + Column.list(columns) + ")" + cells.description();
    }

    @Override
    public List<Column> columns() {
        return columns;
    }

    @Override
    public void mark(Row row, Marks marks) {
        int rank = 0;
        for (Column column : columns) {
            String cell = column.of(row);
            cells.mark(
                    cell.endsWith(".0") && floats.contains(column) ? cell.substring(0, cell.length() - 2) : cell,
                    ++rank,
                    marks);
        }
        for (int i = columns.get(rank - 1).index() + 1;
                openEnded && i < row.cells().size();
                i++) {
            cells.mark(row.cell(i), ++rank, marks);
        }
    }

    @Override
    public Audit audit(List<Column> unread) {
        return new OrderAudit(table, columns, cells, unread);
    }
}
