package io.rankstream.estimator.internal.counts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ItemIdsTest {
    /** "Aa" and "BB" have one hash code, so every string of ten of them has too. */
    @Test
    void shouldFindEveryNameThoughTheirHashCodesCollide() {
        List<String> names = IntStream.range(0, 1 << 10)
                .boxed()
                .flatMap(bits -> Stream.of(
                        "item " + bits,
                        Integer.toBinaryString(bits | 1 << 10)
                                .replace("0", "Aa")
                                .replace("1", "BB")))
                .toList();
        ItemIds ids = new ItemIds();
        for (String name : names) {
            assertThat(ids.find(name)).isEqualTo(ItemIds.UNKNOWN);
            ids.add(name);
        }

        assertThat(ids.names()).isEqualTo(names);
        assertThat(names.stream().mapToInt(ids::findOrAdd).toArray())
                .isEqualTo(IntStream.range(0, names.size()).toArray());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ids.add(names.get(names.size() - 1)))
                .withMessageContaining("named twice");
    }
}
