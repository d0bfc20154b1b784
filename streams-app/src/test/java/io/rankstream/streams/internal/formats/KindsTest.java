package io.rankstream.streams.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables of each kind that could be misread, a line each in the files under {@code tables}. */
class KindsTest {
    private static final Pattern OFFER = Pattern.compile("\\. (--[^']*?) reads .*?, and the first ballot as '([^']*)'");

    static Stream<Arguments> tables() throws IOException {
        List<String> lines = new ArrayList<>();
        for (String name : List.of("kinds.txt", "sides.txt")) {
            lines.addAll(
                    Files.readAllLines(CasesTest.INPUTS.resolveSibling("tables").resolve(name)));
        }
        return lines.stream()
                .filter(line -> !line.startsWith("%"))
                .map(line -> Arguments.of(
                        Stream.of(line.split("§", -1)).map(String::strip).toArray()));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("tables")
    void shouldReadRightlyOrRefuse(String table, String flags, String expected) {
        Converted converted = convert(table, flags);
        if (!expected.startsWith("!")) {
            String[] parts = expected.split(" \\? ", 2);
            assertThat(String.join(", ", labelled(converted)))
                    .as(converted.run().err())
                    .isEqualTo(parts[0]);
            if (parts.length > 1) {
                assertThat(converted.run().err().lines())
                        .anyMatch(line -> line.startsWith("warning") && line.contains(parts[1]));
            }
            return;
        }
        converted.isRefused(expected.substring(1));
        for (Matcher offer = OFFER.matcher(converted.run().err()); offer.find(); ) {
            Converted offered = convert(table, flags + " --on-tie keep " + offer.group(1));
            assertThat(Converted.written(offered.events().get(0).ballot()))
                    .as("the first ballot under %s", offer.group(1))
                    .isEqualTo(offer.group(2).replace(" > ", ">").replace(" = ", "="));
        }
    }

    private static Converted convert(String table, String flags) {
        return Converted.of(
                table.replace('¶', '\n').replace('→', '\t'),
                flags.isEmpty() ? new String[0] : flags.strip().split(" "));
    }

    private static List<String> labelled(Converted converted) {
        List<String> ballots = new ArrayList<>(converted.ballots());
        List<Event> events = converted.events();
        for (int i = 0; i < ballots.size(); i++) {
            Labels labels = events.get(i).labels();
            String label = labels.voter() == null ? labels.id() : labels.voter();
            ballots.set(i, (label == null ? "" : label + "@") + ballots.get(i));
        }
        return ballots;
    }
}
