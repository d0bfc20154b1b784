package io.rankstream.streams.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.internal.Frame;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** Mutated records give an event or a refusal, and nothing else. {@code -Dfuzz.rounds=N} makes it longer. */
class DecoderFuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 40_000);
    private static final byte[] TELLING = "\0\1\2\177{}[]\",:\\-.eE09tn".getBytes(UTF_8);

    @Test
    void shouldReadMutatedAvroAsAvroItselfDoesOrRefuseIt() throws IOException {
        EventAvro avro = new EventAvro();
        GenericDatumReader<GenericRecord> reference = new GenericDatumReader<>(
                EventAvroTest.RICH, EventAvroTest.RICH, new GenericData().setFastReaderEnabled(false));
        fuzz(EventAvroTest.encode(EventAvroTest.RICH, EventAvroTest.RICH_VALUE, false), bytes -> {
            Event event = avro.read(EventAvroTest.RICH, bytes, 0).toEvent();
            GenericRecord record;
            try {
                record = reference.read(null, DecoderFactory.get().binaryDecoder(bytes, null));
            } catch (IOException e) {
                // Avro is stricter about a number that is spelt in more bytes than it needs.
                assertThat(e).hasMessageContaining("encoding");
                return event;
            }
            List<String> items = ((List<?>) record.get("items"))
                    .stream().map(Object::toString).toList();
            assertThat(event.poll()).isEqualTo(record.get("poll").toString());
            assertThat(event.ballot().items()).isEqualTo(new Ballot(items, 1).items());
            return event;
        });
    }

    @Test
    void shouldReadOrRefuseMutatedJsonAndFraming() {
        EventDecoder decoder = EventDecoder.factory(Settings.of(Map.of())).get();
        byte[] json = """
                {"poll":"p","items":["Zoë","\\ud83d\\ude00",7],"x":[{"y":null}],"weight":12e1,\
                "timestamp":"2026-03-01T12:00:00+01:00"}""".getBytes(UTF_8);
        Random random = new Random(3);
        fuzz(json, bytes -> {
            RecordHeaders headers = new RecordHeaders();
            if (random.nextInt(20) == 0) {
                headers.add(Frame.HEADER, mutate(Frame.prefix(1), random));
            }
            return decoder.decode(headers, bytes).toEvent();
        });
    }

    private static void fuzz(byte[] seed, Function<byte[], Event> decode) {
        Random random = new Random(2019);
        int read = 0;
        for (int round = 0; round < ROUNDS; round++) {
            byte[] bytes = mutate(seed, random);
            try {
                Event event = decode.apply(bytes);
                read++;
                // A dead letter made after the shuffle is the event written again, so that must lose nothing.
                assertThat(EventJson.parse(EventJson.write(event).getBytes(UTF_8), null))
                        .isEqualTo(event);
            } catch (BadEventException e) {
                assertThat(e.getMessage()).isNotBlank().hasSizeLessThan(1_000);
            } catch (RuntimeException e) {
                throw new AssertionError("on " + HexFormat.of().formatHex(bytes), e);
            }
        }
        assertThat(read).as("mutants that are still events").isBetween(ROUNDS / 100, ROUNDS / 2);
    }

    private static byte[] mutate(byte[] seed, Random random) {
        byte[] bytes = seed.clone();
        for (int edits = 1 + random.nextInt(4); edits > 0 && bytes.length > 0; edits--) {
            int at = random.nextInt(bytes.length);
            switch (random.nextInt(7)) {
                case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> bytes[at] = (byte) random.nextInt();
                case 2, 3 -> bytes[at] = TELLING[random.nextInt(TELLING.length)];
                case 4 -> Arrays.fill(bytes, at, Math.min(bytes.length, at + random.nextInt(11)), (byte) -1);
                default -> {
                    // Repeats a stretch, or drops one.
                    int from = Math.max(0, Math.min(bytes.length, at + random.nextInt(21) - 10));
                    byte[] spliced = Arrays.copyOf(bytes, at + bytes.length - from);
                    System.arraycopy(bytes, from, spliced, at, bytes.length - from);
                    bytes = spliced;
                }
            }
        }
        return bytes;
    }
}
