package io.rankstream.streams.internal.desk;

/** Something that cannot be done to a poll. The message is for the user. */
public final class PollException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Kind kind;

    /** The reason why the request was not carried out. */
    public enum Kind {
        BAD_DEFINITION,
        /** The poll's ballots, or its closing, rule the change out. */
        CONFLICT,
        CLOSED,
        UNKNOWN,
        /** Kafka or the topology has not answered in time. What was asked may yet be done. */
        NO_ANSWER
    }

    public PollException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
