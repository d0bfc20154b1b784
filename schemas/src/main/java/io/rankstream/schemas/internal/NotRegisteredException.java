package io.rankstream.schemas.internal;

import org.apache.kafka.common.errors.SerializationException;

/** The registry has answered that it holds no such subject, version or schema. */
public final class NotRegisteredException extends SerializationException {
    private static final long serialVersionUID = 1L;

    public NotRegisteredException(String message) {
        super(message);
    }
}
