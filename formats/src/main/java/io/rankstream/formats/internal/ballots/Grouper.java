package io.rankstream.formats.internal.ballots;

import io.rankstream.formats.internal.source.DiskFault;
import io.rankstream.formats.internal.source.TemporaryFiles;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Gathers choices that come in any order into ballots, in bounded memory. What does not fit is sorted in runs on disk
 * and merged, and then ballots come out by name rather than in the file's order.
 */
public final class Grouper implements Closeable {
    private static final long DEFAULT_BYTES = 16 << 20;

    private final long mostBytes;
    private final List<Choice> held = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private long bytes;

    public Grouper() {
        this(DEFAULT_BYTES);
    }

    Grouper(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    public void add(Choice choice) {
        held.add(choice);
        bytes += choice.bytes();
        if (bytes > mostBytes) {
            spill();
        }
    }

    /** Gives each ballot's choices, in the file's order. The list is the consumer's to change. */
    public void forEachBallot(Consumer<List<Choice>> consumer) throws IOException {
        if (runs.isEmpty()) {
            Map<List<String>, List<Choice>> ballots = new LinkedHashMap<>();
            for (Choice choice : held) {
                ballots.computeIfAbsent(List.of(choice.poll(), choice.ballot()), key -> new ArrayList<>())
                        .add(choice);
            }
            ballots.values().forEach(consumer);
        } else {
            spill();
            merge(consumer);
        }
    }

    @Override
    public void close() throws IOException {
        for (Run run : runs) {
            run.in.close();
            Files.deleteIfExists(run.file);
        }
    }

    private void spill() {
        held.sort(Choice.BY_BALLOT);
        Path file = TemporaryFiles.create();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            runs.add(new Run(file, held.size()));
            for (Choice choice : held) {
                choice.write(out);
            }
        } catch (IOException e) {
            throw new DiskFault("cannot write the temporary file " + file, e);
        }
        held.clear();
        bytes = 0;
    }

    private void merge(Consumer<List<Choice>> consumer) throws IOException {
        PriorityQueue<Head> heads = new PriorityQueue<>(
                Comparator.comparing(Head::choice, Choice.BY_BALLOT.thenComparingLong(Choice::line)));
        for (Run run : runs) {
            run.offerNext(heads);
        }
        List<Choice> ballot = new ArrayList<>();
        for (Head head = heads.poll(); head != null; head = heads.poll()) {
            if (!ballot.isEmpty() && Choice.BY_BALLOT.compare(ballot.get(0), head.choice()) != 0) {
                consumer.accept(ballot);
                ballot = new ArrayList<>();
            }
            ballot.add(head.choice());
            head.run().offerNext(heads);
        }
        consumer.accept(ballot);
    }

    private record Head(Choice choice, Run run) {}

    private static final class Run {
        private final Path file;
        private final DataInputStream in;
        private int left;

        Run(Path file, int size) throws IOException {
            this.file = file;
            this.in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)));
            this.left = size;
        }

        void offerNext(PriorityQueue<Head> heads) throws IOException {
            if (left-- > 0) {
                heads.add(new Head(Choice.read(in), this));
            }
        }
    }
}
