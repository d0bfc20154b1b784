package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.text.Chain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A whole ranking in one cell: {@code A;B;C;} as Microsoft Forms writes it, {@code A > B}, or {@code ['A', 'B']}. */
final class ListLayout implements TableLayout.RowPerBallot {
    private static final Pattern HEADER = Pattern.compile(
            "(ranking|ballot|order(ing)?|preference|vote)s?|rank(ed|ing)(list|choices|items|candidates|options)?|items|results|choices|prefs");
    private static final char CHAIN = '>';

    private final Column column;
    private final char separator;
    private final Table table;

    private ListLayout(Column column, char separator, Table table) {
        this.column = column;
        this.separator = separator;
        this.table = table;
    }

    static boolean isHeader(String key) {
        return HEADER.matcher(key).matches();
    }

    /** Null if the column's cells are not lists. */
    static @Nullable ListLayout of(Column column, Table table) {
        String given = table.options().listSeparator();
        if (given != null) {
            return given.equals("none")
                    ? null
                    : new ListLayout(column, given.equals("space") ? ' ' : given.charAt(0), table);
        }
        if (column.share(value -> value.chars().allMatch(Character::isLetterOrDigit)) == 1) {
            return null;
        }
        if (column.share(value -> value.charAt(0) == ListCell.RANK) > 0) {
            return new ListLayout(column, ListCell.RANK, table);
        }
        if (column.share(Chain::isIn) > 0.5) {
            return new ListLayout(column, CHAIN, table);
        }
        // Numbers show where each name starts, though the names hold other separators.
        for (char separator : List.of('\n', ';', '|', ',', ListCell.NUMBER)) {
            ListLayout list = new ListLayout(column, separator, table);
            if (list.isNumbered()) {
                return list;
            }
        }
        for (char separator :
                column.share(value -> value.contains("\n")) > 0.5 ? List.of('\n') : List.of(';', '|', '\n', ',')) {
            if (column.share(value -> value.indexOf(separator) >= 0) > column.share(Chain::isIn)) {
                return new ListLayout(column, separator, table);
            }
        }
        if (column.share(Chain::isIn) > 0) {
            return new ListLayout(column, CHAIN, table);
        }
        return holdsSpacedCodes(column, table) ? new ListLayout(column, ' ', table) : null;
    }

    /** ODK and Kobo put spaces between codes. Those change places from row to row, as the words of a name do not. */
    private static boolean holdsSpacedCodes(Column column, Table table) {
        Map<String, Set<Integer>> places = new HashMap<>();
        for (String cell : column.values()) {
            List<String> codes = ListCell.names(cell, ' ');
            IntStream.range(0, codes.size())
                    .forEach(i -> places.computeIfAbsent(codes.get(i), code -> new HashSet<>())
                            .add(i));
        }
        long moving = places.values().stream().filter(seen -> seen.size() > 1).count();
        long sets = column.values().stream()
                .map(cell -> Set.copyOf(ListCell.names(cell, ' ')))
                .distinct()
                .count();
        if (sets < column.values().size()
                && column.share(cell -> ListCell.names(cell, ' ').size() > 2) > 0.5
                && moving > 0) {
            return true;
        }
        boolean codes = column.share(cell -> cell.matches("[\\p{Ll}\\d_ -]++") || cell.contains("_")) == 1;
        if (table.isGiven(Role.RANK)
                && 2 * moving <= places.size()
                && codes
                && (moving > 0 || column.share(cell -> cell.matches("(\\S++ ){2}.*")) == 1)) {
            table.warn("each cell under " + Report.quote(column.title())
                    + " is taken for one name; if it holds several, add --list-separator space");
        }
        return 2 * moving > places.size() && !column.holdsDates();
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
            Doubt doubt = Doubt.severalRankings(
                    Column.list(found.stream().map(layout -> layout.column).toList()));
            found.forEach(layout -> doubt.offer(layout.flags()));
            throw doubt;
        }
        if (found.size() == 1
                && table.options().layout() == null
                && found.get(0).listsNumbers()) {
            throw new Doubt("the numbers under " + Column.list(found.get(0).columns())
                            + " could be items or ranks; if they are ranks, give each a column")
                    .offer("--layout", "order");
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
    public Audit audit(List<Column> unread) {
        return sink -> {
            for (Column pick :
                    Column.filter(unread, other -> other.is(Role.WINNER) && !table.isLaidOut() && separator != CHAIN)) {
                ToIntFunction<Row> place = row -> names(column.of(row)).indexOf(pick.of(row));
                if (table.share(row -> place.applyAsInt(row) > 0) > 0
                        && table.share(row -> place.applyAsInt(row) < 0) < 0.5) {
                    throw new Doubt(Report.quote(pick.title()) + " picks one of " + Column.list(columns())
                            + ", so those may be what was shown, and no ranking");
                }
            }
            sink.warnOfStrayText();
        };
    }

    @Override
    public void mark(Row row, Marks marks) {
        String cell = column.of(row);
        if (separator == CHAIN) {
            Chain.mark(cell, table.words(), marks);
        } else {
            ListCell.mark(cell, separator, table.words(), marks);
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
        if (isHeader(column.key())
                || table.options().question() != null
                || (isNumbered() && column.name().matches("(?is).*(rank|order|prefer).*"))) {
            return true;
        }
        if (separator == CHAIN) {
            return column.share(value -> Chain.isIn(value) && value.indexOf('<') < 0) >= 0.5;
        }
        boolean isNumbered = isNumbered();
        Set<Set<String>> sets = new HashSet<>();
        column.values()
                .forEach(value -> sets.add(names(value).stream()
                        .map(name -> isNumbered ? name.replaceFirst("\\d++", "") : name)
                        .collect(Collectors.toSet())));
        if (column.share(value -> names(value).size() > 1) < 0.5) {
            return false;
        }
        boolean alone = column.values().size() == 1 && table.body().size() < 3 && first.endsWith(";");
        return (sets.size() == 1 && (column.values().size() > 1 || alone))
                || (column.name().matches("(?is)(.*\\W)?(rank|order of pr).*") && separator != ',');
    }

    private boolean isNumbered() {
        return column.share(value -> ListCell.isNumbered(names(value))) > 0.9
                && column.share(value -> names(value).size() > 1) > 0;
    }

    private boolean listsNumbers() {
        int longest = column.values().stream()
                .mapToInt(value -> names(value).size())
                .max()
                .orElse(0);
        return separator != CHAIN
                && !isNumbered()
                && column.values().stream()
                        .flatMap(value -> names(value).stream())
                        .allMatch(name -> name.isEmpty()
                                || (RankText.inCell(name) != RankText.NONE && RankText.inCell(name) <= longest));
    }

    private List<String> names(String cell) {
        return ListCell.names(cell, separator);
    }
}
