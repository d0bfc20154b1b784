package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;

/**
 * A row per contest between two sides.
 *
 * @param deciding the columns that say who won
 * @param how who won, in words
 */
record PairLayout(Column first, Column second, List<Column> deciding, String how, Function<Row, Wins> wins)
        implements TableLayout {
    /** How often each side won in a row, and how often they tied. */
    record Wins(long first, long second, long ties) {
        static final Wins FIRST = new Wins(1, 0, 0);
        static final Wins SECOND = new Wins(0, 1, 0);
        static final Wins TIE = new Wins(0, 0, 1);

        static Wins byScores(double first, double second) {
            return first == second ? TIE : first > second ? FIRST : SECOND;
        }

        Wins swapped() {
            return new Wins(/* first= */ second, /* second= */ first, ties);
        }
    }

    @Override
    public String description() {
        return "side-by-side results of " + Column.list(List.of(first, second)) + ", " + how;
    }

    @Override
    public List<Column> columns() {
        return Column.with(deciding, first, second);
    }

    @Override
    public List<String> flags() {
        return List.of("--layout", "pairs");
    }

    /** Marks each outcome that the row has, and gives {@code cast} how often it came. */
    void mark(Row row, BallotSink sink, LongConsumer cast) {
        if (first.of(row).isEmpty() || second.of(row).isEmpty()) {
            throw new BadRow("a side has no name under " + Column.list(List.of(first, second)));
        }
        Wins won = wins.apply(row);
        long[] counts = {won.first(), won.second(), won.ties()};
        for (int outcome = 0; outcome < counts.length; outcome++) {
            Marks marks = sink.newBallot();
            marks.add(outcome == 1 ? 2 : 1, first.of(row));
            marks.add(outcome == 0 ? 2 : 1, second.of(row));
            cast.accept(counts[outcome]);
        }
    }
}
