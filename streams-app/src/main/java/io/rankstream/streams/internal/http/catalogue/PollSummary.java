package io.rankstream.streams.internal.http.catalogue;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.state.RuleRecords;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that the heap holds of a poll: a few facts of its newest window.
 *
 * @param windowEnd null for a poll that is defined and has no snapshot
 * @param publishedAt for such a poll, when it was defined
 * @param leader the centre's first item, cut if it is long
 * @param isHidden whether its definition hides its results, and it has yet to close
 */
public record PollSummary(
        String poll,
        @Nullable String title,
        @Nullable Instant windowEnd,
        Instant publishedAt,
        long ballots,
        int items,
        @Nullable String leader,
        boolean settled,
        boolean isFinal,
        @Nullable DriftSummary drift,
        boolean isHidden) {
    /** Polls with no drift come last. */
    public static final Comparator<PollSummary> LARGEST_DRIFT_FIRST =
            Comparator.comparingDouble(poll -> poll.drift == null ? 1 : -poll.drift.size());

    private static final int LONGEST_NAME = 100;

    public static PollSummary unvoted(String poll, RuleRecords.Defined defined) {
        Definition definition = Definition.parse(defined.json());
        return new PollSummary(
                poll,
                definition.title(),
                null,
                Instant.ofEpochMilli(defined.time()),
                0,
                0,
                null,
                false,
                false,
                null,
                definition.hidesResults());
    }

    public static PollSummary of(SnapshotKey key, Instant publishedAt, ModelSnapshot snapshot) {
        String leader =
                snapshot.getCentre().isEmpty() ? null : cut(snapshot.getCentre().get(0));
        return new PollSummary(
                key.poll(),
                snapshot.getTitle(),
                key.windowEnd(),
                publishedAt,
                snapshot.getBallots(),
                snapshot.getItems(),
                leader,
                snapshot.getSettled(),
                snapshot.getFinal$(),
                snapshot.getDrift() == null ? null : DriftSummary.of(snapshot.getDrift()),
                false);
    }

    /** The key of the poll's newest snapshot, if it has any. */
    public Optional<SnapshotKey> newest() {
        return Optional.ofNullable(windowEnd).map(end -> new SnapshotKey(poll, end));
    }

    /** Whichever of a poll's two summaries has the later window. If the windows are the same, {@code next} wins. */
    public PollSummary newer(PollSummary next) {
        return windowEnd != null && next.windowEnd != null && windowEnd.isAfter(next.windowEnd) ? this : next;
    }

    /** The summary that is listed for readers who may not see hidden results. */
    public PollSummary withoutHiddenResults() {
        return isHidden
                ? new PollSummary(poll, title, windowEnd, publishedAt, ballots, items, null, false, isFinal, null, true)
                : this;
    }

    /** The same summary under a definition that does or does not hide the results. */
    PollSummary hiding(boolean hidesResults) {
        return new PollSummary(
                poll,
                title,
                windowEnd,
                publishedAt,
                ballots,
                items,
                leader,
                settled,
                isFinal,
                drift,
                hidesResults && !isFinal);
    }

    static String cut(String name) {
        return name.codePointCount(0, name.length()) <= LONGEST_NAME
                ? name
                : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 1)) + "…";
    }

    public void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("poll", poll);
        json.writeNumberField("ballots", ballots);
        json.writeNumberField("items", items);
        json.writeStringField("leader", leader);
        json.writeBooleanField("settled", settled);
        // Programs rely on a time here.
        json.writeStringField(
                "windowEnd", Objects.requireNonNullElse(windowEnd, publishedAt).toString());
        json.writeStringField("publishedAt", publishedAt.toString());
        json.writeStringField("title", title);
        json.writeBooleanField("final", isFinal);
        json.writeBooleanField("hidden", isHidden);
        json.writeFieldName("drift");
        if (drift == null) {
            json.writeNull();
        } else {
            drift.writeTo(json);
        }
        json.writeEndObject();
    }
}
