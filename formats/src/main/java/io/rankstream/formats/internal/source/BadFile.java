package io.rankstream.formats.internal.source;

/** A file that cannot be read or written as it is. The message names the cause, and is meant for the user. */
public class BadFile extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public BadFile(String message) {
        super(message);
    }

    public BadFile(String message, Throwable cause) {
        super(message, cause);
    }
}
