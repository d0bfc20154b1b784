package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.desk.PollException;
import io.rankstream.streams.internal.text.Json;
import java.util.Locale;

/** A request that is not carried out, and why. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The codes that clients may rely on. */
    enum Code {
        BAD_REQUEST(400),
        BAD_EVENT(400),
        UNAUTHORIZED(401),
        FORBIDDEN(403),
        NOT_FOUND(404),
        METHOD_NOT_ALLOWED(405),
        TOO_SLOW(408),
        TOO_LARGE(413),
        UNSUPPORTED_TYPE(415),
        TOO_MANY_REQUESTS(429),
        INTERNAL(500),
        NOT_READY(503),
        NOT_STORED(503),
        BAD_DEFINITION(400),
        CONFLICT(409),
        POLL_CLOSED(409),
        NO_ANSWER(503),
        BAD_LINK(403),
        RESULTS_HIDDEN(403);

        private final int status;

        Code(int status) {
            this.status = status;
        }

        int status() {
            return status;
        }

        String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final Code code;

    Refusal(Code code, String message) {
        super(message, null, false, false);
        this.code = code;
    }

    static Refusal of(PollException fault) {
        Code code = switch (fault.kind()) {
            case BAD_DEFINITION -> Code.BAD_DEFINITION;
            case CONFLICT -> Code.CONFLICT;
            case CLOSED -> Code.POLL_CLOSED;
            case UNKNOWN -> Code.NOT_FOUND;
            case NO_ANSWER -> Code.NO_ANSWER;
        };
        return new Refusal(code, String.valueOf(fault.getMessage()));
    }

    Code code() {
        return code;
    }

    Json.Content body() {
        return json -> {
            json.writeStartObject();
            json.writeStringField("error", getMessage());
            json.writeStringField("code", code.id());
            json.writeEndObject();
        };
    }
}
