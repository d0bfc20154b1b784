package io.rankstream.formats.internal.ballots;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrouperTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 5_000, Long.MAX_VALUE})
    void shouldGiveTheSameBallotsHoweverMuchGoesToDisk(long bytes) throws IOException {
        Random random = new Random(7);
        List<Choice> choices = new ArrayList<>();
        for (int line = 0; line < 300; line++) {
            Instant time = random.nextBoolean() ? Instant.ofEpochSecond(line, line) : null;
            choices.add(new Choice(
                    "p" + random.nextInt(3), "東" + random.nextInt(20), "i" + line, line / 3.0, 2, time, line));
        }
        List<List<Choice>> ballots = new ArrayList<>();
        try (Grouper grouper = new Grouper(bytes)) {
            choices.forEach(grouper::add);
            grouper.forEachBallot(ballots::add);
        }
        assertThat(ballots)
                .containsExactlyInAnyOrderElementsOf(choices.stream()
                        .collect(Collectors.groupingBy(choice -> choice.poll() + "/" + choice.ballot()))
                        .values());
    }
}
