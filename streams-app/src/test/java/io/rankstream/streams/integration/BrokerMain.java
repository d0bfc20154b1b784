package io.rankstream.streams.integration;

import io.rankstream.streams.internal.embedded.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A broker in a process of its own, given its folder and port. It ends with the process that started it. */
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] args) throws IOException {
        Logger.getLogger("").setLevel(Level.SEVERE);
        EmbeddedBroker broker = EmbeddedBroker.start(Path.of(args[0]), Integer.parseInt(args[1]), Map.of());
        Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
        System.out.println("Listening on " + broker.address());
        System.in.readAllBytes();
        System.exit(0);
    }
}
