package io.rankstream.streams.internal.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.rankstream.schemas.ItemRank;
import io.rankstream.schemas.ItemScore;
import io.rankstream.schemas.ModelSnapshot;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Snapshots as CSV, with a row for each item. There are columns for scores if the first snapshot has them, or if the caller says that a later snapshot may have them. A name that a
 * spreadsheet would take for a formula stays text.
 */
public final class CsvExport implements Consumer<ModelSnapshot> {
    /** A spreadsheet that splits at semicolons starts a cell after each, even within a later field's quotes. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*+[-=+@＝＋－＠])");

    private final CsvWriter csv;
    private boolean started;
    private boolean withScores;

    public CsvExport(Writer out) {
        this(out, false);
    }

    public CsvExport(Writer out, boolean withScores) {
        this.withScores = withScores;
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(out);
    }

    @Override
    public void accept(ModelSnapshot snapshot) {
        if (!started) {
            withScores |= snapshot.getScores() != null;
            List<String> header = new ArrayList<>(List.of(
                    "poll", "windowStart", "windowEnd", "rank", "item", "low", "high", "ballots", "model", "t"));
            header.addAll(withScores ? List.of("score", "stdError", "comparisons", "group") : List.of());
            csv.writeRecord(header);
            started = true;
        }
        for (ItemRank rank : snapshot.getRanks()) {
            List<String> row = new ArrayList<>(List.of(
                    text(snapshot.getPoll()),
                    Objects.toString(snapshot.getWindowStart(), ""),
                    Objects.toString(snapshot.getWindowEnd(), ""),
                    String.valueOf(rank.getRank()),
                    text(rank.getItem()),
                    String.valueOf(rank.getLow()),
                    String.valueOf(rank.getHigh()),
                    String.valueOf(snapshot.getBallots()),
                    snapshot.getModel(),
                    String.valueOf(snapshot.getT())));
            row.addAll(withScores ? score(snapshot.getScores(), rank.getRank() - 1) : List.of());
            csv.writeRecord(row);
        }
    }

    private static List<String> score(@Nullable List<ItemScore> scores, int place) {
        if (scores == null) {
            return List.of("", "", "", "");
        }
        ItemScore score = scores.get(place);
        return List.of(
                String.valueOf(score.getScore()),
                Objects.toString(score.getStdError(), ""),
                String.valueOf(score.getComparisons()),
                String.valueOf(score.getGroup()));
    }

    /** A cell that no spreadsheet runs. */
    public static String text(String name) {
        return FORMULA.matcher(Text.safe(name)).replaceAll("$1'");
    }
}
