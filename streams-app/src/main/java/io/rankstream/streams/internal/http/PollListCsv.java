package io.rankstream.streams.internal.http;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.rankstream.schemas.PairChange;
import io.rankstream.streams.internal.http.catalogue.DriftSummary;
import io.rankstream.streams.internal.http.catalogue.PollSummary;
import io.rankstream.streams.internal.report.CsvExport;
import java.io.StringWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A list of polls as CSV, with a row for each. */
final class PollListCsv {
    private PollListCsv() {}

    static String of(List<PollSummary> polls) {
        StringWriter text = new StringWriter();
        CsvWriter csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(text);
        csv.writeRecord(
                "poll",
                "title",
                "ballots",
                "leader",
                "settled",
                "final",
                "windowEnd",
                "driftSize",
                "driftSince",
                "rising",
                "falling",
                "before",
                "after");
        for (PollSummary poll : polls) {
            Optional<DriftSummary> drift = Optional.ofNullable(poll.drift());
            Optional<PairChange> change = drift.map(DriftSummary::change);
            csv.writeRecord(Stream.of(
                            poll.poll(),
                            poll.title(),
                            poll.ballots(),
                            poll.leader(),
                            poll.settled(),
                            poll.isFinal(),
                            poll.windowEnd(),
                            drift.map(DriftSummary::size).orElse(null),
                            drift.map(DriftSummary::since).orElse(null),
                            change.map(PairChange::getRising).orElse(null),
                            change.map(PairChange::getFalling).orElse(null),
                            change.map(PairChange::getBefore).orElse(null),
                            change.map(PairChange::getAfter).orElse(null))
                    .map(cell -> CsvExport.text(Objects.toString(cell, "")))
                    .toList());
        }
        return text.toString();
    }
}
