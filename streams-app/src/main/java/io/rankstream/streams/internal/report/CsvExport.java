package io.rankstream.streams.internal.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.rankstream.schemas.ItemRank;
import io.rankstream.schemas.ModelSnapshot;
import java.io.Writer;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Snapshots as CSV, with a row for each item. A name that a spreadsheet would take for a formula stays text. */
public final class CsvExport implements Consumer<ModelSnapshot> {
    /** A spreadsheet that splits at semicolons starts a cell after each, even within a later field's quotes. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*+[-=+@＝＋－＠])");

    private final CsvWriter csv;
    private boolean started;

    public CsvExport(Writer out) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(out);
    }

    @Override
    public void accept(ModelSnapshot snapshot) {
        if (!started) {
            csv.writeRecord("poll", "windowStart", "windowEnd", "rank", "item", "low", "high", "ballots", "model", "t");
            started = true;
        }
        for (ItemRank rank : snapshot.getRanks()) {
            csv.writeRecord(
                    text(snapshot.getPoll()),
                    Objects.toString(snapshot.getWindowStart(), ""),
                    Objects.toString(snapshot.getWindowEnd(), ""),
                    String.valueOf(rank.getRank()),
                    text(rank.getItem()),
                    String.valueOf(rank.getLow()),
                    String.valueOf(rank.getHigh()),
                    String.valueOf(snapshot.getBallots()),
                    snapshot.getModel(),
                    String.valueOf(snapshot.getT()));
        }
    }

    /** A cell that no spreadsheet runs. */
    public static String text(String name) {
        return FORMULA.matcher(Text.safe(name)).replaceAll("$1'");
    }
}
