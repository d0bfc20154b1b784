package io.rankstream.streams.internal.refit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RefitQueueTest {
    private static final List<String> MANY =
            IntStream.range(0, 50).mapToObj(poll -> "p" + poll).toList();

    private final RefitQueue queue = new RefitQueue(1_000);
    private long now;

    @Test
    void shouldPutOffACrowdInABacklogForOneRoundOnly() {
        for (int turn = 0; turn < 2; turn++) {
            assertThat(round(MANY, true)).isEmpty();
            assertThat(queue.size()).isEqualTo(MANY.size());
            assertThat(round(MANY, true)).as("even polls that keep changing").isEqualTo(MANY);
        }
        assertThat(queue.size()).isZero();
    }

    @Test
    void shouldPutOffNothingWithoutBothACrowdAndABacklog() {
        assertThat(round(MANY, false)).isEqualTo(MANY);
        assertThat(round(List.of("a", "b"), true)).containsExactly("a", "b");
    }

    @Test
    void shouldNotPutOffAPollThatSomeoneWaitsFor() {
        round(MANY, true);
        queue.hurry("p7");

        assertThat(queue.take()).isEqualTo("p7");
    }

    private List<String> round(List<String> changed, boolean backlog) {
        changed.forEach(queue::changed);
        now += 1_000;
        queue.advance(now, backlog);
        List<String> fitted = new ArrayList<>();
        for (String poll = queue.take(); poll != null; poll = queue.take()) {
            fitted.add(poll);
            queue.done(poll, false);
        }
        return fitted;
    }
}
