package io.rankstream.formats.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadAheadTest {
    /** A batch holds 64 values of this size. */
    private static final int SIZE = 1_024;

    private final AtomicInteger read = new AtomicInteger();

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 64, 65, 2_000})
    void shouldGiveEveryValueInOrderAndThenTheEnd(int count) throws IOException {
        try (ReadAhead<Integer> ahead =
                new ReadAhead<>(() -> read.get() < count ? read.getAndIncrement() : null, value -> SIZE)) {
            takeInOrder(count, ahead);
            assertThat(ahead.next()).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 64, 65, 2_000})
    void shouldGiveAFaultOnlyAfterTheValuesBeforeIt(int count) throws IOException {
        BadLine fault = new BadLine(count, "bad");
        Input<Integer> failing = () -> {
            if (read.get() == count) {
                throw fault;
            }
            return read.getAndIncrement();
        };
        try (ReadAhead<Integer> ahead = new ReadAhead<>(failing, value -> SIZE)) {
            takeInOrder(count, ahead);
            assertThatThrownBy(ahead::next).isSameAs(fault);
        }
    }

    @Test
    void shouldReadOnlyALittleOfAnEndlessInput() throws IOException {
        try (ReadAhead<Integer> ahead = new ReadAhead<>(read::getAndIncrement, value -> SIZE)) {
            takeInOrder(1_000, ahead);
        }
        assertThat(read.get()).isLessThan(1_600);
    }

    private static void takeInOrder(int count, ReadAhead<Integer> ahead) throws IOException {
        for (int value = 0; value < count; value++) {
            assertThat(ahead.next()).isEqualTo(value);
        }
    }
}
