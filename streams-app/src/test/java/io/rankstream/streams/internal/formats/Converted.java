package io.rankstream.streams.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.cli.Run;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code convert} made of some content. Standard input has no extension, so the content alone decides. */
record Converted(Run run) {
    static Converted of(String text, String... flags) {
        return of(text.getBytes(UTF_8), flags);
    }

    static Converted of(byte[] content, String... flags) {
        return run(content, "-", flags);
    }

    static Converted of(Path file, String... flags) {
        return run(new byte[0], file.toString(), flags);
    }

    private static Converted run(byte[] input, String file, String... flags) {
        String[] args =
                Stream.concat(Stream.of("convert", file), Stream.of(flags)).toArray(String[]::new);
        return new Converted(Run.of(input, Map.of(), args));
    }

    List<Event> events() {
        assertThat(run.status()).as(run.err()).isZero();
        return run.out()
                .lines()
                .map(line -> EventJson.parse(line.getBytes(UTF_8), null))
                .toList();
    }

    /** Such as {@code Ada>Bo}, or {@code 3:Ada>Bo} with a weight, or {@code mayor/Ada>Bo} in a poll that the content names. */
    List<String> ballots() {
        return events().stream()
                .map(event -> (event.poll().equals("stdin") ? "" : event.poll() + "/")
                        + (event.ballot().weight() == 1 ? "" : event.ballot().weight() + ":")
                        + written(event.ballot()))
                .toList();
    }

    /** Such as {@code Ada>Bo=Cy}. */
    static String written(Ballot ballot) {
        return ballot.groups().stream().map(group -> String.join("=", group)).collect(Collectors.joining(">"));
    }

    /** With tied items in order of name, as a ballot has them. */
    static String sorted(String ballot) {
        return Stream.of(ballot.split(">"))
                .map(tie -> Stream.of(tie.split("=")).sorted().collect(Collectors.joining("=")))
                .collect(Collectors.joining(">"));
    }

    List<String> times() {
        return events().stream().map(event -> String.valueOf(event.timestamp())).toList();
    }

    Converted gives(String... ballots) {
        assertThat(ballots()).as(run.err()).containsExactly(ballots);
        return this;
    }

    Converted says(String... parts) {
        assertThat(run.err()).contains(parts);
        return this;
    }

    /** Bad input: one line that holds these parts, and no ballot. */
    void isRefused(String... parts) {
        assertThat(run.status()).as(run.err() + run.out()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("rankstream: ").hasLineCount(1).contains(parts);
    }
}
