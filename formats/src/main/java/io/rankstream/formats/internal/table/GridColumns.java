package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the columns of a grid among a table's other numbers. The ranks of one ballot seldom clash and leave few gaps,
 * so a column that fills gaps is an item's whatever it is called, and one that keeps clashing is not.
 */
final class GridColumns {
    /** Fewer rows than this are too few to drop a column on. */
    private static final int ENOUGH_ROWS = 4;

    private final Table table;
    private final int rows;
    private final RankMatrix ranks;

    private GridColumns(Table table) {
        this.table = table;
        this.rows = table.body().size();
        this.ranks = new RankMatrix(table.body());
    }

    /** Null if this header is not a grid's. */
    static @Nullable GridLayout find(Table table) {
        List<Column> columns = new GridColumns(table).find();
        return columns.isEmpty() ? null : new GridLayout(table, columns);
    }

    private List<Column> find() {
        boolean scores = table.options().scores();
        List<Column> numeric = filter(
                table.free(),
                column -> !column.isBookkeeping() && (column.holdsRanks() || (scores && column.holdsNumbers())));
        List<Column> named = filter(numeric, column -> !column.isAboutTheBallot());
        if (named.isEmpty() && rows >= ENOUGH_ROWS && !scores) {
            named = ranks.widestRankings(numeric).stream()
                    .filter(ranking -> ranking.size() > 2)
                    .findFirst()
                    .orElse(named);
        }
        if (named.isEmpty() || !isHeader(named)) {
            return List.of();
        }
        if (!scores && !isGrid() && ranksRunDown(named)) {
            throw new Doubt("each of " + Column.list(named) + " ranks the rows, so each column may be a ballot")
                    .offer("--transpose")
                    .offer("--layout", "grid");
        }
        List<Column> columns = oneQuestion(scores ? named : withinRange(named));
        if (!scores && !columns.isEmpty()) {
            columns = withoutStrays(
                    withGapFillers(withGapFillers(columns)), withinRange(filter(numeric, column -> !isRowId(column))));
        }
        boolean enough = columns.size() > 1 || isGrid() || (columns.size() == 1 && isOneQuestion(columns));
        columns = withUnmarked(columns);
        return enough && columns.size() > 1 ? columns : List.of();
    }

    /** Above a header there may be a title or group names; below it there are ranks, not more names. */
    private boolean isHeader(List<Column> columns) {
        Row next = table.body().get(0);
        long words = columns.stream()
                .map(column -> column.of(next))
                .filter(cell -> !table.words().isSkip(cell) && !RankText.meansUnranked(cell))
                .filter(cell -> RankText.inCell(cell) == RankText.NONE && Double.isNaN(Numbers.real(cell)))
                .count();
        // A row of ranks is a ballot. "Choice 1" may still be an item that a form's author never renamed.
        long rankNames = columns.stream()
                .filter(column -> RankText.inCell(column.name()) != RankText.NONE
                        && !column.key().startsWith("choice"))
                .count();
        return 2 * words <= columns.size()
                && (2 * rankNames <= columns.size() || table.options().headerLine() != null);
    }

    private boolean isGrid() {
        return table.options().layout() == Layout.GRID;
    }

    /** Whether the table is a judges' sheet: its first column is headed as items are, or its ranks count up within each column. */
    private boolean ranksRunDown(List<Column> columns) {
        Column first = table.columns().get(0);
        boolean itemsAtTheSide = first.key().matches("(item|candidate|alternative|option)s?")
                && !first.holdsNumbers()
                && first.values().size() == rows;
        long countingUp = columns.stream()
                .filter(column -> RankMatrix.countsUp(IntStream.of(ranks.of(column)), 3))
                .count();
        return columns.size() > 1
                && (itemsAtTheSide || (3 * countingUp > 2L * columns.size() && 2 * ranks.faultyRows(columns) > rows));
    }

    /** Leaves out columns such as an age or a duration, which are mostly higher than any rank could be. */
    private List<Column> withinRange(List<Column> columns) {
        int highest = table.columns().size() + 1;
        return filter(columns, column -> column.share(value -> RankText.inCell(value) > highest) <= 0.5);
    }

    private List<Column> oneQuestion(List<Column> columns) {
        Map<String, List<Column>> groups = new LinkedHashMap<>();
        for (Column column : columns) {
            // Qualtrics' short headers are Q3_1, Q3_2.
            String question = column.name().matches("Q\\d+_\\d+")
                    ? column.name().substring(0, column.name().indexOf('_'))
                    : Question.split(column).question();
            groups.computeIfAbsent(question, key -> new ArrayList<>()).add(column);
        }
        // A dash or a colon in an item's own name makes no question.
        List<Column> alone = new ArrayList<>(groups.getOrDefault("", List.of()));
        groups.values().stream().filter(group -> group.size() == 1).forEach(alone::addAll);
        groups.entrySet()
                .removeIf(group -> group.getKey().isEmpty() || group.getValue().size() == 1);
        List<List<Column>> questions = new ArrayList<>(groups.values());
        long bracketed = questions.stream()
                .filter(group -> Question.split(group.get(0)).bracketed())
                .count();
        if (questions.isEmpty() || (bracketed == 0 && !table.options().scores() && !ranks.isMostlyTied(columns))) {
            return bracketed == 0 && questions.size() == 1 && fitsBetterAlone(questions.get(0), columns)
                    ? questions.get(0)
                    : columns;
        }
        List<Column> unheaded = alone.stream().distinct().toList();
        long ranked = IntStream.range(0, rows)
                .filter(row -> RankMatrix.countsUp(IntStream.of(ranks.inRow(row, unheaded)), 2))
                .count();
        if (bracketed == 0 && 2 * ranked > rows) {
            questions.add(unheaded);
        }
        List<List<Column>> rankings = filter(questions, group -> !ranks.isMostlyTied(group));
        if (questions.size() > 1 && rankings.size() != 1) {
            throw several(questions);
        }
        return questions.size() == 1 ? questions.get(0) : rankings.get(0);
    }

    private static Doubt several(List<List<Column>> questions) {
        Doubt doubt = Doubt.severalRankings(
                Column.list(questions.stream().map(group -> group.get(0)).toList()));
        for (List<Column> group : questions) {
            String question = Question.split(group.get(0)).question().strip();
            boolean telling = !question.isEmpty()
                    && question.length() < 40
                    && questions.stream()
                                    .filter(other -> other.get(0).key().contains(Column.key(question)))
                                    .count()
                            == 1;
            doubt.offer(telling ? "--question" : "--rank-columns", telling ? question : Column.flagValue(group));
        }
        return doubt;
    }

    private boolean fitsBetterAlone(List<Column> question, List<Column> all) {
        return all.stream().noneMatch(column -> !question.contains(column) && fillsGaps(column, question));
    }

    /** Adds the columns that fill gaps in the ranks. A column that is mostly words is added too, so that an unknown word for "not ranked" is refused rather than its item lost. */
    private List<Column> withGapFillers(List<Column> columns) {
        List<Column> all = filter(
                table.free(),
                column -> columns.contains(column)
                        || (!column.isBookkeeping() && !isRowId(column) && fillsGaps(column, columns)));
        for (Column column : all) {
            if (column.name().isEmpty()) {
                throw new Doubt(column.title() + " holds ranks, but has no header to name its item;"
                        + " add one, or name the columns to read with --rank-columns");
            }
        }
        return all;
    }

    private boolean fillsGaps(Column column, List<Column> others) {
        int balance = 0;
        for (int row = 0; row < rows; row++) {
            int rank = ranks.of(column)[row];
            int[] taken = rank > 0 ? ranks.inRow(row, others) : new int[0];
            if (taken.length > 0) {
                boolean clashes = Arrays.binarySearch(taken, rank) >= 0;
                if (clashes && column.key().equals("count")) {
                    return false;
                }
                balance += clashes ? -1 : rank < taken[taken.length - 1] ? 1 : 0;
            }
        }
        boolean alwaysLast = rows > 1
                && !column.is(Role.COUNT)
                && column.holdsRanks()
                && IntStream.range(0, rows)
                        .allMatch(row -> ranks.of(column)[row] < 1
                                || ranks.of(column)[row] == ranks.inRow(row, others).length + 1);
        return balance > 0 || (alwaysLast && balance == 0 && !isOneQuestion(others));
    }

    /**
     * Where the columns that the headers suggest seldom make a ranking, looks for those that do in every row, whatever
     * they are called. The rest are then other answers, or another ranking.
     */
    private List<Column> withoutStrays(List<Column> columns, List<Column> numeric) {
        if ((isOneQuestion(columns) && columns.get(0).group().isEmpty()) || ranks.faultyRows(columns) == 0) {
            return columns;
        }
        List<List<Column>> rankings = ranks.widestRankings(
                filter(table.free(), column -> columns.contains(column) || numeric.contains(column)));
        if (rankings.isEmpty()) {
            return columns;
        }
        List<Column> ranking = rankings.get(0);
        List<Column> strays = filter(columns, column -> !ranking.contains(column));
        List<List<Column>> others = ranks.widestRankings(strays);
        if (!others.isEmpty() && rows > 1) {
            throw several(List.of(ranking, others.get(0)));
        }
        // Where the headers left out part of the ranking, they are no guide to the rest.
        Sign sign = columns.containsAll(ranking)
                ? strays.stream()
                        .map(stray -> sign(stray, ranking))
                        .min(Comparator.naturalOrder())
                        .orElse(Sign.ITEM)
                : rows < ENOUGH_ROWS ? (rows > 2 ? Sign.UNCLEAR : Sign.ITEM) : Sign.STRAY;
        if (sign == Sign.ITEM
                && strays.stream()
                        .allMatch(stray ->
                                sign(stray, ranking) == Sign.ITEM || rows < ENOUGH_ROWS || ranking.size() == 2)) {
            return columns;
        }
        if (sign == Sign.STRAY && rankings.size() == 1) {
            return ranking;
        }
        Doubt doubt = new Doubt("cannot tell whether " + Column.list(strays)
                + " is an item, since its numbers clash with the other ranks");
        rankings.forEach(one -> doubt.offer("--rank-columns", Column.flagValue(one)));
        throw doubt.offer("--rank-columns", Column.flagValue(columns));
    }

    private enum Sign {
        ITEM,
        UNCLEAR,
        STRAY
    }

    /** Judges a column beside a ranking. An item's column sometimes fills a gap in the ranking, whereas a coded answer only clashes with the ranking. */
    private Sign sign(Column column, List<Column> ranking) {
        if (numbersTheRows(column) || column.share(value -> RankText.inCell(value) > ranking.size() + 1) > 0.5) {
            return Sign.STRAY;
        }
        int ranked = 0;
        int filling = 0;
        int clashing = 0;
        int tiedLast = 0;
        for (int row = 0; row < rows; row++) {
            int rank = ranks.of(column)[row];
            int[] taken = ranks.inRow(row, ranking);
            boolean alone = RankMatrix.countsUp(IntStream.of(taken), 0);
            boolean together = RankMatrix.countsUp(IntStream.concat(IntStream.of(taken), IntStream.of(rank)), 0);
            ranked += rank > 0 ? 1 : 0;
            filling += together && !alone ? 1 : 0;
            clashing += alone && !together ? 1 : 0;
            tiedLast += alone && rank > 1 && rank == taken.length ? 1 : 0;
        }
        boolean ownZeros = column.count("0") > 0 && ranking.stream().allMatch(item -> item.count("0") == 0);
        if (rows < 3
                || (!ownZeros
                        && (5 * filling >= clashing
                                || (2 * clashing <= ranked && clashing - tiedLast < 2)
                                || clashing < 2))) {
            return Sign.ITEM;
        }
        if (2 * clashing > ranked && clashing > 2 && rows >= (ranking.size() > 2 ? ENOUGH_ROWS : 10)) {
            return Sign.STRAY;
        }
        // Voters often tie the items that they care least about.
        return clashing == tiedLast && clashing < ranked && !ownZeros ? Sign.ITEM : Sign.UNCLEAR;
    }

    private boolean isRowId(Column column) {
        return numbersTheRows(column) && (rows >= ENOUGH_ROWS || column.key().matches("|id"));
    }

    private boolean numbersTheRows(Column column) {
        return rows > 2 && IntStream.range(1, rows).allMatch(row -> ranks.of(column)[row] == ranks.of(column)[0] + row);
    }

    private boolean isOneQuestion(List<Column> columns) {
        String question = Question.split(columns.get(0)).question();
        return !question.isEmpty()
                && columns.stream()
                        .allMatch(column -> Question.split(column).question().equals(question));
    }

    /** Adds the empty columns that may be items, since an item that nobody ranked in the first rows may be ranked later. */
    private List<Column> withUnmarked(List<Column> columns) {
        if (columns.isEmpty()) {
            return columns;
        }
        boolean grouped = isOneQuestion(columns);
        String question = Question.split(columns.get(0)).question();
        List<Column> all = new ArrayList<>(columns);
        for (Column column : table.free()) {
            boolean sibling = grouped && Question.split(column).question().equals(question);
            boolean plausible = !grouped
                    && column.isEmpty()
                    && !column.isAboutTheBallot()
                    && !column.key().matches(".*(comment|note|remark|feedback).*");
            // In a question's own brackets, even a column of words is an item's, and its words are refused.
            boolean certain =
                    sibling && (column.isEmpty() || Question.split(column).bracketed());
            if (!all.contains(column) && (certain || plausible)) {
                all.add(column);
            }
        }
        all.sort(Comparator.comparingInt(Column::index));
        return all;
    }

    private static <T> List<T> filter(List<T> list, Predicate<T> test) {
        return list.stream().filter(test).toList();
    }
}
