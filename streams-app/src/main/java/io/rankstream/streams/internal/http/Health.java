package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.http.catalogue.Catalogue;
import java.time.Instant;
import java.util.Optional;

/** The routes that say how the service is doing. */
record Health(Backend backend, Catalogue catalogue, boolean demo, boolean tokenForWrites) {
    Optional<String> notReady() {
        return backend.notReady().or(() -> catalogue.isCurrent() ? Optional.empty() : Optional.of(Results.CATCHING_UP));
    }

    void alive(Exchange exchange) {
        say(exchange, "alive");
    }

    void ready(Exchange exchange) {
        Optional<String> reason = notReady();
        if (reason.isPresent()) {
            throw new Refusal(Code.NOT_READY, reason.get());
        }
        say(exchange, "ready");
    }

    void status(Exchange exchange) {
        Optional<String> reason = notReady();
        exchange.send(200, json -> {
            json.writeStartObject();
            json.writeBooleanField("ready", reason.isEmpty());
            json.writeStringField("reason", reason.orElse(null));
            json.writeNumberField("lag", backend.lag());
            json.writeStringField(
                    "time", Instant.ofEpochMilli(System.currentTimeMillis()).toString());
            json.writeBooleanField("demo", demo);
            json.writeBooleanField("tokenForWrites", tokenForWrites);
            json.writeEndObject();
        });
    }

    private static void say(Exchange exchange, String status) {
        exchange.send(200, json -> {
            json.writeStartObject();
            json.writeStringField("status", status);
            json.writeEndObject();
        });
    }
}
