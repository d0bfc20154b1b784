package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.Unicode;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the column that has each row's voter or id, for {@code --identity}. */
final class LabelColumn {
    /** The surest first. */
    private static final List<String> VOTERS =
            List.of(("voter voterid prefvoterid userid user username email emailaddress respondent respondentid"
                            + " participant participantid judge judgeid juror rater raterid ranker reviewer assessor annotator annotatorid worker workerid"
                            + " member memberid student studentid votername name")
                    .split(" ", -1));

    private static final List<String> IDS = List.of(
            "eventid id ballotid voteid responseid submissionid cvrid cvrnumber ballotnumber uuid instanceid key"
                    .split(" ", -1));

    private LabelColumn() {}

    /** Null if no label is asked for. {@code among} are the columns that hold no ranks. */
    static @Nullable Column find(Table table, List<Column> among, Label label) {
        if (label == Label.NONE) {
            return null;
        }
        List<String> headers = label == Label.VOTER ? VOTERS : IDS;
        // Microsoft Forms keeps its column of addresses in a form that asks for none.
        Column column = table.isGiven(Role.IDENTITY)
                ? table.column(Role.IDENTITY, among, any -> true)
                : among.stream()
                        .filter(one -> headers.contains(one.key())
                                && one.share(value -> !value.equalsIgnoreCase("anonymous")) > 0)
                        .min(Comparator.comparingInt(one -> headers.indexOf(one.key())))
                        .orElse(null);
        if (column == null) {
            throw new BadFile("--identity " + label.field() + " needs a column for each row's " + label.field()
                    + ", of " + Column.list(table.columns())
                    + "; name it with --identity-column, or count every ballot with --identity none");
        }
        return column;
    }

    /** A spreadsheet may save 17 as 17.0. */
    static String of(Column column, Row row, MarkWords words) {
        String cell = column.of(row);
        if (words.isSkip(cell) || cell.equalsIgnoreCase("anonymous")) {
            throw new BadRow("the row has no " + Report.quote(column.title()) + ", which --identity asks for");
        }
        return cell.endsWith(".0") && Numbers.whole(cell) != Numbers.NONE
                ? cell.substring(0, cell.length() - 2)
                : Unicode.composed(cell);
    }
}
