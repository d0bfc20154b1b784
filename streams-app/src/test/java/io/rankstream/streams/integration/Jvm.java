package io.rankstream.streams.integration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** How the tests start Java. They do so about a hundred times, so it is set up to start with little work. */
final class Jvm {
    private Jvm() {}

    /** The command up to its class path, of which {@code first} is the first entry. */
    static List<String> command(Path first, Path temporaryFolder) {
        List<String> command = plain(temporaryFolder);
        if (first.toAbsolutePath().equals(Child.JAR.toAbsolutePath())) {
            command.addAll(List.of("-XX:SharedArchiveFile=" + archive(), "-Xlog:cds*=off"));
        }
        return command;
    }

    private static List<String> plain(Path temporaryFolder) {
        return new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                // A killed process leaves its native libraries there.
                "-Djava.io.tmpdir=" + temporaryFolder));
    }

    /** The classes that {@code serve} loads, already parsed and verified. Java does without an archive that does not suit. */
    private static Path archive() {
        Path archive = Path.of("target", "it", "classes.jsa").toAbsolutePath();
        String version = Runtime.version() + "-" + Child.JAR.toFile().lastModified();
        Once.unless(archive.resolveSibling("archived-" + version), () -> {
            Path folder = TestCluster.folder("archive");
            List<String> command = plain(folder);
            command.addAll(List.of(
                    "-XX:ArchiveClassesAtExit=" + archive,
                    "-jar",
                    Child.JAR.toAbsolutePath().toString()));
            command.addAll(List.of("serve", "--set=data.dir=" + folder.resolve("data")));
            command.addAll(Child.FREE_PORTS);
            try (Child serve = Child.of(command.toArray(String[]::new))) {
                serve.awaitOutput("Ready");
                serve.stop();
            }
        });
        return archive;
    }
}
