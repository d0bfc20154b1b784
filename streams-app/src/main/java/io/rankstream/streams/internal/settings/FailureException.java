package io.rankstream.streams.internal.settings;

import org.jspecify.annotations.Nullable;

/** A failure that is no bug, such as a port in use. The message is shown alone, with exit status 1. */
public final class FailureException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public FailureException(String message) {
        super(message);
    }

    public FailureException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Says what could not be done, then what lay at the bottom of it. */
    public static FailureException because(String what, Throwable cause) {
        Throwable root = cause;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String reason = root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
        return new FailureException(what + ": " + reason, cause);
    }
}
