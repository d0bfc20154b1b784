package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.report.DashboardFiles;
import io.rankstream.streams.internal.report.WebPage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;

/** The routes that serve files from the jar. */
final class Pages {
    private Pages() {}

    /** {@code ancestors} are the sites that may show the page in a frame. */
    static Route.Action page(WebPage page, List<String> ancestors) {
        String framing = ancestors.isEmpty() ? "'none'" : String.join(" ", ancestors);
        String placeholder = UUID.randomUUID().toString();
        String html = page.html(placeholder);
        return exchange -> {
            String nonce = UUID.randomUUID().toString();
            exchange.response()
                    .getHeaders()
                    .put(
                            "Content-Security-Policy",
                            page.policy(nonce) + "; connect-src 'self'; frame-ancestors " + framing);
            exchange.sendText("text/html", html.replace(placeholder, nonce));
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
}
