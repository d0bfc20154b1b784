package io.rankstream.streams.integration;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One machine of a test cluster: a Java process with a disk, a clock and a place in the {@link Network} of its own.
 * The disk is a tmpfs in a private mount namespace, so it can really fill up. It outlives the process.
 */
final class Machine implements AutoCloseable {
    private static final String CAPACITY = "8g";

    final String name;
    /** Where the process sees its disk. */
    final Path disk;

    private final Path hosts;
    private final Path clock;
    /** Keeps the mount namespace alive. */
    private final Child holder;

    private volatile Child process;
    private Path jar;
    private String[] words;

    Machine(String name, Network network) throws IOException {
        this.name = name;
        hosts = network.join(name);
        Path folder = TestCluster.folder(name);
        disk = Files.createDirectory(folder.resolve("disk"));
        clock = folder.resolve("clock");
        String mount = "mount -t tmpfs -o size=" + CAPACITY + " none \"$0\" && echo mounted && cat";
        holder = Child.of(Prerequisites.program("unshare").toString(), "-Urm", "sh", "-c", mount, disk.toString());
        Prerequisites.require(holder.awaitOutput(".+\n").contains("mounted"), "user namespaces: " + holder.output());
    }

    Child process() {
        return process;
    }

    /** Starts a main class of the jar or of the tests. */
    void start(Path jar, String... mainAndArguments) {
        this.jar = jar;
        this.words = mainAndArguments;
        launch(List.of());
    }

    /** Starts the same program again, by the right clock. Nothing happens if it is still running. */
    void revive() {
        if (!process.isAlive()) {
            launch(List.of());
        }
    }

    /** Stops the program in good order, and starts it with a wall clock that is wrong by this much. */
    void restartWithClock(Duration offset) {
        process.stop();
        setClock(offset);
        launch(List.of(
                "env",
                "LD_PRELOAD=" + libfaketime(),
                "FAKETIME_TIMESTAMP_FILE=" + clock,
                "FAKETIME_CACHE_DURATION=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0"));
    }

    /** Steps the clock of a program that was started with a wrong one. */
    void setClock(Duration offset) {
        try {
            Path next = Files.writeString(clock.resolveSibling("next"), "%+d%n".formatted(offset.toSeconds()));
            Files.move(next, clock, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Shrinks the disk to a little more than it holds, and keeps filling whatever is free. Returns the repair. */
    Runnable fillDisk() {
        Child filler = shell("mount -o remount,size=$(($(df --output=used . | tail -1) + 65536))k ."
                + " && while [ -d /proc/$PPID ]; do LC_ALL=C cat /dev/zero >> filler; sleep 0.02; done");
        filler.awaitOutput("No space left");
        return () -> {
            filler.close();
            shell("rm filler && mount -o remount,size=" + CAPACITY + " .").awaitSuccess();
            revive();
        };
    }

    void eraseDisk() {
        shell("rm -r ./*").awaitSuccess();
    }

    @Override
    public void close() {
        if (process != null) {
            process.close();
        }
        holder.close();
    }

    private void launch(List<String> wrapper) {
        List<Path> classPath = List.of(jar, Child.TEST_CLASSES);
        process = Child.main(name, enter(wrapper), classPath, List.of("-Djdk.net.hosts.file=" + hosts), words);
    }

    private Child shell(String script) {
        List<String> command = enter(List.of("sh", "-c", "cd \"$0\" && " + script, disk.toString()));
        return Child.of(command.toArray(String[]::new));
    }

    private List<String> enter(List<String> command) {
        Stream<String> nsenter =
                Stream.of("nsenter", "--user", "--mount", "--preserve-credentials", "-t", "" + holder.pid());
        return Stream.concat(nsenter, command.stream()).toList();
    }

    private static Path libfaketime() {
        try (Stream<Path> found =
                Files.find(Path.of("/usr/lib"), 3, (path, kind) -> path.endsWith("libfaketime.so.1"))) {
            Optional<Path> library = found.findAny();
            Prerequisites.require(library.isPresent(), "libfaketime");
            return library.orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
