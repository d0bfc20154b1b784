package io.rankstream.formats.internal.ballots;

import io.rankstream.estimator.Ballot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A ballot as a file gives it.
 *
 * @param timestamp when it was cast, if the file says
 * @param label its id or its voter, whichever was asked for
 * @param sideBySide whether it is the result of a contest between two items, which says nothing of any other
 */
public record FileBallot(
        String poll,
        Ballot ballot,
        @Nullable Instant timestamp,
        @Nullable String label,
        boolean sideBySide) {}
