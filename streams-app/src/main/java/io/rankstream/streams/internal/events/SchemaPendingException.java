package io.rankstream.streams.internal.events;

import io.rankstream.schemas.internal.SchemaId;

/** The registry has not yet answered for a record's schema. The record may well be good, and must be kept. */
public final class SchemaPendingException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient SchemaId schema;

    SchemaPendingException(SchemaId schema) {
        super(null, null, false, false);
        this.schema = schema;
    }

    public SchemaId schema() {
        return schema;
    }
}
