package io.rankstream.streams.fuzzing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.streams.internal.threads.Background;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import org.junit.jupiter.api.Test;

/** Each of the fuzzer's checks must be able to fail. Every decoder here has its fault only for a long input. */
class FuzzerTest {
    private final Fuzzer fuzzer = Fuzzer.ofText("sample").refusingWith(IllegalArgumentException.class);

    @Test
    void shouldNoticeAnotherExceptionEvenOfASubclass() {
        assertFails(input -> assertThat(Integer.parseInt("x" + input.length)).isZero(), "NumberFormatException");
    }

    @Test
    void shouldNoticeAStackOverflow() {
        assertFails(input -> assertThat(depth(Integer.MAX_VALUE)).isPositive(), "StackOverflowError");
    }

    @Test
    void shouldNoticeALargeAllocation() {
        assertFails(input -> assertThat(new byte[8 << 20]).isNotEmpty(), "over the cap");
    }

    @Test
    void shouldNoticeALargeAllocationOnAnotherThread() {
        fuzzer.countingEveryThread();
        ExecutorService other = Background.pool("other", 1);

        assertFails(input -> other.submit(() -> new byte[8 << 20]).get(), "over the cap");
    }

    @Test
    void shouldNoticeAHang() {
        fuzzer.givingUpAfter(Duration.ofMillis(200));

        assertFails(input -> new CountDownLatch(1).await(), "it hangs");
    }

    @Test
    void shouldNoticeThatNothingWasRefused() {
        assertFails(input -> {}, "the mutants that were read");
    }

    private void assertFails(Fuzzer.Decoder faulty, String message) {
        assertThatThrownBy(() -> fuzzer.run(input -> {
                    if (input.length > 10) {
                        faulty.decode(input);
                    }
                }))
                .hasMessageContaining(message);
    }

    private static int depth(int left) {
        return left == 0 ? 0 : 1 + depth(left - 1);
    }
}
