package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.http.catalogue.Catalogue;
import io.rankstream.streams.internal.http.catalogue.PollSummary;
import io.rankstream.streams.internal.http.catalogue.StoredJson;
import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.polls.Definition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Utils;

/** The routes that define, share, close, export and delete a poll. Each answers once this instance's own reads show the change. */
record PollRoutes(Backend backend, Catalogue catalogue, Bodies bodies, PublicAddress address, Semaphore exports) {
    private static final long STEP_MILLIS = 10;

    void definition(Exchange exchange) {
        String poll = poll(exchange);
        send(
                exchange,
                backend.definition(poll)
                        .orElseThrow(() -> new Refusal(Code.NOT_FOUND, "the poll '" + poll + "' has no definition")));
    }

    void define(Exchange exchange) throws IOException {
        String poll = poll(exchange);
        Definition definition;
        try (Upload body =
                bodies.receive(exchange, Definition.MOST_BYTES, "the definition is over the limit of 256 KiB")) {
            definition = Definition.of(Definition.tree(body.open().readAllBytes()));
            backend.define(poll, definition);
        } catch (UserException e) {
            throw new Refusal(Code.BAD_DEFINITION, String.valueOf(e.getMessage()));
        }
        send(exchange, definition);
    }

    void voteLinks(Exchange exchange) throws IOException {
        String poll = poll(exchange);
        OptionalInt voters = bodies.onlyField(exchange, "voters", "{\"voters\": 30}").stream()
                .mapToInt(PollRoutes::voters)
                .findAny();
        List<VoteLink> links = VoteLink.issue(poll, backend.openLinks(poll), voters);
        String server = address.url(exchange);
        exchange.send(200, json -> {
            json.writeStartObject();
            json.writeArrayFieldStart("links");
            for (VoteLink link : links) {
                json.writeString(link.url(server));
            }
            json.writeEndArray();
            json.writeEndObject();
        });
    }

    void export(Exchange exchange) throws IOException {
        String poll = poll(exchange);
        ModelSnapshot newest = catalogue
                .summary(poll)
                .flatMap(PollSummary::newest)
                .flatMap(key -> catalogue.get(Catalogue.View.SNAPSHOT, key))
                .orElseThrow(() -> new Refusal(
                        Code.NOT_FOUND, "the poll '" + poll + "' has no snapshot, and so no ballots that count"))
                .snapshot();
        if (!exports.tryAcquire()) {
            throw new Refusal(Code.TOO_MANY_REQUESTS, "another export is in progress; try again shortly");
        }
        try {
            Backend.Export export = backend.export(newest);
            exchange.response().getHeaders().put("Rankstream-Complete", Boolean.toString(export.complete()));
            exchange.stream("application/x-ndjson", out -> {
                for (Ballot ballot : export.ballots()) {
                    out.write((EventJson.write(new Event(poll, ballot, null)) + "\n").getBytes(UTF_8));
                }
            });
        } catch (FailureException e) {
            throw new Refusal(Code.CONFLICT, String.valueOf(e.getMessage()));
        } finally {
            exports.release();
        }
    }

    void close(Exchange exchange) {
        String poll = poll(exchange);
        backend.closePoll(poll);
        await(
                () -> finalSnapshot(poll).isPresent(),
                "the poll is closed, but its final snapshot has yet to come; ask again");
        exchange.send(
                200,
                Exchange.JSON,
                finalSnapshot(poll)
                        .orElseThrow(() -> new Refusal(Code.NOT_FOUND, "the poll has been deleted"))
                        .utf8());
    }

    void delete(Exchange exchange) {
        String poll = poll(exchange);
        backend.delete(poll);
        exchange.send(204, Exchange.JSON, ByteBuffer.allocate(0));
    }

    private Optional<StoredJson> finalSnapshot(String poll) {
        return catalogue
                .summary(poll)
                .filter(PollSummary::isFinal)
                .flatMap(PollSummary::newest)
                .flatMap(key -> catalogue.get(Catalogue.View.SNAPSHOT, key));
    }

    private String poll(Exchange exchange) {
        String poll = exchange.pollInPath();
        if (!backend.hasStarted()) {
            throw new Refusal(Code.NOT_READY, "the service is still starting; nothing was changed");
        }
        return poll;
    }

    private static int voters(JsonNode value) {
        if (!value.isInt() || value.intValue() < 1 || value.intValue() > VoteLink.MOST_AT_ONCE) {
            throw new Refusal(Code.BAD_REQUEST, "voters must be a whole number from 1 to " + VoteLink.MOST_AT_ONCE);
        }
        return value.intValue();
    }

    private static void send(Exchange exchange, Definition definition) {
        exchange.send(200, Exchange.JSON, ByteBuffer.wrap((definition.json() + "\n").getBytes(UTF_8)));
    }

    private static void await(BooleanSupplier condition, String otherwise) {
        for (long waited = 0; !condition.getAsBoolean(); waited += STEP_MILLIS) {
            if (waited > PollDesk.PATIENCE.toMillis()) {
                throw new Refusal(Code.NO_ANSWER, otherwise);
            }
            Utils.sleep(STEP_MILLIS);
        }
    }
}
