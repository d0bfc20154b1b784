package io.rankstream.streams.internal.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NameCacheTest {
    @Test
    void shouldNeverTakeOneNameForAnotherThatIsNearlyTheSame() {
        NameCache cache = new NameCache(name -> name);
        Random random = new Random(1);
        for (int round = 0; round < 100_000; round++) {
            byte[] bytes = new byte[1 + random.nextInt(80)];
            Arrays.fill(bytes, (byte) (random.nextBoolean() ? 'a' : 0));
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(3);
            int start = random.nextInt(Math.min(10, bytes.length));
            int length = Math.max(0, bytes.length - start - random.nextInt(10));

            assertThat(cache.get(bytes, start, length).text())
                    .isEqualTo(new String(bytes, start, length, StandardCharsets.UTF_8));
        }
    }
}
