package io.rankstream.streams.internal.http;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.links.BallotPaper;
import io.rankstream.streams.internal.links.QrImage;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.links.Voting;
import io.rankstream.streams.internal.text.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jetty.server.Request;

/** The routes for the holder of a vote link. The link comes in a header, so that no log of URLs has it. */
record BallotRoutes(Backend backend, Intake intake, Bodies bodies, VoteLimits limits, PublicAddress address) {
    private static final String LINK = "Rankstream-Link";
    private static final String BROWSER = "Rankstream-Browser";
    private static final String EXAMPLE = "{\"items\": [\"a\", \"b\"]}";

    void offer(Exchange exchange) {
        VoteLink link = link(exchange);
        String voter = admit(exchange, link);
        Voting voting = current(link);
        BallotPaper paper = paper(link, voting, voter);
        exchange.send(200, json -> {
            json.writeStartObject();
            json.writeStringField(
                    "title", Objects.toString(voting.rules().definition().title(), link.poll()));
            json.writeBooleanField("closed", voting.isClosed());
            json.writeBooleanField("personal", link.isPersonal());
            json.writeFieldName("items");
            write(paper.items(), json);
            json.writeArrayFieldStart("pairs");
            for (List<String> pair : paper.pairs()) {
                write(pair, json);
            }
            json.writeEndArray();
            json.writeEndObject();
        });
    }

    void cast(Exchange exchange) throws IOException {
        VoteLink link = link(exchange);
        String voter = admit(exchange, link);
        JsonNode items = bodies.onlyField(exchange, "items", EXAMPLE)
                .orElseThrow(() -> new Refusal(Code.BAD_REQUEST, "the body must give the items, as in " + EXAMPLE));
        try (JsonParser event = Json.FACTORY.createParser("{\"items\":" + items + "}")) {
            event.nextToken();
            Ballot ballot = EventJson.read(event, link.poll()).ballot();
            // The body may have been slow to come, and the poll deleted meanwhile.
            intake.store(
                    link.poll(),
                    () -> paper(link, known(link).orElseThrow(BallotRoutes::badLink), voter)
                            .cast(ballot));
        } catch (BadEventException e) {
            throw new Refusal(Code.BAD_EVENT, e.getMessage() + "; nothing was stored");
        }
        exchange.send(204, Exchange.JSON, ByteBuffer.allocate(0));
    }

    void qrCode(Exchange exchange) {
        VoteLink link = link(exchange);
        verified(exchange, link);
        limits.admit(
                link, "code " + Request.getRemoteAddr(exchange.request()), Request.getRemoteAddr(exchange.request()));
        exchange.sendText("image/svg+xml", new QrImage(link.url(address.url(exchange))).svg());
    }

    private VoteLink link(Exchange exchange) {
        VoteLink link = exchange.header(LINK).flatMap(VoteLink::parse).orElseThrow(BallotRoutes::badLink);
        if (!backend.hasStarted()) {
            throw new Refusal(Code.NOT_READY, "the service is still starting; nothing was stored");
        }
        return link;
    }

    /** Checks the link and the limits on its use, and returns the voter that its holder counts as. */
    private String admit(Exchange exchange, VoteLink link) {
        Signer signer = verified(exchange, link).signer();
        String browser = exchange.header(BROWSER).orElse("");
        if (!link.isPersonal() && !browser.matches("[\\w-]{16,64}")) {
            throw new Refusal(
                    Code.BAD_REQUEST,
                    "the link for everybody needs the header " + BROWSER
                            + ", with 16 to 64 random letters and digits that the voter keeps");
        }
        String voter = link.voter(signer, browser);
        limits.admit(link, voter, Request.getRemoteAddr(exchange.request()));
        return voter;
    }

    /** Asks Kafka only about a link that this instance does not know, since another instance may just have made it. */
    private Voting verified(Exchange exchange, VoteLink link) {
        return known(link).orElseGet(() -> {
            limits.admitUnknown(Request.getRemoteAddr(exchange.request()));
            return current(link);
        });
    }

    private Voting current(VoteLink link) {
        backend.catchUp(link.poll());
        return known(link).orElseThrow(BallotRoutes::badLink);
    }

    private Optional<Voting> known(VoteLink link) {
        return backend.knownVoting(link.poll()).filter(voting -> link.isSignedBy(voting.signer()));
    }

    /** The poll may have been defined again since its links were made. */
    private static BallotPaper paper(VoteLink link, Voting voting, String voter) {
        Voting.obstacle(voting.rules()).ifPresent(cause -> {
            throw new Refusal(Code.CONFLICT, cause);
        });
        return new BallotPaper(link.poll(), voting, voter);
    }

    private static void write(List<String> names, JsonGenerator json) throws IOException {
        json.writeArray(names.toArray(String[]::new), 0, names.size());
    }

    /** The refusal is the same for every cause, so that guessing at links does not reveal which polls exist. */
    private static Refusal badLink() {
        return new Refusal(
                Code.BAD_LINK,
                "the vote link in the header " + LINK + " is missing or wrong, or its poll has been deleted");
    }
}
