package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Signs that a grid's numbers are not ranks with 1 for best. Any one stops the reading until the user says. */
final class GridDoubts {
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
    private static final String WHICH = "; add --scores if a higher number is better, or --layout grid if 1 is best";

    /** Fewer rows than this may all have ties by chance. */
    private static final int ENOUGH_ROWS = 4;

    private final Table table;
    private final List<Column> columns;
    private final List<int[]> rows;

    GridDoubts(Table table, List<Column> columns, RankMatrix ranks) {
        this.table = table;
        this.columns = columns;
        this.rows = IntStream.range(0, table.body().size())
                .mapToObj(row -> ranks.inRow(row, columns))
                .filter(given -> given.length > 0)
                .toList();
    }

    void refuseAny() {
        boolean digitsOnly = cells().allMatch(value -> Numbers.whole(value) != Numbers.NONE);
        if (digitsOnly && columns.stream().allMatch(Column::hasNoTellingName)) {
            throw GridColumns.ranksOrOrders();
        }
        if (digitsOnly
                && columns.stream()
                        .allMatch(column -> SCORING.matcher(heading(column)).find())) {
            throw new BadFile("the headers " + Column.list(columns) + " speak of scores" + WHICH);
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
            throw new BadFile(Report.quote(upsideDown.get().strip()) + " suggests that 1 is not best" + WHICH);
        }
        String numbers = "the numbers under " + Column.list(columns);
        if (digitsOnly
                && 2 * count(given -> given[given.length - 1] > columns.size())
                        > table.body().size()) {
            throw new BadFile(numbers + " go higher than ranks would;"
                    + " if they are scores add --scores, if ranks --layout grid, if items --layout order");
        }
        if (isSquare()) {
            throw new BadFile("each row is named for a column, as in a table of wins, which holds no ballots;"
                    + " if each row is one, add --layout grid");
        }
        if (digitsOnly && looksLikeTicks()) {
            throw new BadFile(numbers + " are ticks, which give no order; --layout grid reads them as first choices");
        }
        if (digitsOnly && looksLikeAShortScale()) {
            throw new BadFile(numbers + " look like ratings, since most rows have ties" + WHICH);
        }
    }

    private boolean looksLikeTicks() {
        return rows.size() >= ENOUGH_ROWS
                && count(given -> given[given.length - 1] > 1) == 0
                && 4 * count(given -> given.length > 1) > rows.size();
    }

    /** People who rank with ties still give something a 1, and have a rank for each item if they want it. */
    private boolean looksLikeAShortScale() {
        long tied = count(given -> IntStream.of(given).distinct().count() < given.length);
        long withNoFirst = count(given -> given[0] > 1);
        int highest =
                rows.stream().mapToInt(given -> given[given.length - 1]).max().orElse(0);
        return rows.size() >= ENOUGH_ROWS
                && 2 * tied > rows.size()
                && ((withNoFirst > 1 && 5 * withNoFirst >= rows.size())
                        || 2 * count(given -> given.length > highest) > rows.size());
    }

    /** Voters may be candidates too, but then their rows count up from 1. */
    private boolean isSquare() {
        Column side = table.columns().get(0);
        return table.body().size() == columns.size()
                && IntStream.range(0, columns.size())
                        .allMatch(i -> side.of(table.body().get(i))
                                .equals(columns.get(i).name()))
                && 2 * count(given -> !RankMatrix.countsUp(IntStream.of(given), 0)) > rows.size();
    }

    private long count(Predicate<int[]> test) {
        return rows.stream().filter(test).count();
    }

    private Stream<String> cells() {
        return columns.stream().flatMap(column -> column.values().stream());
    }

    private static String heading(Column column) {
        return column.group() + " " + column.name();
    }
}
