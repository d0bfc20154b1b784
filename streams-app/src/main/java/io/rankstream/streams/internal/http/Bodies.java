package io.rankstream.streams.internal.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.polls.Definition;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** Reads request bodies, against a budget of bytes that they all share. */
final class Bodies {
    private static final int LARGEST_OBJECT = Definition.MOST_BYTES;

    private final Capacity capacity;
    private final Semaphore heldBytes;

    Bodies(Capacity capacity) {
        this.capacity = capacity;
        this.heldBytes = new Semaphore(capacity.heldBytes());
    }

    /** {@code tooLarge} is the message for a body of more than {@code largest} bytes. The caller closes the result. */
    Upload receive(Exchange exchange, int largest, String tooLarge) {
        Upload body = new Upload(heldBytes, largest, tooLarge);
        try {
            body.receive(exchange.request(), capacity);
            return body;
        } catch (RuntimeException e) {
            body.close();
            throw e;
        }
    }

    /** Reads a small JSON object that may have only this field. The result is empty if the field or the body is missing. */
    Optional<JsonNode> onlyField(Exchange exchange, String field, String example) throws IOException {
        try (Upload body = receive(exchange, LARGEST_OBJECT, "the body is over the limit of 256 KiB")) {
            byte[] bytes = body.open().readAllBytes();
            ObjectNode fields = bytes.length == 0 ? JsonNodeFactory.instance.objectNode() : Definition.tree(bytes);
            if (fields.size() == (fields.has(field) ? 1 : 0)) {
                return Optional.ofNullable(fields.get(field));
            }
        } catch (UserException notAnObject) {
            // That message speaks of definitions, so the refusal below takes its place.
        }
        throw new Refusal(
                Code.BAD_REQUEST,
                "the body must be a JSON object with no field but '" + field + "', such as " + example);
    }
}
