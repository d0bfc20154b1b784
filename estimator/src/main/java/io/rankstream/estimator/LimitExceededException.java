package io.rankstream.estimator;

/** A ballot, or a total of ballots, is past a {@link Limit}. The message names the limit. */
public final class LimitExceededException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** The limit that was passed. */
    private final Limit limit;

    LimitExceededException(Limit limit, String message) {
        super(message);
        this.limit = limit;
    }

    /** {@return the limit that was passed} */
    public Limit limit() {
        return limit;
    }
}
