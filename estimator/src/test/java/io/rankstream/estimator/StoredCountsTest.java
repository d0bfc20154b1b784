package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoredCountsTest {
    /** Written by hand from the layout: (a, é) × 300 and (é, c) × 2 in the tables, and (c, a) × 5 as a list. */
    private static final byte[] VERSION_1 = HexFormat.of()
            .parseHex("01" + "03" + "0161" + "02c3a9" + "0163" + "03"
                    + "01" + "ac020000"
                    + "02" + "020000" + "ac02ac020000"
                    + "02" + "00" + "020001020000"
                    + "01" + "05020200");

    @Test
    void shouldReadAndWriteVersionOneForGood() {
        Counts read = Counts.fromBytes(VERSION_1);
        Counts direct = Polls.counts(List.of(
                new Ballot(List.of("a", "é"), 300),
                new Ballot(List.of("é", "c"), 2),
                new Ballot(List.of("c", "a"), 5)));

        assertThat(read.headToHead(direct.items())).isDeepEqualTo(direct.headToHead(direct.items()));
        assertThat(Estimator.of(Model.GM).fit(read))
                .isEqualTo(Estimator.of(Model.GM).fit(direct));
        assertThat(read.toBytes()).isEqualTo(VERSION_1);
    }

    @Test
    void shouldStoreEmptyCountsInFourBytes() {
        byte[] bytes = new Counts().toBytes();

        assertThat(bytes).hasSize(4);
        assertThat(Counts.fromBytes(bytes).ballots()).isZero();
    }

    @Test
    void shouldNameAnUnknownVersion() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Counts.fromBytes(new byte[] {7, 0, 0, 0}))
                .withMessageContaining("format version 7");
    }

    @Test
    void shouldRefuseBytesThatAreCutShortOrRunOn() {
        for (int length = 0; length < VERSION_1.length + 3; length++) {
            byte[] bytes = Arrays.copyOf(VERSION_1, length);
            if (length != VERSION_1.length) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> Counts.fromBytes(bytes))
                        .withMessageContaining("damaged");
            }
        }
    }

    @Test
    void shouldRefuseAnItemThatHasNoName() {
        byte[] bytes = VERSION_1.clone();
        bytes[bytes.length - 1] = 3;

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Counts.fromBytes(bytes))
                .withMessageContaining("out of range");
    }
}
