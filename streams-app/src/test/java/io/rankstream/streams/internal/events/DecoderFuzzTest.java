package io.rankstream.streams.internal.events;

import static io.rankstream.streams.internal.events.FixedRegistry.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.internal.Frame;
import io.rankstream.streams.fuzzing.Fuzzer;
import io.rankstream.streams.fuzzing.Mutator;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mutated record of the input topic gives an event or a refusal, and nothing else. */
class DecoderFuzzTest {
    private static final String CONNECT_AVRO = """
            {'type':'record','name':'Value','fields':[
             {'name':'poll','type':{'type':'bytes','connect.name':'org.apache.kafka.connect.data.Decimal',
               'connect.parameters':{'scale':'0'}}},
             {'name':'items','type':{'type':'array','items':['string',
               {'type':'fixed','name':'D','size':2,'logicalType':'decimal','precision':4,'scale':0}]}},
             {'name':'weight','type':['float',{'type':'record','name':'V',
               'connect.name':'io.debezium.data.VariableScaleDecimal',
               'fields':[{'name':'scale','type':'int'},{'name':'value','type':'bytes'}]}]},
             {'name':'timestamp','type':[{'type':'long','connect.name':'io.debezium.time.Date'},
               {'type':'record','name':'T','connect.name':'io.debezium.time.StructuredZonedTimestamp','fields':[
                {'name':'year','type':'int'},{'name':'month','type':'int'},{'name':'day','type':['null','int']},
                {'name':'offsetSeconds','type':'int'}]}]}]}""";
    private static final String CONNECT_AVRO_VALUE = """
            {'poll':'A','items':[{'string':'Bo'},{'D':'xy'}],'weight':{'V':{'scale':1,'value':'d'}},
             'timestamp':{'T':{'year':2026,'month':3,'day':{'int':1},'offsetSeconds':3600}}}""";
    private static final String CONNECT_JSON_SCHEMA = """
            {'allOf':[{'$ref':'#/$defs/0'}],'$defs':[{'properties':{
             'poll':{'title':'org.apache.kafka.connect.data.Decimal','connect.parameters':{'scale':'0'}},
             'weight':{'oneOf':[{'type':'null'},{'title':'io.debezium.data.VariableScaleDecimal'}]},
             'timestamp':{'title':'io.debezium.time.StructuredDate'}}}]}""";
    private static final String CONNECT_JSON = """
            {'poll':'QQ==','items':['Bo',7],'weight':{'scale':1,'value':'ZA=='},\
            'timestamp':{'year':2026,'month':3,'day':1,'specialValue':null}}""";

    private static final Schema LABELLED = new Schema.Parser().parse("""
            {'type':'record','name':'Labelled','fields':[
              {'name':'poll','type':'string'},{'name':'items','type':{'type':'array','items':'string'}},
              {'name':'id','type':['null','string','long','double',
                {'type':'bytes','logicalType':'decimal','precision':9,'scale':2}]},
              {'name':'voter','type':['null','float',{'type':'fixed','name':'Key','size':4},{'type':'map','values':'int'}]},
              {'name':'tiers','type':['null',{'type':'array','items':['null','int']}]}]}""".replace('\'', '"'));

    private final FixedRegistry registry = new FixedRegistry();

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void shouldReadMutatedAvroAsAvroItselfDoesOrRefuseIt() throws IOException {
        EventAvro avro = new EventAvro();
        GenericDatumReader<GenericRecord> reference = new GenericDatumReader<>(
                EventAvroTest.RICH, EventAvroTest.RICH, new GenericData().setFastReaderEnabled(false));
        fuzz(Fuzzer.of(List.of(EventAvroTest.encode(EventAvroTest.RICH, EventAvroTest.RICH_VALUE, false))), bytes -> {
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
        Fuzzer json = Fuzzer.ofText(
                "{'poll':'p','items':['Zoë','\\ud83d\\ude00',7],'x':[{'y':null}],'weight':12e1,'timestamp':'2026-03-01T12:00:00+01:00'}",
                "{'poll':'p','items':['A',['B','C'],[],'D'],'id':17.50,'voter':'v\\u00e9','timestamp':1772366400123.5}",
                "{'poll':7,'items':['A','B','','C'],'tiers':[1,2,2,3],'voter':-1e2,'id':['x'],'timestamp':'2026-03-01Z'}");
        Random random = new Random(3);
        Mutator ids = new Mutator(random, List.of(Frame.prefix(1)));

        fuzz(json, bytes -> {
            RecordHeaders headers = new RecordHeaders();
            if (random.nextInt(20) == 0) {
                headers.add(Frame.HEADER, ids.mutate(Frame.prefix(1)));
            }
            return decoder.decode(headers, bytes).toEvent();
        });
    }

    @Test
    void shouldReadOrRefuseMutatedAvroWithTiersAndLabels() throws IOException {
        EventAvro avro = new EventAvro();

        fuzz(
                Fuzzer.of(List.of(labelledAvro())),
                bytes -> avro.read(LABELLED, bytes, 0).toEvent());
    }

    /** A dead letter is shown whatever it holds, so here a value that is withheld whole counts as a refusal. */
    @Test
    void shouldHideTheLabelsOfAnyDeadLetter() throws IOException {
        registry.put(1, "AVRO", LABELLED.toString());
        LabelHider hider = new LabelHider(registry.settings(Map.of()));
        byte[] json = json("{'items':['A'],'voter':'secret','x':'{\\'id\\': 7}','\\u0069d':[1]}");

        Fuzzer.of(List.of(labelledAvro(), json))
                .refusingWith(NoSuchElementException.class)
                .run(bytes -> {
                    boolean isText = bytes.length > 0 && bytes[0] == '{';
                    byte[] value = isText ? bytes : FixedRegistry.framed(1, bytes);
                    if (hider.hide(bytes, new RecordHeaders(), value, new String(bytes, UTF_8))
                                    .value()
                            == null) {
                        throw new NoSuchElementException("it is withheld whole");
                    }
                });
    }

    @Test
    void shouldReadOrRefuseMutatedEnvelopes() {
        EventDecoder decoder = EventDecoder.factory(Settings.of(Map.of())).get();
        Fuzzer envelope = Fuzzer.ofText("""
                {'schema':{'fields':[{'field':'timestamp','name':'io.debezium.time.NanoTimestamp'},\
                {'field':'weight','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'2'}}]},\
                'payload':{'poll':'p','items':['A'],'weight':'ASw=','timestamp':1772366400123999999}}""");
        fuzz(envelope, bytes -> decoder.decode(new RecordHeaders(), bytes).toEvent());
    }

    @Test
    void shouldQuoteOnlyTheStartOfALongTypeName() {
        byte[] envelope = json("{'schema':{'fields':[{'field':'timestamp','name':'io.debezium.time." + "x".repeat(5_000)
                + "'}]},'payload':{'poll':'p','items':[],'timestamp':1}}");

        assertThatThrownBy(
                        () -> EventDecoder.factory(Settings.of(Map.of())).get().decode(new RecordHeaders(), envelope))
                .hasMessageMatching("timestamp must be an instant, .{800,900}x…");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "io.rankstream.schemas.RankingEventSerde"})
    void shouldReadOrRefuseMutatedJsonSchemaRecords(String serde) {
        registry.put(1, "JSON", CONNECT_JSON_SCHEMA);
        EventDecoder decoder = registry.decoder(Map.of("avro.serde", serde));
        // A named serde asks the registry again for each record that it cannot read.
        fuzz(Fuzzer.ofText(CONNECT_JSON).slowerBy(serde.isEmpty() ? 1 : 50), bytes -> decode(decoder, 1, bytes));
    }

    @Test
    void shouldReadOrRefuseMutatedAvroOfConnectsTypes() throws IOException {
        registry.put(1, "AVRO", CONNECT_AVRO);
        EventDecoder decoder = registry.decoder(Map.of());
        fuzz(Fuzzer.of(List.of(connectAvro())), bytes -> decode(decoder, 1, bytes));
    }

    /** A sender writes the schema too. */
    @ParameterizedTest
    @ValueSource(strings = {"AVRO", "JSON"})
    void shouldReadOrRefuseARecordUnderAMutatedSchema(String type) throws IOException {
        boolean avro = type.equals("AVRO");
        byte[] record = avro ? connectAvro() : json(CONNECT_JSON);
        EventDecoder decoder = registry.decoder(Map.of());
        AtomicInteger ids = new AtomicInteger();
        fuzz(
                Fuzzer.ofText(avro ? CONNECT_AVRO : CONNECT_JSON_SCHEMA)
                        .slowerBy(30)
                        .countingEveryThread(),
                schema -> {
                    registry.put(ids.incrementAndGet(), type, new String(schema, UTF_8));
                    return decode(decoder, ids.get(), record);
                });
    }

    private static byte[] connectAvro() throws IOException {
        return EventAvroTest.encode(
                new Schema.Parser().parse(CONNECT_AVRO.replace('\'', '"')), CONNECT_AVRO_VALUE, false);
    }

    private static byte[] labelledAvro() throws IOException {
        return EventAvroTest.encode(LABELLED, """
                {'poll':'p','items':['A','B','C'],'id':{'bytes':'ab'},'voter':{'Key':'v017'},
                 'tiers':{'array':[{'int':1},{'int':1},{'int':2}]}}""", false);
    }

    private static Event decode(EventDecoder decoder, int id, byte[] body) {
        return FixedRegistry.decode(decoder, new RecordHeaders(), FixedRegistry.framed(id, body));
    }

    private static void fuzz(Fuzzer fuzzer, Function<byte[], Event> decode) {
        fuzzer.refusingWith(BadEventException.class).run(bytes -> {
            Event event;
            try {
                event = decode.apply(bytes);
            } catch (BadEventException e) {
                assertThat(e.getMessage()).hasSizeLessThan(1_000);
                throw e;
            }
            // A dead letter made after the shuffle is the event written again, so that must lose nothing.
            byte[] written = EventJson.write(event).getBytes(UTF_8);
            assertThatCode(() -> assertThat(EventJson.parse(written, null)).isEqualTo(event))
                    .doesNotThrowAnyException();
        });
    }
}
