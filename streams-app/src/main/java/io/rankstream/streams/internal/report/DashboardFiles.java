package io.rankstream.streams.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The page, scripts and styles that the live dashboard and the HTML report share. */
public final class DashboardFiles {
    private DashboardFiles() {}

    /** A file's text, by a name such as {@code assets/live.js}. No name reaches outside the folder. */
    public static Optional<String> find(String name) {
        if (!name.matches("(assets/)?[a-z-]+\\.[a-z]+")) {
            return Optional.empty();
        }
        try (InputStream in = DashboardFiles.class.getResourceAsStream("/io/rankstream/streams/web/" + name)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
