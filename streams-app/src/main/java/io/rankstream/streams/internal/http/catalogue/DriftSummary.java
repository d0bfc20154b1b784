package io.rankstream.streams.internal.http.catalogue;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rankstream.schemas.DriftReport;
import io.rankstream.schemas.PairChange;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What a list of polls says of one poll's drift.
 *
 * @param size from 0 to 1
 * @param change the first change that the snapshot names, with long names cut
 */
public record DriftSummary(
        double size, String since, @Nullable PairChange change) {
    static DriftSummary of(DriftReport drift) {
        return new DriftSummary(
                drift.getSize(),
                drift.getSince(),
                drift.getChanges().stream()
                        .findFirst()
                        .map(pair -> new PairChange(
                                PollSummary.cut(pair.getRising()),
                                PollSummary.cut(pair.getFalling()),
                                pair.getBefore(),
                                pair.getAfter()))
                        .orElse(null));
    }

    void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeNumberField("size", size);
        json.writeStringField("since", since);
        json.writeArrayFieldStart("changes");
        if (change != null) {
            json.writeStartObject();
            json.writeStringField("rising", change.getRising());
            json.writeStringField("falling", change.getFalling());
            json.writeNumberField("before", change.getBefore());
            json.writeNumberField("after", change.getAfter());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
