package io.rankstream.streams.internal.http.catalogue;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * All that the heap holds of a poll: a few facts of its newest window.
 *
 * @param leader the centre's first item, cut if it is long
 */
public record PollSummary(
        SnapshotKey newest,
        Instant publishedAt,
        long ballots,
        int items,
        @Nullable String leader,
        boolean settled) {
    private static final int LONGEST_LEADER = 100;

    static PollSummary of(SnapshotKey key, Instant publishedAt, ModelSnapshot snapshot) {
        String leader =
                snapshot.getCentre().isEmpty() ? null : snapshot.getCentre().get(0);
        if (leader != null && leader.codePointCount(0, leader.length()) > LONGEST_LEADER) {
            leader = leader.substring(0, leader.offsetByCodePoints(0, LONGEST_LEADER - 1)) + "…";
        }
        return new PollSummary(
                key, publishedAt, snapshot.getBallots(), snapshot.getItems(), leader, snapshot.getSettled());
    }

    public String poll() {
        return newest.poll();
    }
}
