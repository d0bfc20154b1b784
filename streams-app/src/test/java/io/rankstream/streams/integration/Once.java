package io.rankstream.streams.integration;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Costly work that the test processes share, though several of them run at once. */
final class Once {
    /** A file's lock keeps out other processes, but not the other threads of this one. */
    private static final Map<Path, Object> MONITORS = new ConcurrentHashMap<>();

    interface Work {
        void run() throws IOException;
    }

    private Once() {}

    /** Does the work unless the file {@code done} exists, and creates that file once the work has succeeded. */
    static void unless(Path done, Work work) {
        Path lock = done.resolveSibling(done.getFileName() + ".lock");
        synchronized (MONITORS.computeIfAbsent(done, key -> new Object())) {
            try {
                Files.createDirectories(done.getParent());
                // Closing the file releases the lock.
                try (FileChannel file = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    file.lock();
                    if (Files.notExists(done)) {
                        work.run();
                        Files.createFile(done);
                    }
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
