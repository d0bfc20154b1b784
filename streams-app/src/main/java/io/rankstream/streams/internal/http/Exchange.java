package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.text.Json;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpHeaderValue;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** A request and its answer. What it reads from the request is checked, and a fault there is a {@link Refusal}. */
record Exchange(Request request, Response response, Callback done, Capacity capacity) {
    static final String JSON = "application/json";
    static final String CSV = "text/csv";

    /** The path's segments as they were sent, so that an encoded slash stays inside its own. */
    String[] segments() {
        String path = request.getHttpURI().getPath();
        return (path == null ? "" : path).split("/", -1);
    }

    /** The poll in {@code /api/polls/{poll}}. */
    String pollInPath() {
        return poll(percentDecoded(segments()[3]));
    }

    Optional<String> pollInQuery() {
        return query("poll").map(Exchange::poll);
    }

    Optional<String> header(String name) {
        return Optional.ofNullable(request.getHeaders().get(name));
    }

    Optional<String> query(String name) {
        String query = request.getHttpURI().getQuery();
        for (String pair : (query == null ? "" : query).split("&", -1)) {
            if (pair.startsWith(name + "=")) {
                return Optional.of(
                        percentDecoded(pair.substring(name.length() + 1).replace('+', ' ')));
            }
        }
        return Optional.empty();
    }

    int number(String name, int least, int most, int otherwise) {
        String text = query(name).orElse(Integer.toString(otherwise));
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
            throw new Refusal(Code.BAD_REQUEST, name + " must be a whole number from " + least + " to " + most);
        }
        return Integer.parseInt(text);
    }

    boolean flag(String name) {
        String text = query(name).orElse("false");
        if (!text.matches("true|false")) {
            throw new Refusal(Code.BAD_REQUEST, name + " must be true or false");
        }
        return text.equals("true");
    }

    /** Whether the request would rather have CSV than JSON. */
    boolean wantsCsv() {
        return request.getHeaders().getQualityCSV(HttpHeader.ACCEPT).stream()
                .map(type -> type.replaceFirst("\\s*;.*", "").toLowerCase(Locale.ROOT))
                .filter(type -> type.equals(CSV) || type.equals(JSON))
                .findFirst()
                .equals(Optional.of(CSV));
    }

    Optional<Instant> time(String name) {
        try {
            return query(name)
                    .map(text -> Instant.ofEpochMilli(Instant.parse(text).toEpochMilli()));
        } catch (DateTimeException | ArithmeticException e) {
            throw new Refusal(Code.BAD_REQUEST, name + " must be an ISO-8601 time, such as 2026-03-01T12:00:00Z");
        }
    }

    void send(int status, Json.Content content) {
        send(status, JSON, ByteBuffer.wrap((Json.text(content) + "\n").getBytes(UTF_8)));
    }

    /** Writes a body that is too long to hold. */
    @FunctionalInterface
    interface Streamed {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Answers 200 with a body that is sent as it is written. */
    void stream(String type, Streamed body) throws IOException {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
        // Closed only on success, so that a client never takes part of the body for all of it.
        OutputStream out = new BufferedOutputStream(Content.Sink.asOutputStream(response), 32 << 10);
        body.writeTo(out);
        out.close();
        done.succeeded();
    }

    /** Answers 200 with text of this type. */
    void sendText(String type, String text) {
        send(200, type + ";charset=utf-8", ByteBuffer.wrap(text.getBytes(UTF_8)));
    }

    void send(int status, String type, ByteBuffer body) {
        response.setStatus(status);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
        if (request.consumeAvailable() && request.getConnectionMetaData().isPersistent()) {
            response.write(true, body, done);
        } else {
            // The connection ends here, and unless told so the client would keep it for its next request.
            response.getHeaders().put(HttpHeader.CONNECTION, HttpHeaderValue.CLOSE);
            response.write(true, body, UnreadBodyDrain.before(done, request, capacity.keepAlive()));
        }
    }

    private static String poll(String name) {
        try {
            return Names.poll(name);
        } catch (IllegalArgumentException e) {
            throw new Refusal(Code.BAD_REQUEST, String.valueOf(e.getMessage()));
        }
    }

    /** Unlike URLDecoder this keeps a plus, and refuses bad UTF-8, which would merge the names of two polls. */
    private static String percentDecoded(String text) {
        byte[] sent = text.getBytes(UTF_8);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(sent.length);
        try {
            for (int i = 0; i < sent.length; i += sent[i] == '%' ? 3 : 1) {
                bytes.write(sent[i] == '%' ? HexFormat.fromHexDigits(new String(sent, i + 1, 2, UTF_8)) : sent[i]);
            }
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(bytes.toByteArray()))
                    .toString();
        } catch (CharacterCodingException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new Refusal(Code.BAD_REQUEST, "the URL is not percent-encoded UTF-8; write a percent sign as %25");
        }
    }
}
