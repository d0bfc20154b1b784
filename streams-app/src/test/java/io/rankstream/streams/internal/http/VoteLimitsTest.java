package io.rankstream.streams.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.bucket4j.TimeMeter;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.VoteLink;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class VoteLimitsTest {
    private static final Signer SIGNER = new Signer("a key");
    private static final VoteLink SHARED =
            VoteLink.issue("p", SIGNER, OptionalInt.empty()).get(0);

    private long seconds;
    private final VoteLimits limits = new VoteLimits(new TimeMeter() {
        @Override
        public long currentTimeNanos() {
            return TimeUnit.SECONDS.toNanos(seconds);
        }

        @Override
        public boolean isWallClockBased() {
            return false;
        }
    });

    @Test
    void shouldLetAHallInAtOnceAndThenOnlyATrickleOfNewVoters() {
        assertThat(admitted(i -> limits.admit(SHARED, "first " + i, "hall"))).isEqualTo(3_000);
        seconds++;
        assertThat(admitted(i -> limits.admit(SHARED, "later " + i, "hall"))).isEqualTo(50);

        VoteLink personal = VoteLink.issue("p", SIGNER, OptionalInt.of(1)).get(0);
        assertThat(admitted(i -> limits.admit(SHARED, "first " + i, "hall")))
                .as("those who are in")
                .isEqualTo(3_000);
        assertThat(admitted(i -> limits.admit(SHARED, "other " + i, "another hall")))
                .isEqualTo(3_000);
        assertThat(admitted(i -> limits.admit(personal, "seat " + i, "hall"))).isEqualTo(5_000);
    }

    @Test
    void shouldLimitOneVoterFromAnyAddressAndUnknownLinksByAddress() {
        assertThat(admitted(i -> limits.admit(SHARED, "voter", "address " + i))).isEqualTo(60);
        assertThat(admitted(i -> limits.admitUnknown("hall"))).isEqualTo(100);
        assertThat(admitted(i -> limits.admit(SHARED, "neighbour", "hall"))).isEqualTo(60);

        seconds += 2;
        assertThat(admitted(i -> limits.admit(SHARED, "voter", "hall"))).isEqualTo(2);
        assertThat(admitted(i -> limits.admitUnknown("hall"))).isEqualTo(40);
    }

    /** How many of 5,000 requests come before the first refusal. */
    private static int admitted(IntConsumer request) {
        int count = 0;
        try {
            for (; count < 5_000; count++) {
                request.accept(count);
            }
        } catch (Refusal refusal) {
            assertThat(refusal.code()).isEqualTo(Refusal.Code.TOO_MANY_REQUESTS);
        }
        return count;
    }
}
