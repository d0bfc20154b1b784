package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.desk.PollException;
import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.http.Route.Access;
import io.rankstream.streams.internal.text.Controls;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each request past the guard to its route, and answers every fault as JSON. */
final class Router extends Handler.Abstract {
    private static final Logger LOGGER = LoggerFactory.getLogger(Router.class);
    private static final HttpFields COMMON_HEADERS = HttpFields.build()
            .put("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
            .put("Cross-Origin-Resource-Policy", "same-origin")
            .put("X-Content-Type-Options", "nosniff")
            .put("Referrer-Policy", "same-origin")
            .put("Cache-Control", "no-store")
            .asImmutable();

    private final List<Route> routes;
    private final Guard guard;
    private final Consumer<Code> refused;
    private final Capacity capacity;
    private final Map<Access, Semaphore> slotsByAccess = new EnumMap<>(Access.class);

    Router(List<Route> routes, Guard guard, Capacity capacity, Consumer<Code> refused) {
        this.routes = routes;
        this.guard = guard;
        this.refused = refused;
        this.capacity = capacity;
        Stream.of(Access.READ, Access.WRITE)
                .forEach(access -> slotsByAccess.put(access, new Semaphore(capacity.requests())));
    }

    @Override
    public boolean handle(Request request, Response response, Callback done) {
        Exchange exchange = new Exchange(request, response, done, capacity);
        COMMON_HEADERS.forEach(response.getHeaders()::put);
        try {
            guard.checkHost(exchange);
            Route route = find(exchange);
            guard.admit(exchange, route.access());
            run(route, exchange);
        } catch (Refusal refusal) {
            refuse(exchange, refusal.code().status(), refusal);
        } catch (PollException fault) {
            Refusal refusal = Refusal.of(fault);
            refuse(exchange, refusal.code().status(), refusal);
        } catch (InterruptException stopping) {
            // With the flag set, the answer could not be written.
            Thread.interrupted();
            refuse(
                    exchange,
                    Code.NO_ANSWER.status(),
                    new Refusal(
                            Code.NO_ANSWER,
                            "this instance is stopping, and the request may yet be carried out; ask again"));
        } catch (IOException clientGone) {
            done.failed(clientGone);
        } catch (RuntimeException e) {
            LOGGER.error("Could not answer {}", Controls.escape(request.getMethod() + " " + request.getHttpURI()), e);
            refuse(exchange, 500, new Refusal(Code.INTERNAL, "the server failed; its log says why"));
        }
        return true;
    }

    /** Whether a request is for a route of vote links, whose paths have no parameters. */
    boolean isByLink(Request request) {
        return routes.stream()
                .anyMatch(route -> route.access() == Access.LINK
                        && route.template().equals(request.getHttpURI().getPath()));
    }

    /** Answers what Jetty turns away before it reaches a route. */
    boolean handleError(Request request, Response response, Callback done) {
        int status = response.getStatus();
        Object cause = request.getAttribute(ErrorHandler.ERROR_MESSAGE);
        Code code = switch (status) {
            case 413, 414, 431 -> Code.TOO_LARGE;
            case 429 -> Code.TOO_MANY_REQUESTS;
            case 500 -> Code.INTERNAL;
            case 503 -> Code.NOT_READY;
            default -> Code.BAD_REQUEST;
        };
        Object reason = cause == null || code == Code.INTERNAL ? HttpStatus.getMessage(status) : cause;
        COMMON_HEADERS.forEach(response.getHeaders()::put);
        refuse(
                new Exchange(request, response, done, capacity),
                status,
                new Refusal(code, "the request failed: " + reason));
        return true;
    }

    private Route find(Exchange exchange) {
        String[] segments = exchange.segments();
        List<Route> atPath =
                routes.stream().filter(route -> route.matches(segments)).toList();
        if (atPath.isEmpty()) {
            throw new Refusal(
                    Code.NOT_FOUND,
                    "there is no such route; /api/openapi.json lists them, and a slash in a poll's name is written %2F");
        }
        String method = exchange.request().getMethod().replaceFirst("^HEAD$", "GET");
        for (Route route : atPath) {
            if (route.method().equals(method)) {
                return route;
            }
        }
        String allowed = atPath.stream().map(Route::method).collect(Collectors.joining(", "));
        exchange.response().getHeaders().put(HttpHeader.ALLOW, allowed);
        throw new Refusal(Code.METHOD_NOT_ALLOWED, "this route takes " + allowed + ", not " + method);
    }

    private void run(Route route, Exchange exchange) throws IOException {
        Semaphore slots = slotsByAccess.get(route.access());
        if (slots == null) {
            route.action().answer(exchange);
            return;
        }
        if (!slots.tryAcquire()) {
            throw new Refusal(
                    Code.TOO_MANY_REQUESTS,
                    "the limit of " + capacity.requests() + " requests at once is reached; try again shortly");
        }
        try {
            route.action().answer(exchange);
        } finally {
            slots.release();
        }
    }

    private void refuse(Exchange exchange, int status, Refusal refusal) {
        refused.accept(refusal.code());
        if (exchange.response().isCommitted()) {
            exchange.done().failed(refusal);
            return;
        }
        if (refusal.code() == Code.UNAUTHORIZED) {
            exchange.response().getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
        } else if (refusal.code() == Code.TOO_MANY_REQUESTS || refusal.code() == Code.NOT_READY) {
            exchange.response().getHeaders().put(HttpHeader.RETRY_AFTER, "1");
        }
        exchange.send(status, refusal.body());
    }
}
