package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.text.Chain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A whole ranking in one cell: {@code A;B;C;} as Microsoft Forms writes it, {@code A > B}, or {@code ['A', 'B']}. */
final class ListLayout implements TableLayout.RowPerBallot {
    private static final Pattern HEADER = Pattern.compile(
            "(ranking|ballot|order(ing)?|preference|vote)s?|ranked(list|choices|items)?|items|results|choices|prefs");
    private static final char CHAIN = '>';

    private final Column column;
    private final char separator;
    private final MarkWords words;

    private ListLayout(Column column, char separator, MarkWords words) {
        this.column = column;
        this.separator = separator;
        this.words = words;
    }

    static boolean isHeader(String key) {
        return HEADER.matcher(key).matches();
    }

    /** Null if the column's cells are not lists. */
    static @Nullable ListLayout of(Column column, Table table) {
        if (column.share(Chain::isIn) > 0.5) {
            return new ListLayout(column, CHAIN, table.words());
        }
        for (char separator : List.of(';', '|', '\n', ',')) {
            if (column.share(value -> value.indexOf(separator) >= 0) > column.share(Chain::isIn)) {
                return new ListLayout(column, separator, table.words());
            }
        }
        return column.share(Chain::isIn) > 0 ? new ListLayout(column, CHAIN, table.words()) : null;
    }

    /** Null if no column under this header holds rankings. */
    static @Nullable ListLayout find(Table table) {
        List<ListLayout> found = new ArrayList<>();
        for (Column column : table.free()) {
            ListLayout layout = of(column, table);
            if (layout != null && layout.isRanking(table)) {
                found.add(layout);
            }
        }
        if (found.size() > 1) {
            throw Question.several(
                    Column.list(found.stream().map(layout -> layout.column).toList()));
        }
        if (found.size() == 1
                && table.options().layout() == null
                && found.get(0).listsNumbers()) {
            throw new BadFile("the numbers under " + Column.list(found.get(0).columns()) + " could be ranks; if they"
                    + " are items, best first, add --layout order, and if not give each a column");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    @Override
    public String description() {
        return "a ranking in each cell of " + Column.list(columns());
    }

    @Override
    public List<Column> columns() {
        return List.of(column);
    }

    @Override
    public void mark(Row row, Marks marks) {
        String cell = column.of(row);
        if (separator == CHAIN) {
            Chain.mark(cell, words, marks);
        } else {
            ListCell.mark(cell, separator, words, marks);
        }
    }

    /** Answers to "tick all that apply" are lists too. A ranking says so in its header, or lists the same items anew. */
    private boolean isRanking(Table table) {
        String first = column.of(table.body().get(0));
        if (column.name().isEmpty()
                || (separator == CHAIN && column.name().contains(">"))
                || (isHeader(Column.key(first)) && column.values().size() > 1)) {
            return false;
        }
        if (isHeader(column.key()) || table.options().question() != null) {
            return true;
        }
        if (separator == CHAIN) {
            return column.share(value -> Chain.isIn(value) && value.indexOf('<') < 0) >= 0.5;
        }
        Set<Set<String>> sets = new HashSet<>();
        column.values().forEach(value -> sets.add(new HashSet<>(names(value))));
        if (column.share(value -> value.indexOf(separator) >= 0) < 0.5) {
            return false;
        }
        boolean alone = column.values().size() == 1 && table.body().size() < 3 && first.endsWith(";");
        return (sets.size() == 1 && (column.values().size() > 1 || alone))
                || (column.name().matches("(?is)(.*\\W)?(rank|order of pr).*") && separator != ',');
    }

    private boolean listsNumbers() {
        int longest = column.values().stream()
                .mapToInt(value -> names(value).size())
                .max()
                .orElse(0);
        return separator != CHAIN
                && column.values().stream()
                        .flatMap(value -> names(value).stream())
                        .allMatch(name -> name.isEmpty()
                                || (RankText.inCell(name) != RankText.NONE && RankText.inCell(name) <= longest));
    }

    private List<String> names(String cell) {
        return ListCell.names(cell, separator);
    }
}
