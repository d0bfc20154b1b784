package io.rankstream.formats.internal.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Room on disk for what does not fit in memory. */
public final class TemporaryFiles {
    private TemporaryFiles() {}

    /** An empty file that only this user can read. The caller deletes it; after Ctrl-C the JVM does. */
    public static Path create() {
        try {
            Path path = Files.createTempFile("rankstream-", ".tmp");
            path.toFile().deleteOnExit();
            return path;
        } catch (IOException e) {
            throw new DiskFault("cannot make a temporary file", e);
        }
    }
}
