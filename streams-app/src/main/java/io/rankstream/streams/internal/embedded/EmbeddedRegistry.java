package io.rankstream.streams.internal.embedded;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.threads.Background;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A small Confluent-compatible schema registry in this process, on loopback. */
public final class EmbeddedRegistry implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LARGEST_REQUEST = 1 << 20;

    private final HttpServer server;
    private final RegistryRoutes routes;

    private EmbeddedRegistry(HttpServer server, RegistryRoutes routes) {
        this.server = server;
        this.routes = routes;
    }

    /** Serves the schemas in {@code file}, which need not exist yet. Port 0 is any free one. */
    public static EmbeddedRegistry start(Path file, int port) {
        // The JDK's server sends headers and body apart, and would wait 40 ms between them for an acknowledgement.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        RegistryRoutes routes = new RegistryRoutes(new Registry(file));
        try {
            HttpServer server = HttpServer.create(Loopback.address(port), 0);
            EmbeddedRegistry registry = new EmbeddedRegistry(server, routes);
            server.createContext("/", registry::handle);
            server.setExecutor(Background.pool("registry", 8));
            server.start();
            return registry;
        } catch (IOException e) {
            throw Loopback.cannotListen(port, Setting.EMBEDDED_REGISTRY_PORT.key(), e);
        }
    }

    /** The value for {@code schema.registry.url}. */
    public String url() {
        return "http://" + Loopback.HOST + ":" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = 200;
            Object answer;
            try {
                answer = answer(exchange);
            } catch (RegistryError e) {
                status = e.status();
                answer = Map.of("error_code", e.code(), "message", String.valueOf(e.getMessage()));
            }
            // Closing with a body unread would reset the connection before the client had its refusal.
            exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
            byte[] body = JSON.writeValueAsBytes(answer);
            exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Object answer(HttpExchange exchange) throws IOException {
        refuseWebPages(exchange.getRequestHeaders());
        byte[] body = exchange.getRequestBody().readNBytes(LARGEST_REQUEST + 1);
        if (body.length > LARGEST_REQUEST) {
            throw new RegistryError(413, "The request is over the limit of 1 MiB");
        }
        List<String> path = Arrays.stream(exchange.getRequestURI().getRawPath().split("/"))
                .filter(segment -> !segment.isEmpty())
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8))
                .toList();
        try {
            return routes.answer(exchange.getRequestMethod(), path, JSON.readTree(body));
        } catch (JsonProcessingException e) {
            throw new RegistryError(400, "The request is not JSON: " + e.getOriginalMessage());
        } catch (FailureException e) {
            throw new RegistryError(50001, String.valueOf(e.getMessage()));
        }
    }

    /** A page on another site can reach loopback through its visitor's browser, directly or by rebinding its name. */
    private static void refuseWebPages(Headers headers) {
        String host = String.valueOf(headers.getFirst("Host"));
        if (headers.containsKey("Origin") || !host.matches("(?i)(127\\.0\\.0\\.1|localhost)(:\\d+)?")) {
            throw new RegistryError(40301, "The embedded registry serves programs on this machine only");
        }
    }
}
