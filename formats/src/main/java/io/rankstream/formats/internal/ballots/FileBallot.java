package io.rankstream.formats.internal.ballots;

import io.rankstream.estimator.Ballot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A ballot as a file gives it.
 *
 * @param timestamp when it was cast, if the file says
 * @param label its id or its voter, whichever was asked for
 */
public record FileBallot(
        String poll,
        Ballot ballot,
        @Nullable Instant timestamp,
        @Nullable String label) {}
