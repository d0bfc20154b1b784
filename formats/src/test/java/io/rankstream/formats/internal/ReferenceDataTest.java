package io.rankstream.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Counts;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real files, read with no flags. */
class ReferenceDataTest {
    private static final Pattern TOTALS = Pattern.compile(": ([\\d,]+) ballots; ([\\d,]+) blank");

    @ParameterizedTest
    @ValueSource(strings = {"elections", "preflib", "preflib-legacy", "synthetic", "abif", "blt"})
    void shouldReadAsManyBallotsAsEachFileHolds(String folder) throws IOException {
        for (Path file : files(folder)) {
            Reading reading = Reading.of(List.of(file));
            assertThat(reading.only().ballots() + reading.blank())
                    .as("%s", file)
                    .isEqualTo(stated(file, folder));
            assertThat(reading.said()).noneMatch(line -> line.startsWith("warning: " + file));
        }
    }

    /** The first three are in the data's README. The others were counted with Python's csv and zipfile modules. */
    @ParameterizedTest
    @CsvSource({
        "minneapolis-2013-mayor.csv, 79358, 743, BETSY HODGES, 28956",
        "portland-or-2024-d1-condensed.csv, 42871, 0, Candace Avalos, 8297",
        "portland-or-2024-d1-votekit.csv, 42558, 1111, Candace Avalos, 8244",
        "minneapolis-2017-mayor.xlsx, 104458, 1470, Jacob Frey, 26099",
        "rctab-generic-fixture.csv, 26, 0, Cucumber, 8",
        "acronym_votes.csv, 9, 3, DANDELION(Z), 3",
        "spotify-daily-top10.csv, 19209, 0, 7qiZfU4dY1lWllzX7mPBI3, 3630"
    })
    void shouldCountEachTable(String name, long ballots, long blank, String leader, long firstChoices) {
        Reading reading = Reading.of(List.of(Prerequisites.referenceData("tables/" + name)));
        assertThat(List.of(
                        reading.only().ballots(),
                        reading.blank(),
                        reading.only().firstChoices(leader)))
                .containsExactly(ballots, blank, firstChoices);
    }

    @Test
    void shouldMakeAPollOfEachTopicAndABallotOfEachSystem() throws IOException {
        List<Path> runs = files("search/runs");
        long lines = 0;
        for (Path run : runs) {
            lines += Files.readAllLines(run).size();
        }
        Map<String, Counts> polls = Reading.of(runs).polls();
        assertThat(polls)
                .hasSize(100)
                .allSatisfy((topic, counts) -> assertThat(counts.ballots()).isEqualTo(17));
        assertThat(polls.values().stream().mapToLong(Counts::placements).sum()).isEqualTo(lines);
    }

    /** PrefLib's header gives the number. In the others, each ballot's line starts with its count. */
    private static long stated(Path file, String folder) throws IOException {
        String text = Files.readString(file);
        String pattern = switch (folder) {
            case "abif" -> "(?m)^(\\d+):";
            case "blt" -> "(?m)^(\\d+) .*\\b0\\s*$";
            case "preflib-legacy" -> "(?m)^\\d+,.*\\p{L}.*\\R(\\d+),\\d+,\\d+$";
            default -> "NUMBER VOTERS: (\\d+)";
        };
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .sum();
    }

    private static List<Path> files(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Prerequisites.referenceData(folder))) {
            List<Path> all = files.sorted().toList();
            assertThat(all).isNotEmpty();
            return all;
        }
    }

    private record Reading(Map<String, Counts> polls, List<String> said) {
        static Reading of(List<Path> files) {
            Reading reading = new Reading(new HashMap<>(), new ArrayList<>());
            List<String> names = files.stream().map(Path::toString).toList();
            try (BallotFiles inputs = new BallotFiles(names, InputStream.nullInputStream(), ReadOptions.DEFAULTS)) {
                inputs.read(
                        event -> reading.polls
                                .computeIfAbsent(event.poll(), poll -> new Counts())
                                .accept(event.ballot()),
                        reading.said::add);
            }
            return reading;
        }

        Counts only() {
            assertThat(polls).hasSize(1);
            return polls.values().iterator().next();
        }

        long blank() {
            Matcher totals = TOTALS.matcher(said.get(0));
            assertThat(totals.find()).as(said.get(0)).isTrue();
            return Long.parseLong(totals.group(2).replace(",", ""));
        }
    }
}
