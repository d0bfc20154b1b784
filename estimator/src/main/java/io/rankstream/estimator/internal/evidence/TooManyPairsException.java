package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.Bounds;
import java.util.Locale;

/** Ballots compare more distinct pairs than {@link Bounds#COMPARED_PAIRS}. */
public final class TooManyPairsException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    TooManyPairsException() {
        super(String.format(
                Locale.ROOT,
                "the ballots are over the limit of %,d distinct pairs of items compared",
                Bounds.COMPARED_PAIRS));
    }
}
