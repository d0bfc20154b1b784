package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.Unicode;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column: its header, and what the first rows hold in it. */
final class Column {
    private static final Pattern NOT_A_WORD = Pattern.compile("[^\\p{L}\\p{N}]++");

    private static final Pattern METADATA = Pattern.compile(
            "(row|record|precinct|ward|district|batch|ballotstyle|ballot"
                    + "|voter|cvr|entry)?(id|no|nr|num|number|index|idx)?|name|email(address)?|age(group)?|sex|gender|year|unnamed\\d+");
    private static final Pattern ID = Pattern.compile("([ _.-](?i:id)|\\p{Ll}(Id|ID))$");
    /** What a voting system says of a ballot, and what a chart says of an item's past. No item is called so. */
    private static final Pattern BOOKKEEPING = Pattern.compile(
            ".*(overvote|undervote|duplicate|exhausted).*|winner(model|team|player)?([ab12]|tie)"
                    + "|(num(ber)?(of)?|n|total|max|first|last)?(skipped|ranked|ranks|rankings)(ranks?|used|count)?"
                    + "|(last|prev(ious)?|prior)(weeks?|wk|day|year)?(rank|pos(ition)?|place)|(last|prev(ious)?)(week|wk)|lw"
                    + "|(peak|best|highest)(rank|pos(ition)?)|(weeks|wks|days)(on|in|at).*|woc|last|prev(ious)?|spoil(ed|t)|(is|in)?valid|(rank|pos(ition)?)(change|lastweek)");

    /** "1: Pond" alone would pass for a rank with a label. */
    private static final Pattern NUMBERED_LIST = Pattern.compile("^\\d[:.)] .*\\R?.*\\d[:.)] ");

    private static final Pattern MADE_UP = Pattern.compile("((item|v|x|c|col|column|var|field)?\\d+)?");

    private final int index;
    private final String name;
    private final String group;
    private final String key;
    /** How often each value comes, marks such as "skipped" apart. */
    private final Map<String, Integer> values = new HashMap<>();

    private final Map<String, Boolean> answers = new HashMap<>();

    /** {@code group} is a heading above several columns' names, or empty. */
    Column(int index, String name, String group, List<Row> rows, MarkWords words) {
        this.index = index;
        this.name = name;
        this.group = group;
        this.key = key(name);
        for (Row row : rows) {
            String cell = row.cell(index);
            if (!words.isSkip(cell) && !words.isOvervote(cell) && !RankText.meansUnranked(cell)) {
                values.merge(Unicode.composed(cell), 1, Integer::sum);
            }
        }
    }

    /** A header's letters and digits in lower case, by which it is compared. */
    static String key(String header) {
        return NOT_A_WORD.matcher(header).replaceAll("").toLowerCase(Locale.ROOT);
    }

    static String list(Collection<Column> columns) {
        return Report.list(columns.stream().map(Column::title).toList());
    }

    /** The columns as a flag names them: by their headers where those are few and plain, and otherwise by number. */
    static String flagValue(List<Column> columns) {
        int first = columns.get(0).index;
        if (columns.size() <= 4
                && columns.stream().allMatch(column -> column.name.matches("\\p{L}[\\p{L}\\p{N}_ .]{0,23}"))) {
            return columns.stream().map(Column::name).collect(Collectors.joining(","));
        }
        return columns.size() > 2 && IntStream.range(0, columns.size()).allMatch(i -> columns.get(i).index == first + i)
                ? (first + 1) + "-" + (first + columns.size())
                : columns.stream()
                        .map(column -> String.valueOf(column.index + 1))
                        .collect(Collectors.joining(","));
    }

    static List<Column> filter(List<Column> columns, Predicate<Column> test) {
        return columns.stream().filter(test).toList();
    }

    static List<Column> with(List<Column> columns, Column... others) {
        return Stream.concat(columns.stream(), Stream.of(others)).toList();
    }

    String key() {
        return key;
    }

    int index() {
        return index;
    }

    /** The header, which is empty if the column has none. */
    String name() {
        return name;
    }

    String group() {
        return group;
    }

    /** The name to give the column in a message. */
    String title() {
        return name.isEmpty() ? "column " + (index + 1) : name;
    }

    String of(Row row) {
        return row.cell(index);
    }

    Collection<String> values() {
        return values.keySet();
    }

    /** Whether its header says that it is about the ballot or the voter, and so is not a rank or an item. */
    boolean isAboutTheBallot() {
        return hasAUsualName() || ID.matcher(name).find();
    }

    /** As {@link #isAboutTheBallot}, but false for the id of something unknown, since that may be an item's id. */
    boolean hasAUsualName() {
        return Stream.of(Role.POLL, Role.TIME, Role.COUNT, Role.BALLOT).anyMatch(this::is)
                || METADATA.matcher(key).matches()
                || isBookkeeping();
    }

    /** Whether its header is surely no item's, however well its numbers would fit among ranks. */
    boolean isBookkeeping() {
        return BOOKKEEPING.matcher(key).matches();
    }

    /** Whether its header is a usual one for the role. */
    boolean is(Role role) {
        return role.isNamedBy(key);
    }

    /** Whether its header names a rank, as "Choice 2" does. */
    boolean namesARank() {
        return remembered("header", () -> RankText.inHeader(name) != null);
    }

    /** The rank that its header names, or that the part in brackets names, as in "Lunch [Choice 2]". */
    RankText.@Nullable Header rankHeader() {
        Question.Part part = Question.split(this);
        return RankText.inHeader(part.bracketed() ? part.label() : name);
    }

    /** Its header's key without the number at the end. */
    String stem() {
        return key.replaceFirst("\\d+$", "");
    }

    /** Whether it holds something, and no value twice. */
    boolean isDistinct() {
        return !isEmpty() && values.values().stream().allMatch(count -> count == 1);
    }

    boolean holdsNames() {
        return !isEmpty() && !holdsNumbers() && !holdsDates();
    }

    boolean holdsDates() {
        return remembered(
                "dates",
                () -> values.keySet().stream()
                                        .limit(20)
                                        .filter(value -> Double.isNaN(Numbers.real(value)) && DateText.isDate(value))
                                        .count()
                                * 2
                        > Math.min(20, values.size()));
    }

    /** Whether its header is one that a program makes up, such as V1, and could be over a rank or an item alike. */
    boolean hasNoTellingName() {
        return MADE_UP.matcher(key).matches();
    }

    int count(String value) {
        return values.getOrDefault(value, 0);
    }

    boolean isEmpty() {
        return values.isEmpty();
    }

    /** The share of the column's values that pass a test, or 0 if the column is empty. */
    double share(Predicate<String> test) {
        long passed = 0;
        long all = 0;
        for (Map.Entry<String, Integer> value : values.entrySet()) {
            passed += test.test(value.getKey()) ? value.getValue() : 0;
            all += value.getValue();
        }
        return all == 0 ? 0 : (double) passed / all;
    }

    /** A stray word does not disqualify the column, so that the word is refused rather than the column dropped. */
    boolean holdsRanks() {
        return remembered(
                "ranks",
                () -> share(value -> RankText.inCell(value) != RankText.NONE) >= 0.5
                        && values().stream().noneMatch(NUMBERED_LIST.asPredicate()));
    }

    boolean holdsNumbers() {
        return remembered("numbers", () -> share(value -> !Double.isNaN(Numbers.real(value))) >= 0.5);
    }

    /** Every layout asks the same few questions of every column. */
    private boolean remembered(String question, BooleanSupplier answer) {
        return answers.computeIfAbsent(question, asked -> answer.getAsBoolean());
    }

    /** Whether a value of its own is also in another of these columns. */
    boolean sharesValuesWith(Collection<Column> columns) {
        return columns.stream()
                .anyMatch(other -> other.index != index && values().stream().anyMatch(other.values::containsKey));
    }

    /** The share of its values that are also in another of these columns. */
    double shareAmong(Collection<Column> columns) {
        return share(
                value -> columns.stream().anyMatch(other -> other.index != index && other.values.containsKey(value)));
    }
}
