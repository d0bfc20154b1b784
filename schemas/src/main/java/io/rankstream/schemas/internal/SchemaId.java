package io.rankstream.schemas.internal;

import java.util.UUID;

/** How a record names its writer's schema. */
public sealed interface SchemaId {
    /** Where a registry serves it. */
    String path();

    /** The id that one registry gave it. */
    record Numbered(int id) implements SchemaId {
        @Override
        public String path() {
            return "/schemas/ids/" + id;
        }

        @Override
        public String toString() {
            return "schema id " + id;
        }
    }

    /** The id that is the same in every registry. */
    record Guid(UUID guid) implements SchemaId {
        @Override
        public String path() {
            return "/schemas/guids/" + guid;
        }

        @Override
        public String toString() {
            return "schema GUID " + guid;
        }
    }
}
