package io.rankstream.streams.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ByteReaderTest {
    @Test
    void shouldReadAndRefuseAListOfIndexesJustAsOneByOne() {
        Random random = new Random(1);
        for (int trial = 0; trial < 5_000; trial++) {
            int bound = 1 + random.nextInt(80);
            int count = random.nextInt(6);
            ByteWriter out = new ByteWriter();
            random.ints(random.nextInt(8), -1, bound + 2).forEach(out::writeLong);
            byte[] bytes = out.toBytes();
            int[] together = new int[count];
            int[] singly = new int[count];

            assertThat(outcome(bytes, together, in -> in.readIndexes(together, count, bound)))
                    .isEqualTo(outcome(bytes, singly, in -> Arrays.setAll(singly, i -> in.readIndex(bound))));
        }
    }

    private static String outcome(byte[] bytes, int[] indexes, Consumer<ByteReader> reading) {
        ByteReader in = new ByteReader(bytes, 0);
        try {
            reading.accept(in);
            return Arrays.toString(indexes) + " to " + in.position();
        } catch (BrokenBytesException e) {
            return e.getMessage();
        }
    }
}
