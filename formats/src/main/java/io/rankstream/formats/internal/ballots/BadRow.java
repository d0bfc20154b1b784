package io.rankstream.formats.internal.ballots;

/** A fault in one row, which the user may choose to skip. The message is the cause; the caller knows the place. */
public final class BadRow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadRow(String cause) {
        super(cause, null, false, false);
    }
}
