package io.rankstream.schemas.internal;

import org.apache.kafka.common.errors.RetriableException;

/** The registry is down, slow or refusing us. That is never a record's fault. */
public final class RegistryUnavailableException extends RetriableException {
    private static final long serialVersionUID = 1L;

    RegistryUnavailableException(String message) {
        super(message);
    }
}
