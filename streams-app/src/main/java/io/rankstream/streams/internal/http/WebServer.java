package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.Route.Access.LINK;
import static io.rankstream.streams.internal.http.Route.Access.OPEN;
import static io.rankstream.streams.internal.http.Route.Access.READ;
import static io.rankstream.streams.internal.http.Route.Access.WRITE;

import io.github.bucket4j.TimeMeter;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.http.catalogue.Catalogue;
import io.rankstream.streams.internal.http.catalogue.Catalogue.View;
import io.rankstream.streams.internal.http.catalogue.PollSummary;
import io.rankstream.streams.internal.report.WebPage;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.state.RuleRecords;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** The HTTP API and the dashboard. */
public final class WebServer implements AutoCloseable {
    private final Listener listener;
    private final Catalogue catalogue;
    private final EventStreams streams;
    private final PublicAddress address;
    private final List<Route> routes;

    WebServer(Settings settings, Backend backend, Path scratchFolder, boolean demo, Capacity capacity) {
        Guard guard = new Guard(settings);
        int mostReaders = settings.get(Setting.HTTP_MAX_READERS);
        listener = new Listener(guard.address(), settings.get(Setting.HTTP_PORT), capacity, mostReaders);
        try {
            catalogue = new Catalogue(scratchFolder);
        } catch (FailureException e) {
            listener.close();
            throw e;
        }
        streams = new EventStreams(catalogue, guard, mostReaders, capacity.backlog());
        Results results = new Results(catalogue, guard);
        Health health = new Health(backend, catalogue, demo, guard.needsToken(WRITE));
        Metrics metrics = new Metrics(health, streams);
        Route.Action history = results.unlessHidden(exchange -> results.windows(exchange, View.SNAPSHOT));
        Route.Action trend = results.unlessHidden(exchange -> results.windows(exchange, View.TREND));
        address = new PublicAddress(settings.get(Setting.HTTP_PUBLIC_URL), listener);
        Bodies bodies = new Bodies(capacity);
        Intake intake = new Intake(backend, bodies);
        PollRoutes polls = new PollRoutes(backend, catalogue, bodies, address, new Semaphore(1));
        BallotRoutes ballots =
                new BallotRoutes(backend, intake, bodies, new VoteLimits(TimeMeter.SYSTEM_NANOTIME), address);
        routes = List.of(
                new Route("POST", "/api/polls/{poll}/rankings", WRITE, intake::post),
                new Route("GET", "/api/polls", READ, results.whenCurrent(results::list)),
                new Route(
                        "GET", "/api/polls/{poll}", READ, results.whenCurrent(results.unlessHidden(results::snapshot))),
                new Route("GET", "/api/polls/{poll}/summary", READ, results.whenCurrent(results::summary)),
                new Route("GET", "/api/polls/{poll}/history", READ, results.whenCurrent(history)),
                new Route("GET", "/api/polls/{poll}/trend", READ, results.whenCurrent(trend)),
                new Route("PUT", "/api/polls/{poll}/definition", WRITE, polls::define),
                new Route("GET", "/api/polls/{poll}/definition", READ, polls::definition),
                new Route("POST", "/api/polls/{poll}/close", WRITE, polls::close),
                new Route("DELETE", "/api/polls/{poll}", WRITE, polls::delete),
                new Route(
                        "GET",
                        "/api/polls/{poll}/ballots",
                        WRITE,
                        results.whenCurrent(results.unlessHidden(polls::export))),
                new Route("POST", "/api/polls/{poll}/vote-links", WRITE, polls::voteLinks),
                new Route("GET", "/api/ballot", LINK, ballots::offer),
                new Route("PUT", "/api/ballot", LINK, ballots::cast),
                new Route("GET", "/api/ballot/qr", LINK, ballots::qrCode),
                new Route("GET", "/api/events", READ, results.whenCurrent(streams::open)),
                new Route("GET", "/api/status", READ, health::status),
                new Route("GET", "/metrics", READ, metrics::scrape),
                new Route("GET", "/healthz", OPEN, health::alive),
                new Route("GET", "/readyz", OPEN, health::ready),
                new Route("GET", "/api/openapi.json", OPEN, Pages::openApi),
                new Route("GET", "/", OPEN, Pages.page(WebPage.DASHBOARD, List.of())),
                new Route("GET", "/vote", OPEN, Pages.page(WebPage.VOTE, List.of())),
                new Route("GET", "/wall", OPEN, Pages.page(WebPage.WALL, List.of())),
                new Route("GET", "/embed", OPEN, Pages.page(WebPage.WALL, settings.get(Setting.HTTP_EMBED_ORIGINS))),
                new Route("GET", "/assets/{file}", OPEN, Pages::asset));
        listener.start(new Router(routes, guard, capacity, metrics::refused), streams::beat);
    }

    /**
     * Starts answering. Reads say that they are not ready until {@link #caughtUp}.
     *
     * @param scratchFolder a folder of its own, which it makes, and empties when it starts and closes
     * @param demo whether the dashboard invites visitors to cast a ballot
     * @throws UserException if the settings would leave it open to other machines
     * @throws FailureException if the port or the folder cannot be had
     */
    public static WebServer bind(Settings settings, Backend backend, Path scratchFolder, boolean demo) {
        return new WebServer(settings, backend, scratchFolder, demo, Capacity.STANDARD);
    }

    /** The URL at which this machine reaches the server, with no slash at the end. */
    public String url() {
        return listener.url();
    }

    /** The URL at which voters reach the server, with no slash at the end. */
    public String publicUrl() {
        return address.url();
    }

    /** Takes the next committed record of the snapshot topic. One thread calls it, and no client can hold it up. */
    public void accept(PublishedSnapshot published) {
        catalogue.accept(published);
        if (published.snapshot() != null) {
            streams.publish(published.key());
        }
    }

    /** Adds a poll that has been defined to the list, or takes a deleted poll off it. Any thread may call this. */
    public void accept(String poll, Optional<RuleRecords.Defined> defined) {
        catalogue.define(poll, defined.map(each -> PollSummary.unvoted(poll, each)));
    }

    /** Says that every record that the topic held at the start has been given. */
    public void caughtUp() {
        catalogue.caughtUp();
    }

    List<Route> routes() {
        return routes;
    }

    /** Gives requests in progress a few seconds to finish, so close it before the producer that they wait on. */
    @Override
    public void close() {
        streams.endAll();
        try (catalogue) {
            listener.close();
        }
    }
}
