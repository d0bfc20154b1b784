package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.Unicode;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A sheet's header and layout. The header is the first row under which a layout can be recognised. Where that leaves
 * doubt, the user is asked.
 */
record Plan(Table table, TableLayout layout) {
    /** How far down the header is looked for. */
    private static final int MOST_TITLE_ROWS = 30;

    static Plan of(Sheet sheet, TableOptions options, MarkWords words) throws IOException {
        List<Row> sample = sheet.sample().rows();
        if (sample.isEmpty()) {
            throw new BadFile("it is empty, and holds no ballots");
        }
        if (sample.get(0).line() == JsonSheet.HEADER_LINE) {
            return settled(new Table(sample, 0, options, words));
        }
        Integer headerLine = options.headerLine();
        if (headerLine != null) {
            int index = sample.stream().map(Row::line).toList().indexOf((long) headerLine);
            if (index < 0 && headerLine > 0) {
                throw new BadFile("--header-line is " + headerLine + ", but no row of names starts there");
            }
            return settled(new Table(sample, index, options, words));
        }
        if (isNumberedLikeTheNext(sample) && options.transposed()) {
            return settled(new Table(sample, -1, options, words));
        }
        Table.Mismatch mismatch = null;
        for (int index = 0;
                index < Math.min(sample.size(), MOST_TITLE_ROWS) && !isPastTheTitles(sample, index);
                index++) {
            if (index == 1 && mismatch == null && startsWithABallot(sample)) {
                return settled(new Table(sample, -1, options, words));
            }
            try {
                Table table = new Table(sample, index, options, words);
                TableLayout layout =
                        isUpperHeader(sample, index) || !mayBeHeader(table) ? null : Layouts.recognised(table);
                if (layout != null && !Layouts.namesItsOwnItems(table, layout)) {
                    return new Plan(table, layout);
                }
            } catch (Table.Mismatch e) {
                mismatch = mismatch == null ? e : mismatch;
            }
        }
        if (mismatch != null) {
            throw mismatch;
        }
        return unrecognised(sample, options, words);
    }

    /** Titles are short, and no export has more than a few full rows above its header. */
    private static boolean isPastTheTitles(List<Row> sample, int index) {
        return sample.subList(0, index).stream()
                        .filter(row -> row.filled().size() > 10)
                        .count()
                > 6;
    }

    private static Plan settled(Table table) {
        return new Plan(table, Layouts.of(table));
    }

    /** A ballot taken for the header would be lost, with every ballot above it. */
    private static boolean mayBeHeader(Table table) {
        boolean stamped = table.columns().stream()
                .anyMatch(column -> DateText.isDate(column.name()) && column.share(DateText::isDate) > 0.5);
        boolean amongNumbers = table.columns().stream()
                .anyMatch(column -> Numbers.whole(column.name()) != Numbers.NONE
                        && column.holdsNumbers()
                        && !table.titles().isEmpty());
        if (stamped || amongNumbers || isLikeItsNeighbours(table)) {
            return false;
        }
        if (!table.isGiven(Role.RANK)) {
            return true;
        }
        // Columns given by number fit any row, so something else must show that this one is the header.
        List<Column> columns = table.given(Role.RANK);
        return table.options().namesAColumn()
                || (columns.stream().noneMatch(column -> column.name().isEmpty()) && hasAKnownName(table))
                || columns.stream()
                        .allMatch(column -> column.holdsRanks()
                                ? !column.name().isEmpty() && RankText.inCell(column.name()) == RankText.NONE
                                : column.namesARank());
    }

    /** Whether a header below other rows has mostly what their columns, or those below, hold. */
    private static boolean isLikeItsNeighbours(Table table) {
        List<Column> named = table.columns().stream()
                .filter(column -> !column.name().isEmpty())
                .toList();
        long alike = named.stream()
                .filter(column -> column.values().contains(column.name())
                        || table.titles().stream()
                                .anyMatch(title -> column.name().equals(column.of(title))))
                .count();
        return table.titles().size() > 1
                && 3 * alike > 2L * named.size()
                && named.stream().anyMatch(column -> column.values().contains(column.name()));
    }

    /** Whether the first two rows start as "study1" and "study2" do, so that neither is a header. */
    private static boolean isNumberedLikeTheNext(List<Row> sample) {
        String first = sample.get(0).cell(0);
        return sample.size() > 1
                && first.matches(".*\\p{L}.*\\d")
                && first.replaceAll("\\d", "").equals(sample.get(1).cell(0).replaceAll("\\d", ""));
    }

    private static boolean hasAKnownName(Table table) {
        return table.columns().stream().anyMatch(column -> !column.key().isEmpty() && column.isAboutTheBallot());
    }

    private static Plan unrecognised(List<Row> sample, TableOptions options, MarkWords words) {
        Table headed = new Table(sample, 0, options, words);
        Table bare = new Table(sample, -1, options, words);
        int width = sample.get(sample.size() - 1).cells().size();
        Table titled = new Table(
                sample,
                -1,
                (int) sample.stream()
                        .takeWhile(row -> row.cells().size() < Math.min(width, 3))
                        .count(),
                options,
                words);
        TableLayout byCells = bare.isGiven(Role.RANK) || (titled.titles().isEmpty() && hasAKnownName(headed))
                ? null
                : Layouts.byCells(titled);
        if (byCells != null) {
            return new Plan(titled, byCells);
        }
        boolean numbers = sample.get(0).filled().stream().allMatch(cell -> RankText.inCell(cell) != RankText.NONE);
        if (numbers || (sample.size() == 1 && options.layout() != null && !hasAKnownName(headed))) {
            return settled(bare);
        }
        if (!headed.isLaidOut()) {
            throw sample.size() == 1
                    ? new BadFile("it holds no ballots, only one row; if that is a ballot, add --layout order")
                    : Layouts.unknown(headed);
        }
        boolean wordsOverNumbers = headed.columns().stream()
                .anyMatch(column -> column.holdsRanks()
                        && !column.name().isEmpty()
                        && RankText.inCell(column.name()) == RankText.NONE);
        if (wordsOverNumbers || hasAKnownName(headed)) {
            return settled(headed);
        }
        long line = sample.get(0).line();
        throw new Doubt("cannot tell whether line " + line + " is a header or a ballot")
                .offer("--header-line", String.valueOf(line))
                .offer("--header-line", "0");
    }

    /** Whether most of the first row's words come again below it, as items do and headers do not. */
    private static boolean startsWithABallot(List<Row> sample) {
        Set<String> below = new HashSet<>();
        sample.stream().skip(1).forEach(row -> row.cells().forEach(cell -> below.add(Unicode.composed(cell))));
        List<String> first = sample.get(0).filled();
        return 2 * first.stream().map(Unicode::composed).filter(below::contains).count() > first.size()
                && !isUpperHeader(sample, 0);
    }

    /**
     * Qualtrics has a row of codes above the row of questions, and both start with the same metadata. Dominion has
     * three rows above the one that starts with CvrNumber.
     */
    private static boolean isUpperHeader(List<Row> sample, int index) {
        String key = Column.key(sample.get(index).cell(0));
        List<String> below = sample.stream()
                .skip(index + 1L)
                .limit(3)
                .map(row -> Column.key(row.cell(0)))
                .toList();
        boolean metadata = Role.TIME.isNamedBy(key) || Role.BALLOT.isNamedBy(key);
        return (metadata && below.indexOf(key) == 0) || below.contains("cvrnumber");
    }
}
