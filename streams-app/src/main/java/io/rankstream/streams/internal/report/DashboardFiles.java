package io.rankstream.streams.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The pages' files in the jar. */
public final class DashboardFiles {
    private static final Map<String, String> READ = new ConcurrentHashMap<>();

    private DashboardFiles() {}

    /** A file's text, by a name such as {@code assets/live.js}. No name reaches outside the folder. */
    public static Optional<String> find(String name) {
        if (!name.matches("(assets/)?[a-z-]+\\.[a-z]+")) {
            return Optional.empty();
        }
        return Optional.ofNullable(READ.computeIfAbsent(name, DashboardFiles::read));
    }

    private static @Nullable String read(String name) {
        try (InputStream in = DashboardFiles.class.getResourceAsStream("/io/rankstream/streams/web/" + name)) {
            return in == null ? null : new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
