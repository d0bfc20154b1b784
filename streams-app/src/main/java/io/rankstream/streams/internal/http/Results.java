package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.http.catalogue.Catalogue;
import io.rankstream.streams.internal.http.catalogue.Catalogue.View;
import io.rankstream.streams.internal.http.catalogue.PollSummary;
import io.rankstream.streams.internal.http.catalogue.StoredJson;
import io.rankstream.streams.internal.report.CsvExport;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The routes that read polls and their snapshots. */
final class Results {
    static final String CATCHING_UP = "the snapshots published before this start are still being read";
    static final Comparator<PollSummary> RECENT_FIRST =
            Comparator.comparing(PollSummary::publishedAt).reversed();

    private final Catalogue catalogue;
    private final Guard guard;

    Results(Catalogue catalogue, Guard guard) {
        this.catalogue = catalogue;
        this.guard = guard;
    }

    /** Wraps an action so that it is refused until the snapshot topic has been read. */
    Route.Action whenCurrent(Route.Action action) {
        return exchange -> {
            if (!catalogue.isCurrent()) {
                throw new Refusal(Code.NOT_READY, CATCHING_UP);
            }
            action.answer(exchange);
        };
    }

    /** Wraps an action on one poll so that it is refused while that poll's results are hidden from the request. */
    Route.Action unlessHidden(Route.Action action) {
        return exchange -> {
            String poll = exchange.pollInPath();
            if (catalogue.isHidden(poll) && !guard.hasToken(exchange)) {
                throw new Refusal(
                        Code.RESULTS_HIDDEN,
                        "the results of '" + poll + "' are hidden until it closes, from all but the http.token");
            }
            action.answer(exchange);
        };
    }

    void summary(Exchange exchange) {
        exchange.send(200, view(exchange).apply(poll(exchange))::writeTo);
    }

    void list(Exchange exchange) {
        int offset = exchange.number("offset", 0, Integer.MAX_VALUE, 0);
        int limit = exchange.number("limit", 1, 1_000, 100);
        String wanted = Normalizer.normalize(exchange.query("q").orElse("").strip(), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT);
        boolean drifted = exchange.flag("drift");
        UnaryOperator<PollSummary> view = view(exchange);
        Supplier<Stream<PollSummary>> found = () -> catalogue
                .polls()
                .map(view)
                .filter(poll -> !drifted || poll.drift() != null)
                .filter(poll ->
                        wanted.isEmpty() || poll.poll().toLowerCase(Locale.ROOT).contains(wanted));
        List<PollSummary> page = sorted(found.get(), exchange.query("sort").orElse(drifted ? "drift" : "name"))
                .skip(offset)
                .limit(limit)
                .toList();
        if (exchange.wantsCsv()) {
            exchange.sendText(Exchange.CSV, PollListCsv.of(page));
            return;
        }
        // Every open dashboard asks for its page every few seconds, so the usual case visits no other poll.
        long total =
                wanted.isEmpty() && !drifted ? catalogue.size() : found.get().count();
        exchange.send(200, json -> {
            json.writeStartObject();
            json.writeArrayFieldStart("polls");
            for (PollSummary poll : page) {
                poll.writeTo(json);
            }
            json.writeEndArray();
            json.writeNumberField("total", total);
            json.writeNumberField("offset", offset);
            json.writeNumberField("limit", limit);
            json.writeEndObject();
        });
    }

    void snapshot(Exchange exchange) {
        SnapshotKey newest = poll(exchange).newest().orElseThrow(() -> noSnapshot(exchange.pollInPath()));
        SnapshotKey key = exchange.time("windowEnd")
                .map(end -> new SnapshotKey(newest.poll(), end))
                .orElse(newest);
        StoredJson snapshot = catalogue
                .get(View.SNAPSHOT, key)
                .orElseThrow(() -> new Refusal(
                        Code.NOT_FOUND,
                        "the poll '" + key.poll() + "' keeps no window that ends at " + key.windowEnd()));
        exchange.response()
                .getHeaders()
                .put("Rankstream-Published-At", snapshot.publishedAt().toString());
        if (exchange.wantsCsv()) {
            StringWriter csv = new StringWriter();
            new CsvExport(csv).accept(snapshot.snapshot());
            exchange.sendText(Exchange.CSV, csv.toString());
        } else {
            exchange.send(200, Exchange.JSON, snapshot.utf8());
        }
    }

    /** Holds one window in memory at a time. */
    void windows(Exchange exchange, View view) throws IOException {
        int limit = exchange.number("limit", 1, Integer.MAX_VALUE, Integer.MAX_VALUE);
        List<SnapshotKey> keys = catalogue.windows(poll(exchange).poll());
        Stream<StoredJson> windows =
                keys.stream().skip(Math.max(0, keys.size() - limit)).flatMap(key -> catalogue.get(view, key).stream());
        if (view == View.SNAPSHOT && exchange.wantsCsv()) {
            exchange.stream(Exchange.CSV + ";charset=utf-8", out -> writeCsv(windows, out));
        } else {
            exchange.stream(Exchange.JSON, out -> writeArray(windows.iterator(), out));
        }
    }

    private static void writeArray(Iterator<StoredJson> windows, OutputStream out) throws IOException {
        WritableByteChannel channel = Channels.newChannel(out);
        out.write('[');
        while (windows.hasNext()) {
            channel.write(windows.next().utf8());
            if (windows.hasNext()) {
                out.write(',');
            }
        }
        out.write(']');
    }

    private static void writeCsv(Stream<StoredJson> windows, OutputStream out) throws IOException {
        Writer text = new OutputStreamWriter(out, UTF_8);
        try {
            windows.map(StoredJson::snapshot).forEach(new CsvExport(text));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        text.flush();
    }

    /** What a request may see of a poll. */
    private UnaryOperator<PollSummary> view(Exchange exchange) {
        return guard.hasToken(exchange) ? poll -> poll : PollSummary::withoutHiddenResults;
    }

    private static Stream<PollSummary> sorted(Stream<PollSummary> byName, String order) {
        return switch (order) {
            case "name" -> byName;
            case "recent" -> byName.sorted(RECENT_FIRST);
            case "drift" -> byName.sorted(PollSummary.LARGEST_DRIFT_FIRST);
            default -> throw new Refusal(Code.BAD_REQUEST, "sort must be name, recent or drift");
        };
    }

    private PollSummary poll(Exchange exchange) {
        String poll = exchange.pollInPath();
        return catalogue.summary(poll).orElseThrow(() -> noSnapshot(poll));
    }

    private static Refusal noSnapshot(String poll) {
        return new Refusal(Code.NOT_FOUND, "the poll '" + poll + "' has no snapshot yet");
    }
}
