package io.rankstream.benchmarks.studies;

import io.rankstream.estimator.Ballot;
import io.rankstream.formats.internal.BallotFiles;
import io.rankstream.formats.internal.ReadOptions;
import io.rankstream.streams.internal.faults.UserException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The real data that the studies and the timings read, with the product's own readers. */
public record DataFolder(Path root) {
    /** The ballots of a file, by its path in the folder. */
    public List<Ballot> ballots(String file) {
        return read(List.of(root.resolve(file))).values().stream()
                .flatMap(List::stream)
                .toList();
    }

    /** Each topic's lists, one for each system in {@code search/runs}. */
    public SortedMap<String, List<Ballot>> searchRuns() throws IOException {
        Path runs = root.resolve("search/runs");
        if (!Files.isDirectory(runs)) {
            throw new UserException(runs + ": there is no such folder");
        }
        try (Stream<Path> files = Files.list(runs)) {
            return read(files.sorted().toList());
        }
    }

    /** Each topic's relevant documents, from lines of topic, iteration, document and grade. */
    Map<String, Set<String>> relevantDocuments() throws IOException {
        Path file = root.resolve("search/qrels.txt");
        Map<String, Set<String>> relevant = new HashMap<>();
        int number = 0;
        for (String line : Files.readAllLines(file)) {
            number++;
            String[] fields = line.strip().split("\\s+", -1);
            if (fields.length == 4 && fields[3].matches("-?\\d{1,9}")) {
                if (Integer.parseInt(fields[3]) > 0) {
                    relevant.computeIfAbsent(fields[0], topic -> new HashSet<>())
                            .add(fields[2]);
                }
            } else if (!line.isBlank()) {
                throw new UserException(file + ", line " + number + ": expected topic, iteration, document and grade");
            }
        }
        return relevant;
    }

    private static SortedMap<String, List<Ballot>> read(List<Path> files) {
        SortedMap<String, List<Ballot>> polls = new TreeMap<>();
        List<String> names = files.stream().map(Path::toString).toList();
        try (BallotFiles inputs = new BallotFiles(names, InputStream.nullInputStream(), ReadOptions.DEFAULTS)) {
            inputs.read(
                    event -> polls.computeIfAbsent(event.poll(), poll -> new ArrayList<>())
                            .add(event.ballot()),
                    note -> {});
        }
        if (polls.isEmpty()) {
            throw new UserException("there are no ballots in " + (names.isEmpty() ? "search/runs" : names.get(0)));
        }
        return polls;
    }
}
