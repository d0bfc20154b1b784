package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.report.DashboardFiles;
import io.rankstream.streams.internal.report.WebPage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** The routes that serve files from the jar. */
final class Pages {
    private Pages() {}

    /** {@code ancestors} are the sites that may show the page in a frame. */
    static Route.Action page(WebPage page, List<String> ancestors) {
        String framing = ancestors.isEmpty() ? "'none'" : String.join(" ", ancestors);
        String placeholder = UUID.randomUUID().toString();
        // The page is encoded only once, since a whole audience may ask for it before the JVM has warmed up.
        List<byte[]> parts = Stream.of(page.html(placeholder).split(placeholder, -1))
                .map(part -> part.getBytes(UTF_8))
                .toList();
        return exchange -> {
            String nonce = UUID.randomUUID().toString();
            exchange.response()
                    .getHeaders()
                    .put(
                            "Content-Security-Policy",
                            page.policy(nonce) + "; connect-src 'self'; frame-ancestors " + framing);
            exchange.send(200, "text/html;charset=utf-8", join(parts, nonce.getBytes(UTF_8)));
        };
    }

    static void openApi(Exchange exchange) throws IOException {
        exchange.send(200, Exchange.JSON, ByteBuffer.wrap(OpenApi.text().getBytes(UTF_8)));
    }

    static void asset(Exchange exchange) {
        String name = exchange.segments()[2];
        exchange.sendText(
                name.endsWith(".css") ? "text/css" : "text/javascript",
                DashboardFiles.find("assets/" + name)
                        .orElseThrow(() -> new Refusal(Code.NOT_FOUND, "the dashboard has no such file")));
    }

    private static ByteBuffer join(List<byte[]> parts, byte[] between) {
        int length = between.length * (parts.size() - 1);
        for (byte[] part : parts) {
            length += part.length;
        }
        ByteBuffer whole = ByteBuffer.allocate(length).put(parts.get(0));
        parts.subList(1, parts.size()).forEach(part -> whole.put(between).put(part));
        return whole.flip();
    }
}
