package io.rankstream.benchmarks.stream;

import io.rankstream.streams.internal.embedded.EmbeddedBroker;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A broker and a registry in a process of their own. It prints their addresses, and ends when its input does. */
public final class Servers {
    private Servers() {}

    /** Takes a folder. */
    public static void main(String[] args) throws IOException {
        Logger.getLogger("").setLevel(Level.OFF);
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(Path.of(args[0], "schemas.json"), 0)) {
            String broker =
                    EmbeddedBroker.start(Path.of(args[0], "kafka"), 0, Map.of()).address();
            System.out.println(broker + " " + registry.url());
            System.in.readAllBytes();
        }
        // Its logs are about to be deleted, so there is no call to wait for them to reach the disk.
        Runtime.getRuntime().halt(0);
    }
}
