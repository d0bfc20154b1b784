package io.rankstream.streams.internal.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.management.ThreadMXBean;
import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.streams.internal.bytes.ByteWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The good bytes here are written by Avro's own encoders. */
class EventAvroTest {
    static final Schema RICH = schema("""
            {'name':'before','type':{'type':'map','values':{'type':'array','items':['null','double','float']}}},
            {'name':'items','type':{'type':'array','items':['null','string']}},
            {'name':'tag','type':{'type':'fixed','name':'Tag','size':2}},
            {'name':'poll','type':{'type':'enum','name':'Poll','symbols':['mayor','council']}},
            {'name':'next','type':['null',{'type':'record','name':'Link','fields':[
              {'name':'ok','type':'boolean'},{'name':'raw','type':'bytes'},{'name':'next','type':['null','Link']}]}]},
            {'name':'weight','type':['null','int']}""");
    static final String RICH_VALUE = """
            {'before':{'k':[null,{'double':1},{'float':2}],'l':[]},'items':[{'string':'Bo'},{'string':'Zoë'}],'tag':'xy',
             'poll':'council','next':{'Link':{'ok':true,'raw':'abc','next':{'Link':{'ok':false,'raw':'','next':null}}}},
             'weight':{'int':3}}""";
    private static final String NEEDED =
            "{'name':'poll','type':'string'},{'name':'items','type':{'type':'array','items':'string'}}";

    @Test
    void shouldReadOurOwnSchema() throws IOException {
        Instant time = Instant.parse("2026-03-01T12:00:00.123Z");
        byte[] single = new RankingEvent("p", List.of("A", " B", "A"), 5L, time)
                .toByteBuffer()
                .array();

        // Avro's single-object encoding has ten bytes in front.
        assertThat(new EventAvro()
                        .read(RankingEvent.getClassSchema(), single, 10)
                        .toEvent())
                .isEqualTo(new Event("p", new Ballot(List.of("A", "B"), 5), time));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldReadAnyRecordThatHasOurFields(boolean sizedBlocks) throws IOException {
        assertThat(new EventAvro()
                        .read(RICH, encode(RICH, RICH_VALUE, sizedBlocks), 0)
                        .toEvent())
                .isEqualTo(new Event("council", new Ballot(List.of("Bo", "Zoë"), 3), null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'long'                                                 | 86400000
            'string'                                               | '1970-01-02T00:00:00Z'
            {'type':'long','logicalType':'timestamp-micros'}       | 86400000999
            {'type':'long','logicalType':'local-timestamp-nanos'}  | 86400000000000
            {'type':'int','logicalType':'date'}                    | 1
            """)
    void shouldReadATimestampInItsOwnUnit(String type, String value) throws IOException {
        Schema schema = schema(NEEDED + ",{'name':'timestamp','type':" + type + "}");
        byte[] bytes = encode(schema, "{'poll':'p','items':['A'],'timestamp':" + value + "}", false);

        assertThat(new EventAvro().read(schema, bytes, 0).timestamp()).isEqualTo("1970-01-02T00:00:00Z");
    }

    @Test
    void shouldTakeMemoryInProportionToAListOfManyBlocks() {
        ByteWriter out = new ByteWriter().writeString("p");
        for (int block = 0; block < 20_000; block++) {
            out.writeLong(1).writeString(block % 2 == 0 ? "A" : "B");
        }
        byte[] bytes = out.writeLong(0)
                .writeLong(1)
                .writeLong(0)
                .writeLong(0)
                .writeLong(0)
                .writeLong(0)
                .toBytes();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Schema schema = RankingEvent.getClassSchema();

        long before = threads.getCurrentThreadAllocatedBytes();
        Event event = new EventAvro().read(schema, bytes, 0).toEvent();

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20 << 20);
        assertThat(event.ballot()).isEqualTo(Ballot.of("A", "B"));
    }

    @Test
    void shouldRefuseEveryTruncationAndAnyExcess() throws IOException {
        byte[] whole = encode(RICH, RICH_VALUE, false);
        for (int length = 0; length <= whole.length + 2; length++) {
            if (length != whole.length) {
                assertRefused(RICH, Arrays.copyOf(whole, length), Reason.MALFORMED, "at byte");
            }
        }
    }

    @Test
    void shouldRefuseAForeignRecord() {
        assertRefused(schema("{'name':'price','type':'long'}"), new byte[1], Reason.INVALID, "'poll' and 'items'");
        assertRefused(Schema.create(Schema.Type.STRING), new byte[1], Reason.INVALID, "'poll' and 'items'");
    }

    @Test
    void shouldNotBelieveALengthOrCount() {
        Schema plain = schema(NEEDED);
        assertRefused(plain, new ByteWriter().writeLong(2_000_000_000).toBytes(), Reason.MALFORMED, "2000000000");
        assertRefused(
                plain, new ByteWriter().writeString("p").writeLong(1L << 60).toBytes(), Reason.MALFORMED, "remain");
        assertRefused(
                schema("{'name':'nothing','type':{'type':'array','items':'null'}}," + NEEDED),
                new ByteWriter().writeLong(Long.MAX_VALUE).toBytes(),
                Reason.MALFORMED,
                "far more values");
        assertRefused(schema("{'name':'self','type':'E'}," + NEEDED), new byte[1], Reason.MALFORMED, "nests");
    }

    @Test
    void shouldRefuseANameThatIsNotUtf8() {
        byte[] bytes = new ByteWriter()
                .writeBytes(new byte[] {'Z', (byte) 0xEB})
                .writeLong(0)
                .toBytes();

        assertRefused(schema(NEEDED), bytes, Reason.MALFORMED, "not UTF-8");
    }

    private static void assertRefused(Schema schema, byte[] bytes, Reason reason, String cause) {
        assertThatExceptionOfType(BadEventException.class)
                .isThrownBy(() -> new EventAvro().read(schema, bytes, 0))
                .withMessageContaining(cause)
                .matches(e -> e.reason() == reason);
    }

    private static Schema schema(String fields) {
        return new Schema.Parser().parse(("{'type':'record','name':'E','fields':[" + fields + "]}").replace('\'', '"'));
    }

    static byte[] encode(Schema schema, String avroJson, boolean sizedBlocks) throws IOException {
        Object value = new GenericDatumReader<>(schema, schema, new GenericData())
                .read(null, DecoderFactory.get().jsonDecoder(schema, avroJson.replace('\'', '"')));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Encoder encoder = sizedBlocks
                ? EncoderFactory.get().blockingBinaryEncoder(bytes, null)
                : EncoderFactory.get().binaryEncoder(bytes, null);
        new GenericDatumWriter<>(schema).write(value, encoder);
        encoder.flush();
        return bytes.toByteArray();
    }
}
