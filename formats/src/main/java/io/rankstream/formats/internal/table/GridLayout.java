package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.ballots.Scores;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A column per item, with ranks or scores in the cells. */
final class GridLayout implements TableLayout.RowPerBallot {
    private static final int MOST_REMEMBERED = 10_000;

    private final Table table;
    private final List<Column> columns;

    /** The rank at which a ballot was overvoted, as BetterVoting gives it. */
    private final List<Column> overvotes;

    private final List<String> items;
    private final MarkWords words;
    private final boolean scores;
    private final boolean zeroIsFirst;

    /** The highest rank that needs no explaining. */
    private final int highest;

    private final Map<String, Integer> ranks = new HashMap<>();

    GridLayout(Table table, List<Column> columns) {
        this.table = table;
        this.columns = columns;
        this.overvotes = Column.filter(
                table.free(),
                column -> column.key().matches("(first)?overvoted?(at)?rank") && !columns.contains(column));
        this.items = Question.labels(columns);
        this.words = table.words();
        this.scores = table.options().scores();
        this.highest = table.options().layout() == null ? table.columns().size() : Integer.MAX_VALUE;
        this.zeroIsFirst = !scores && countsFromZero(table);
        Set<String> seen = new HashSet<>();
        for (String item : items) {
            if (!seen.add(item)) {
                throw Doubt.severalRankings("two columns for " + Report.quote(item));
            }
        }
    }

    @Override
    public String description() {
        String cells = scores ? "scores, highest first" : zeroIsFirst ? "ranks from 0" : "ranks";
        return "a column per item (" + Report.list(items) + ") holding " + cells;
    }

    @Override
    public List<Column> columns() {
        return Stream.concat(columns.stream(), overvotes.stream()).toList();
    }

    @Override
    public Audit audit(List<Column> unread) {
        return scores ? Audit.NONE : new GridAudit(table, columns, unread);
    }

    @Override
    public void mark(Row row, Marks marks) {
        Scores scored = new Scores();
        for (int i = 0; i < columns.size(); i++) {
            String cell = columns.get(i).of(row);
            if (words.isSkip(cell) || RankText.meansUnranked(cell)) {
                continue;
            }
            if (scores) {
                // A scale's ends may have labels, as in "5 (best)".
                boolean labelled = Double.isNaN(Numbers.real(cell)) && rank(cell) != RankText.NONE;
                scored.add(items.get(i), labelled ? rank(cell) : Numbers.score(cell));
            } else {
                mark(cell, i, marks);
            }
        }
        scored.mark(marks);
        for (Column column : overvotes) {
            if (rank(column.of(row)) > 0) {
                marks.addOvervote(rank(column.of(row)));
            }
        }
    }

    /** A grid of checkboxes lets a voter give one item several ranks. */
    private void mark(String cell, int index, Marks marks) {
        for (String part : rank(cell) == RankText.NONE ? cell.split(";|, ", -1) : new String[] {cell}) {
            int rank = rank(part.strip());
            if (rank == RankText.NONE) {
                throw new BadRow(Report.quote(cell) + " under "
                        + Report.quote(columns.get(index).title())
                        + " is not a rank; see --rank-columns, --skip-words and --scores");
            }
            if ((rank == 99 || rank == 999) && rank > highest) {
                throw new BadRow(Report.quote(cell) + " under "
                        + Report.quote(columns.get(index).title()) + " may mean not ranked; if so add --skip-words "
                        + rank + ", and if not --layout grid");
            }
            if (rank > 0 || zeroIsFirst) {
                marks.add(zeroIsFirst ? rank + 1 : rank, items.get(index));
            }
        }
    }

    private int rank(String cell) {
        return ranks.size() < MOST_REMEMBERED ? ranks.computeIfAbsent(cell, RankText::inCell) : RankText.inCell(cell);
    }

    /** 0 is first where every ballot has one 0, and means "not ranked" where some have none or several. */
    private boolean countsFromZero(Table table) {
        Integer first = table.options().firstRank();
        if (first != null) {
            return first == 0;
        }
        int once = 0;
        int otherwise = 0;
        boolean complete = true;
        for (Row row : table.body()) {
            List<Integer> given = columns.stream()
                    .map(column -> rank(column.of(row)))
                    .filter(rank -> rank != RankText.NONE)
                    .toList();
            long zeros = given.stream().filter(rank -> rank == 0).count();
            once += zeros == 1 ? 1 : 0;
            otherwise += zeros != 1 && !given.isEmpty() ? 1 : 0;
            complete &= given.isEmpty() || given.size() == columns.size();
        }
        if (words.isSkip("0") || once == 0 || otherwise * 10 > once) {
            return false;
        }
        // Empty cells already say "not ranked". A column of nothing but zeros may be no item.
        if (!complete
                && (table.body().size() < 3
                        || columns.stream()
                                .noneMatch(column ->
                                        column.count("0") == table.body().size()))) {
            return true;
        }
        throw new Doubt("each row has one 0, which could be the first rank or mean not ranked")
                .offer("--first-rank", "0")
                .offer("--first-rank", "1");
    }
}
