package io.rankstream.streams.internal.snapshots;

import io.rankstream.schemas.ModelSnapshot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One committed record of the snapshot topic.
 *
 * @param snapshot null where the window has left its poll's history
 */
public record PublishedSnapshot(
        SnapshotKey key, Instant publishedAt, @Nullable ModelSnapshot snapshot) {}
