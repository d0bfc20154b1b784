package io.rankstream.formats.internal.source;

/** A fault at a known line, past which a file cannot be read. */
public final class BadLine extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long line;

    public BadLine(long line, String cause) {
        super(cause);
        this.line = line;
    }

    public long line() {
        return line;
    }
}
