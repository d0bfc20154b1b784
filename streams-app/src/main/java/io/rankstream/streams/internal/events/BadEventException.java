package io.rankstream.streams.internal.events;

import io.rankstream.estimator.LimitExceededException;
import io.rankstream.streams.internal.text.Excerpt;

/** An event that cannot be counted. The message names the cause; the caller knows the place. */
public final class BadEventException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_QUOTE = 60;
    /** A message may repeat what a parser said, and a parser may quote a whole schema. */
    private static final int LONGEST_MESSAGE = 900;

    private final Reason reason;

    public BadEventException(Reason reason, String message) {
        super(Excerpt.of(message, LONGEST_MESSAGE));
        this.reason = reason;
    }

    /** From a refusal by {@code Ballot}, {@code Names} or {@code Counts}. */
    public static BadEventException of(IllegalArgumentException refusal) {
        if (refusal instanceof BadEventException bad) {
            return bad;
        }
        Reason reason = refusal instanceof LimitExceededException ? Reason.LIMIT : Reason.INVALID;
        return new BadEventException(reason, String.valueOf(refusal.getMessage()));
    }

    public Reason reason() {
        return reason;
    }

    /** A user's value for a message, cut if it is long. */
    public static String quote(String value) {
        return "'" + Excerpt.of(value, LONGEST_QUOTE) + "'";
    }

    /** A stream of bad records should not pay for stack traces that nobody reads. */
    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
