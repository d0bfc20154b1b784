package io.rankstream.streams.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The dashboard as one file that needs no server: its styles, its scripts and the snapshots are all inside. */
public final class HtmlReport implements Consumer<ModelSnapshot> {
    /** A browser opens a page of this size in a few seconds. */
    private static final long MOST_CHARACTERS = 64L << 20;

    private final long shareOfAPoll;
    private final List<String> finished = new ArrayList<>();
    private final Deque<Window> series = new ArrayDeque<>();
    private long seriesCharacters;
    private long leftOut;

    private record Window(@Nullable String end, String json) {}

    /** For this many polls, which share the room that a page has for earlier windows. */
    public HtmlReport(int polls) {
        this(polls, MOST_CHARACTERS);
    }

    HtmlReport(int polls, long mostCharacters) {
        shareOfAPoll = mostCharacters / Math.max(1, polls);
    }

    /** Takes the next window of the poll that is being added, oldest first. */
    @Override
    public void accept(ModelSnapshot snapshot) {
        series.add(new Window(snapshot.getWindowEnd(), json(snapshot)));
        seriesCharacters += series.getLast().json().length();
        while (seriesCharacters > shareOfAPoll && series.size() > 1) {
            seriesCharacters -= series.removeFirst().json().length();
            leftOut++;
        }
    }

    /** Ends a poll's series at its result. Windows after that have yet to begin, and are left out. */
    public void finishPoll(ModelSnapshot result) {
        String end = result.getWindowEnd();
        series.stream()
                .filter(window -> end != null
                        && window.end() != null
                        && Instant.parse(window.end()).isBefore(Instant.parse(end)))
                .forEach(window -> finished.add(window.json()));
        finished.add(json(result));
        series.clear();
        seriesCharacters = 0;
    }

    /** How many of the oldest windows there was no room for. */
    public long windowsLeftOut() {
        return leftOut;
    }

    /** Replaces the file. */
    public void write(Path file) throws IOException {
        String nonce = UUID.randomUUID().toString();
        String page = WebPage.REPORT.html(
                nonce,
                "<meta http-equiv=\"Content-Security-Policy\" content=\"" + WebPage.REPORT.policy(nonce) + "\">\n");
        int bodyEnd = page.indexOf("</body>");
        try (Writer out = Files.newBufferedWriter(file, UTF_8)) {
            out.write(page.substring(0, bodyEnd));
            out.write("<script id=\"snapshots\" type=\"application/x-ndjson\">\n");
            for (String json : finished) {
                out.append(json).append('\n');
            }
            out.write("</script>\n");
            out.write(page.substring(bodyEnd));
        }
    }

    /** Only a "<" can end the script element early. JSON has that character only inside strings, where it can be escaped. */
    private static String json(ModelSnapshot snapshot) {
        return SnapshotJson.write(snapshot).replace("<", "\\u003c");
    }
}
