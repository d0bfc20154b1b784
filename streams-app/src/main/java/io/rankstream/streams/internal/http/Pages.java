package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.report.DashboardFiles;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The routes that serve files from the jar. */
final class Pages {
    private Pages() {}

    static void dashboard(Exchange exchange) {
        send(exchange, "text/html", "index.html");
    }

    static void openApi(Exchange exchange) throws IOException {
        exchange.send(200, Exchange.JSON, ByteBuffer.wrap(OpenApi.text().getBytes(UTF_8)));
    }

    static void asset(Exchange exchange) {
        String name = exchange.segments()[2];
        send(exchange, name.endsWith(".css") ? "text/css" : "text/javascript", "assets/" + name);
    }

    private static void send(Exchange exchange, String type, String file) {
        String text = DashboardFiles.find(file)
                .orElseThrow(() -> new Refusal(Code.NOT_FOUND, "the dashboard has no such file"));
        exchange.send(200, type + ";charset=utf-8", ByteBuffer.wrap(text.getBytes(UTF_8)));
    }
}
