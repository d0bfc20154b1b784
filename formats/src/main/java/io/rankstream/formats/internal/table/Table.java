package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A sheet's first rows, with one of them, or none, taken for the header. */
final class Table {
    private static final Pattern TOTALS =
            Pattern.compile("(?iu)(?:(?:grand |sub-?)?totals?(?: (?:votes|ballots|voters|count|points))?"
                    + "|sum|average(?: rank)?|avg|mean|median|rank|points|score|gesamt|summe|totale|totaal):?");

    private final TableOptions options;
    private final MarkWords words;
    private final @Nullable Row header;
    private final List<Row> titles;
    private final List<Row> body;
    private final List<Column> columns = new ArrayList<>();

    /** The headers that are words, and are not among the usual values below. */
    private final Set<String> headings = new HashSet<>();

    private final Set<String> warnings = new LinkedHashSet<>();

    /** {@code headerIndex} is -1 for a table with no header. */
    Table(List<Row> sample, int headerIndex, TableOptions options, MarkWords words) {
        this(sample, headerIndex, headerIndex + 1, options, words);
    }

    /** The body starts at the index {@code start}. */
    Table(List<Row> sample, int headerIndex, int start, TableOptions options, MarkWords words) {
        this.options = options;
        this.words = words;
        header = headerIndex < 0 ? null : sample.get(headerIndex);
        titles = sample.subList(0, headerIndex < 0 ? start : headerIndex);
        List<Row> rows =
                sample.stream().skip(start).filter(row -> !repeatsHeader(row)).toList();
        int end = rows.size();
        while (end > 1 && isTotals(rows.get(end - 1), rows.subList(0, end - 1))) {
            end--;
        }
        body = rows.subList(0, end);
        int width = header == null ? 0 : header.cells().size();
        for (Row row : body) {
            width = Math.max(width, row.cells().size());
        }
        // SurveyMonkey puts a question above the first of its items, and other headers above an empty cell.
        Row above = headerIndex > 0 ? sample.get(headerIndex - 1) : null;
        boolean twoRows = above != null && above.filled().size() > 1 && above.line() + 1 == headerLine();
        String group = "";
        for (int i = 0; i < width; i++) {
            String name = header == null ? "" : header.cell(i);
            String upper = above != null && twoRows ? above.cell(i) : "";
            group = upper.isEmpty() ? group : upper;
            columns.add(new Column(i, name.isEmpty() ? upper : name, name.isEmpty() ? "" : group, body, words));
        }
        Map<String, Integer> below = new HashMap<>();
        columns.stream()
                .filter(column -> column.key().chars().anyMatch(Character::isLetter))
                .forEach(column -> below.put(column.name(), 0));
        body.forEach(row -> row.cells().forEach(cell -> below.computeIfPresent(cell, (name, count) -> count + 1)));
        below.keySet().stream().filter(name -> below.getOrDefault(name, 0) < 2).forEach(headings::add);
    }

    /** Whether a row at the end sums up the others. Its first word is no item's name if none of {@code others} has it. */
    static boolean isTotals(Row row, List<Row> others) {
        // The last cell spares nearly every row the other tests.
        String last = row.cell(row.cells().size() - 1);
        if (!Character.isDigit(last.charAt(last.length() - 1))
                && !last.endsWith("%")
                && !last.equalsIgnoreCase("total")) {
            return false;
        }
        int first = 0;
        while (row.cell(first).isEmpty()) {
            first++;
        }
        String label = row.cell(first);
        return Character.isLetter(label.charAt(0))
                && TOTALS.matcher(label).matches()
                && row.filled().stream().skip(1).allMatch(cell -> cell.matches("[\\d.,'% \u00A0\u202F]++"))
                && others.stream().noneMatch(other -> other.cells().contains(label));
    }

    /** Notes another way to read the table, which the user is told of if the table is read under this header. */
    void warn(String warning) {
        warnings.add(warning);
    }

    Set<String> warnings() {
        return warnings;
    }

    TableOptions options() {
        return options;
    }

    MarkWords words() {
        return words;
    }

    boolean hasHeader() {
        return header != null;
    }

    /** Whether its rows are JSON objects, which leave out the fields that they do not need. */
    boolean isOfRecords() {
        return header != null && header.line() == JsonSheet.HEADER_LINE;
    }

    /** The line of the header, or else of the last title; 0 if there is neither. */
    long headerLine() {
        return header != null
                ? header.line()
                : titles.isEmpty() ? 0 : titles.get(titles.size() - 1).line();
    }

    /** How many cells a row may have. */
    int width() {
        return header == null
                ? Integer.MAX_VALUE
                : Math.max(
                        header.room(),
                        columns.stream()
                                .filter(column -> !column.name().isEmpty())
                                .mapToInt(column -> column.index() + 1)
                                .max()
                                .orElse(0));
    }

    /** Whether the row is the header again, as happens where files were joined. Under a header of numbers that the user chose, an equal row is a ballot. */
    boolean repeatsHeader(Row row) {
        return header != null
                && isSpeltLike(row, header)
                && (options.headerLine() == null
                        || row.filled().stream().anyMatch(cell -> Numbers.whole(cell) == Numbers.NONE));
    }

    /** Whether it has the header's words in another order or number, as a second table's header may. */
    boolean isAnotherHeader(Row row) {
        int found = 0;
        for (int i = 0; i < Math.min(row.cells().size(), 3); i++) {
            found += headings.contains(row.cell(i)) ? 1 : 0;
        }
        return found > 1
                && body.size() > 2
                && 3 * row.filled().stream().filter(headings::contains).count()
                        >= 2L * row.filled().size();
    }

    /** Ignores letter case, spaces and underscores. Every row is compared with the header, so the comparison stops at the first difference. */
    private static boolean isSpeltLike(Row row, Row header) {
        if (row.cells().size() != header.cells().size()) {
            return false;
        }
        for (int i = 0; i < row.cells().size(); i++) {
            String cell = row.cell(i);
            String name = header.cell(i);
            if (!cell.equals(name)
                    && !(cell.regionMatches(true, 0, name, 0, 1)
                            && squeezed(cell).equalsIgnoreCase(squeezed(name)))) {
                return false;
            }
        }
        return true;
    }

    private static String squeezed(String cell) {
        return cell.replace(" ", "").replace("_", "");
    }

    /** The cell so many rows above a column's header; empty if there is none. */
    String above(int rows, Column column) {
        return rows > titles.size() ? "" : column.of(titles.get(titles.size() - rows));
    }

    /** The rows above the header. */
    List<Row> titles() {
        return titles;
    }

    List<Row> body() {
        return body;
    }

    List<Column> columns() {
        return columns;
    }

    /** The columns that no flag has given a role, and that belong to the question if one is named. */
    List<Column> free() {

        List<Column> free = new ArrayList<>(columns);
        options.columns().keySet().forEach(role -> free.removeAll(given(role)));
        free.removeIf(column -> !options.asksFor(column.group() + "\n" + column.name()));
        return free;
    }

    /** Whether the flags say where the ranking is, so that no header need. */
    boolean isLaidOut() {
        return options.layout() != null || isGiven(Role.RANK);
    }

    /** The first rows, by what they hold in these columns. */
    Collection<List<Row>> groups(List<Column> key) {
        return body.stream()
                .collect(Collectors.groupingBy(row -> row.key(key), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    /** The share of the first rows that pass a test. */
    double share(Predicate<Row> test) {
        return body.isEmpty() ? 0 : (double) body.stream().filter(test).count() / body.size();
    }

    boolean isGiven(Role role) {
        return options.columns().containsKey(role);
    }

    /** The columns that a flag names for a role. */
    List<Column> given(Role role) {
        List<Column> given = new ArrayList<>();
        for (String names : options.columns().getOrDefault(role, List.of())) {
            // A header may hold commas itself.
            for (String name : find(names).isEmpty() ? names.split(",", -1) : new String[] {names}) {
                List<Column> found = find(name.strip());
                if (found.isEmpty() && !name.equalsIgnoreCase("none")) {
                    throw new Mismatch(role.flag() + " names " + Report.quote(name) + ", but the columns are "
                            + Column.list(columns));
                }
                given.addAll(found);
            }
        }
        return given;
    }

    /** The column that a flag names for a role, or else the one of {@code among} whose header says so most surely. */
    @Nullable
    Column column(Role role, List<Column> among, Predicate<Column> fits) {
        if (isGiven(role)) {
            List<Column> given = given(role);
            if (given.size() > 1) {
                throw new BadFile(role.flag() + " takes one column here, not " + Column.list(given));
            }
            return given.isEmpty() ? null : given.get(0);
        }
        return among.stream()
                .filter(column -> column.is(role) && fits.test(column))
                .min(Comparator.comparingInt(column -> role.precedence(column.key())))
                .orElse(null);
    }

    /** By name, else by number or a range of numbers. */
    private List<Column> find(String name) {
        List<Column> named = columns.stream()
                .filter(column -> !name.isEmpty() && column.name().equalsIgnoreCase(name))
                .toList();
        if (named.size() > 1) {
            throw new BadFile("several columns are named " + Report.quote(name) + "; give one by its number");
        }
        int dash = name.indexOf('-');
        long first = Numbers.digits(name, 0, dash < 0 ? name.length() : dash);
        long last = dash < 0 ? first : Numbers.digits(name, dash + 1, name.length());
        boolean inRange = first >= 1 && first <= last && last <= columns.size();
        return named.isEmpty() && inRange ? columns.subList((int) first - 1, (int) last) : named;
    }

    /** A flag does not fit this choice of header, though it may fit another. */
    static final class Mismatch extends BadFile {
        private static final long serialVersionUID = 1L;

        Mismatch(String message) {
            super(message);
        }
    }
}
