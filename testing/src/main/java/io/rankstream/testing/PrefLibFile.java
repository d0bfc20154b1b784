package io.rankstream.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** A minimal reader of well-formed PrefLib files, independent of the product's. A ballot ends at its first tie. */
public final class PrefLibFile {
    private static final String NAME = "# ALTERNATIVE NAME ";

    private PrefLibFile() {}

    /** The ballots that are not blank, each made from its items and weight: {@code read(path, Ballot::new)}. */
    public static <T> List<T> read(Path path, BiFunction<List<String>, Long, T> ballot) {
        Map<String, String> names = new HashMap<>();
        List<T> ballots = new ArrayList<>();
        for (String line : lines(path)) {
            int colon = line.indexOf(':');
            if (line.startsWith(NAME)) {
                names.put(
                        line.substring(NAME.length(), colon),
                        line.substring(colon + 1).strip());
            } else if (!line.startsWith("#") && colon > 0) {
                List<String> items = new ArrayList<>();
                for (String id : line.substring(colon + 1).split("\\{", -1)[0].split(",", -1)) {
                    if (!id.isBlank()) {
                        items.add(names.getOrDefault(id.strip(), id.strip()));
                    }
                }
                if (!items.isEmpty()) {
                    ballots.add(ballot.apply(items, Long.parseLong(line.substring(0, colon))));
                }
            }
        }
        return ballots;
    }

    private static List<String> lines(Path path) {
        try {
            return Files.readAllLines(path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
