package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Test
    void shouldDrawOnlyForAWatcherAndEraseItself() {
        StringWriter watched = new StringWriter();
        StringWriter piped = new StringWriter();
        try (Progress hidden = new Progress(terminal(piped, false), "Sending", 8);
                Progress shown = new Progress(terminal(watched, true), "Sending", 8)) {
            hidden.stepTo(2);
            shown.stepTo(2);
            await().atMost(PATIENCE).until(() -> watched.toString().contains("25%"));
            shown.step();
            await().atMost(PATIENCE).until(() -> watched.toString().contains("37%"));
        }
        assertThat(watched.toString()).contains("Sending").endsWith("\r\033[K");
        assertThat(piped.toString()).isEmpty();
    }

    private static Terminal terminal(StringWriter screen, boolean watched) {
        PrintWriter writer = new PrintWriter(screen);
        return new Terminal(InputStream.nullInputStream(), writer, writer, Map.of(), false, watched);
    }
}
