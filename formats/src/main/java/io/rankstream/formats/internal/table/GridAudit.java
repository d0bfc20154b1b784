package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Checks that a grid's numbers are ranks with 1 for best, and not scores, ratings, ticks or items. */
final class GridAudit implements Audit {
    private static final Pattern SCORING =
            Pattern.compile("(?i)(?<!\\p{L})(rate|ratings?|scores?|points|stars)(?!\\p{L})");
    private static final String LOW =
            "(?:worst|least|lowest|(?:very )?(?:poor|bad)|terrible|strongly disagree|not at all)(?!\\p{L})";
    private static final String HIGH = "(?:best|most|highest|excellent)(?!\\p{L})";
    private static final Pattern SCALE_LABEL = Pattern.compile("(?i)1\\W++" + LOW + "|(?:[2-9]|10)\\W++" + HIGH);

    /** No colon or dash, since "Question 2: Best film" is no scale. */
    private static final String MEANS = "\\s*+(?:[=(]|is|being|means)\\s*+(?:the |your )?";

    private static final Pattern UPSIDE_DOWN = Pattern.compile("(?i)(?<![\\p{L}\\d.])(?:1" + MEANS + LOW
            + "|(?:[2-9]|10)" + MEANS + HIGH
            + "|(?<!at )" + LOW + "[\\p{L} ]{0,20} to (?:the )?" + HIGH
            + "|\\d points? (?:to|for) (?:your|the) )");

    /** Fewer rows than this may all have ties by chance. */
    private static final int ENOUGH_ROWS = 4;

    private final Table table;
    private final List<Column> columns;

    /** The unread columns that are empty in the first rows, and so gave no sign of what they hold. */
    private final List<Column> unseen;

    private final long[] rowsByLength;
    private long rows;
    private long tied;
    private long withNoFirst;
    private long tooHigh;
    private int highest;
    private long sumsLine;

    GridAudit(Table table, List<Column> columns, List<Column> unread) {
        this.table = table;
        this.columns = columns;
        Set<Column> free = new HashSet<>(table.free());
        this.unseen = Column.filter(
                unread,
                column -> column.isEmpty()
                        && !column.isBookkeeping()
                        && !table.isGiven(Role.RANK)
                        && free.contains(column));
        this.rowsByLength = new long[columns.size() + 1];
    }

    @Override
    public void see(Row row, Marks marks) {
        int[] ranks = marks.ranks();
        if (ranks.length == 0) {
            return;
        }
        int last = ranks[ranks.length - 1];
        boolean tie = false;
        for (int i = 1; i < ranks.length; i++) {
            tie |= ranks[i] == ranks[i - 1];
        }
        rows++;
        rowsByLength[Math.min(ranks.length, columns.size())]++;
        tied += tie ? 1 : 0;
        withNoFirst += ranks[0] > 1 ? 1 : 0;
        tooHigh += last > columns.size() ? 1 : 0;
        highest = Math.max(highest, last);
        sumsLine = ranks[0] > 1 && last > columns.size() && ranks.length == columns.size() ? row.line() : 0;
        for (Column column : unseen) {
            int rank = column.of(row).isEmpty() ? RankText.NONE : RankText.inCell(column.of(row));
            if (rank > 0 && rank < last && Arrays.binarySearch(ranks, rank) < 0) {
                throw new Doubt(Report.quote(column.title()) + " holds a rank that line " + row.line()
                                + " lacks, so it may be an item")
                        .offer(
                                "--rank-columns",
                                Column.flagValue(Column.filter(
                                        table.columns(), other -> other == column || columns.contains(other))));
            }
        }
    }

    @Override
    public void finish(BallotSink sink) {
        if (!table.isLaidOut()) {
            checkHeaders();
            if (isDigitsOnly()) {
                checkNumbers();
            }
        }
        if (!table.isLaidOut() && rows > 1 && tied == rows && sink.report().events() == 0) {
            throw new Doubt(
                    "every row has a tie for first place under " + Column.list(columns) + ", which leaves no ballot;"
                            + " add --on-tie keep if those are ties, or name one ranking's columns with --rank-columns");
        }
        if (sumsLine > 0) {
            sink.report().warn("line " + sumsLine + " counts as a ballot; if it holds totals, remove it");
        }
        if (sink.mostlySkipping()) {
            sink.report()
                    .warn(
                            "most ballots skip ranks; if the numbers are scores add --scores, and if an item is missing see --rank-columns");
        }
        if (sink.mostlyTied()) {
            sink.report()
                    .warn(
                            "most ballots have ties; if the numbers are scores add --scores, and if a column is misread see --rank-columns");
        }
    }

    private void checkHeaders() {
        if (isDigitsOnly() && columns.stream().allMatch(Column::hasNoTellingName)) {
            throw Doubt.ranksOrItems();
        }
        if (isDigitsOnly()
                && columns.stream()
                        .allMatch(column -> SCORING.matcher(heading(column)).find())) {
            throw scoresOrRanks("the headers " + Column.list(columns) + " speak of scores");
        }
        Stream<String> titles = table.titles().stream()
                .filter(row -> row.filled().size() == 1)
                .map(row -> row.filled().get(0));
        Optional<String> upsideDown = Stream.concat(titles, Stream.of(heading(columns.get(0))))
                .filter(UPSIDE_DOWN.asPredicate())
                .findFirst()
                .or(() -> cells().filter(cell -> SCALE_LABEL.matcher(cell).lookingAt())
                        .findFirst());
        if (upsideDown.isPresent()) {
            throw scoresOrRanks(Report.quote(upsideDown.get().strip()) + " suggests that 1 is not best");
        }
    }

    private void checkNumbers() {
        String numbers = "the numbers under " + Column.list(columns);
        if (2 * tooHigh > Math.max(rows, table.body().size())) {
            throw scoresOrRanks(numbers + " go higher than ranks would").offer("--layout", "order");
        }
        if (rows >= ENOUGH_ROWS && highest == 1 && 4 * longerThan(1) > rows) {
            throw new Doubt(numbers + " are ticks, which give no order").offer("--layout", "grid");
        }
        // People who rank with ties still give something a 1, and have a rank for each item if they want it.
        if (rows >= ENOUGH_ROWS
                && 2 * tied > rows
                && ((withNoFirst > 1 && 5 * withNoFirst >= rows) || 2 * longerThan(highest) > rows)) {
            throw scoresOrRanks(numbers + " look like ratings, since most rows have ties");
        }
    }

    private static Doubt scoresOrRanks(String cause) {
        return new Doubt(cause).offer("--scores").offer("--layout", "grid");
    }

    private long longerThan(int length) {
        return Arrays.stream(rowsByLength).skip(length + 1L).sum();
    }

    private boolean isDigitsOnly() {
        return cells().allMatch(value -> Numbers.whole(value) != Numbers.NONE);
    }

    private Stream<String> cells() {
        return columns.stream().flatMap(column -> column.values().stream());
    }

    private static String heading(Column column) {
        return column.group() + " " + column.name();
    }
}
