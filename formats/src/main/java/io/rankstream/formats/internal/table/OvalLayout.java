package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A scanner's cast vote record, with a column per candidate and rank, and 1 where the oval was filled. */
final class OvalLayout implements TableLayout.RowPerBallot {
    private static final Pattern CLEAR_BALLOT =
            Pattern.compile("(?s)Choice_\\d+_\\d+:(?<contest>.*):(?<rank>\\d{1,3}):[^:]*:(?<name>[^:]+):[^:]*");

    /** The contest, and in the row below it the candidate and the rank. */
    private static final Pattern DOMINION = Pattern.compile("(?<contest>.*)\n(?<name>.+)\\((?<rank>\\d{1,3})\\)");

    private final List<Oval> ovals;

    private OvalLayout(List<Oval> ovals) {
        this.ovals = ovals;
    }

    /** Null if the headers are neither Clear Ballot's nor Dominion's. */
    static @Nullable OvalLayout find(Table table) {
        List<Oval> ovals = new ArrayList<>();
        boolean dominion = table.columns().get(0).key().equals("cvrnumber");
        for (Column column : table.columns()) {
            String text = dominion ? table.above(2, column) + "\n" + table.above(1, column) : column.name();
            Matcher header = (dominion ? DOMINION : CLEAR_BALLOT).matcher(text);
            if (header.matches() && table.options().asksFor(header.group("contest"))) {
                ovals.add(new Oval(
                        column, header.group("contest"), header.group("name"), Integer.parseInt(header.group("rank"))));
            }
        }
        List<String> contests = ovals.stream().map(Oval::contest).distinct().toList();
        if (contests.size() > 1) {
            Doubt doubt = Doubt.severalRankings(Report.list(contests));
            contests.forEach(contest -> doubt.offer("--question", contest));
            throw doubt;
        }
        return ovals.isEmpty() ? null : new OvalLayout(ovals);
    }

    @Override
    public String description() {
        return "a column per candidate and rank in " + Report.quote(ovals.get(0).contest());
    }

    @Override
    public List<Column> columns() {
        return ovals.stream().map(Oval::column).toList();
    }

    @Override
    public void mark(Row row, Marks marks) {
        for (Oval oval : ovals) {
            String cell = oval.column().of(row);
            if (cell.equals("1")) {
                marks.add(oval.rank(), oval.name());
            } else if (!cell.equals("0") && !cell.isEmpty()) {
                throw new BadRow(Report.quote(cell) + " for " + Report.quote(oval.name()) + " is neither 0 nor 1");
            }
        }
    }

    private record Oval(Column column, String contest, String name, int rank) {}
}
