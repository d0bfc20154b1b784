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
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** A minimal reader of well-formed PrefLib files, independent of the product's.  */
public final class PrefLibFile {
    private static final String NAME = "# ALTERNATIVE NAME ";

    private static final Pattern ID = Pattern.compile("\\d+");
    private static final Pattern GROUP = Pattern.compile("\\{[^}]+}|\\d+");

    private PrefLibFile() {}

    /** The ballots that are not blank once they end at their first tie: {@code read(path, Ballot::new)}. */
    public static <T> List<T> read(Path path, BiFunction<List<String>, Long, T> ballot) {
        return parse(
                path,
                text -> text.split("\\{", -1)[0],
                (groups, weight) ->
                        ballot.apply(groups.stream().map(group -> group.get(0)).toList(), weight));
    }

    /** The ballots that are not blank, as groups of tied items: {@code readWithTies(path, Ballot::ofGroups)}. */
    public static <T> List<T> readWithTies(Path path, BiFunction<List<List<String>>, Long, T> ballot) {
        return parse(path, text -> text, ballot);
    }

    private static <T> List<T> parse(
            Path path, UnaryOperator<String> part, BiFunction<List<List<String>>, Long, T> ballot) {
        Map<String, String> names = new HashMap<>();
        List<T> ballots = new ArrayList<>();
        for (String line : lines(path)) {
            int colon = line.indexOf(':');
            if (line.startsWith(NAME)) {
                names.put(
                        line.substring(NAME.length(), colon),
                        line.substring(colon + 1).strip());
            } else if (!line.startsWith("#") && colon > 0) {
                List<List<String>> groups = GROUP.matcher(part.apply(line.substring(colon + 1)))
                        .results()
                        .map(group -> ID.matcher(group.group())
                                .results()
                                .map(id -> names.getOrDefault(id.group(), id.group()))
                                .toList())
                        .toList();
                if (!groups.isEmpty()) {
                    ballots.add(ballot.apply(groups, Long.parseLong(line.substring(0, colon))));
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
