package io.rankstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bytes here are worked out from Avro's specification and Confluent's framing. */
class SerdeTest {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");
    private static final String FEWER_FIELDS = """
            {"type": "record", "name": "RankingEvent", "namespace": "io.rankstream.schemas", "fields": [
              {"name": "poll", "type": "string"}, {"name": "items", "type": {"type": "array", "items": "string"}}]}""";
    private static final RankingEvent PLAIN = new RankingEvent("p", List.of("A"), 1L, null);

    private final ScriptedRegistry registry;

    SerdeTest() throws IOException {
        registry = new ScriptedRegistry();
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void shouldRegisterThePublishedSchemaOnceAndPutItsIdInFront() {
        registry.on("POST /subjects/votes-value/versions", 200, Map.of("id", 258));
        RankingEventSerde serde = serde(Map.of());
        RankingEvent event = RankingEvent.newBuilder()
                .setPoll("p")
                .setItems(List.of("A"))
                .setTimestamp(Instant.ofEpochMilli(64))
                .build();

        assertThat(HEX.formatHex(serde.serialize("votes", event)))
                .isEqualTo("00 00 00 01 02 02 70 02 02 41 00 02 02 80 01 00 00 00");
        assertThat(serde.serialize("votes", PLAIN)).endsWith(2, 0, 0, 0, 0);
        assertThat(serde.serialize("votes", null)).isNull();
        assertThat(registry.requests)
                .singleElement()
                .extracting(ScriptedRegistry.Request::body)
                .asString()
                .contains("timestamp-millis")
                .doesNotContain("avro.java.string");
    }

    @Test
    void shouldOnlyLookUpWhenToldNotToRegister() {
        RankingEventSerde serde = serde(Map.of("auto.register.schemas", false));
        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde.serialize("votes", PLAIN))
                .withMessageContaining("RankingEvent under votes-value");

        registry.on("POST /subjects/votes-value", 200, Map.of("id", 9));
        assertThat(serde.serialize("votes", PLAIN)).startsWith(0, 0, 0, 0, 9);
    }

    @Test
    void shouldWriteInTheLatestVersionsShape() {
        registry.on("GET /subjects/votes-value/versions/latest", 200, Map.of("id", 3, "schema", FEWER_FIELDS));

        byte[] bytes = serde(Map.of("auto.register.schemas", "false", "use.latest.version", "true"))
                .serialize("votes", PLAIN);

        assertThat(HEX.formatHex(bytes)).isEqualTo("00 00 00 00 03 02 70 02 02 41 00");
    }

    @Test
    void shouldReadByTheWritersSchemaAndLookAtTheHeaderFirst() {
        registry.on("GET /schemas/ids/3", 200, Map.of("schema", FEWER_FIELDS));
        registry.on("GET /schemas/guids/00010203-0405-0607-0809-0a0b0c0d0e0f", 200, Map.of("schema", FEWER_FIELDS));
        RecordHeaders headers = new RecordHeaders();
        headers.add("__value_schema_id", HEX.parseHex("01 00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f"));
        RankingEventSerde serde = serde(Map.of());

        assertThat(serde.deserialize("votes", HEX.parseHex("00 00 00 00 03 02 70 02 02 41 00")))
                .isEqualTo(PLAIN);
        // With an empty poll, this value begins with the zero that would otherwise be the prefix.
        assertThat(serde.deserialize("votes", headers, HEX.parseHex("00 02 02 41 00"))
                        .getItems())
                .containsExactly("A");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "7b 7d",
                "00 00",
                "00 00 00 00 04 00",
                "00 00 00 00 03 02",
                "00 00 00 00 03 fe ff ff ff 07",
                "00 00 00 00 03 00 f0 ff ff ff 07",
                "00 00 00 00 03 f0 ff ff ff 0d",
                "00 00 00 00 03 01",
                "00 00 00 00 05 00",
                "00 00 00 00 06 02",
                "00 00 00 00 07 02 70"
            })
    void shouldBlameTheRecordForItsOwnFaults(String hex) {
        registry.on("GET /schemas/ids/3", 200, Map.of("schema", FEWER_FIELDS));
        registry.on("GET /schemas/ids/5", 200, Map.of("schema", "syntax = \"proto3\";", "schemaType", "PROTOBUF"));
        registry.on("GET /schemas/ids/6", 200, Map.of("schema", "\"int\""));
        registry.on("GET /schemas/ids/7", 200, Map.of("schema", FEWER_FIELDS.replace("\"poll\"", "\"title\"")));

        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde(Map.of()).deserialize("votes", HEX.parseHex(hex)));
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 302, 401, 403, 404, 408, 429, 500, 503})
    void shouldNeverBlameTheRecordForTheRegistrysTrouble(int status) {
        registry.on("GET /schemas/ids/3", status, "<html>a proxy's page</html>");

        assertThatExceptionOfType(RetriableException.class)
                .isThrownBy(() -> serde(Map.of()).deserialize("votes", HEX.parseHex("00 00 00 00 03 00 00")));
        assertThat(registry.requests).hasSize(3);
    }

    @Test
    void shouldTakeAConflictAsFinalWhateverItsCode() {
        registry.on("POST /subjects/votes-value/versions", 409, Map.of("error_code", 40901, "message", "no default"));

        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde(Map.of()).serialize("votes", PLAIN))
                .withMessageContainingAll("incompatible", "no default");
    }

    @Test
    void shouldMoveOnToTheNextAddress() throws IOException {
        registry.on("POST /subjects/votes-value/versions", 200, Map.of("id", 1));
        try (ScriptedRegistry broken = new ScriptedRegistry()) {
            broken.on("POST /subjects/votes-value/versions", 500, Map.of());
            String urls = "http://" + broken.address() + ", http://" + registry.address() + "/";

            assertThat(serde(Map.of("schema.registry.url", urls)).serialize("votes", PLAIN))
                    .startsWith(0, 0, 0, 0, 1);
            assertThat(broken.requests).hasSize(1);
        }
    }

    @Test
    void shouldRefuseToServeForKeys() {
        Map<String, String> config = Map.of("schema.registry.url", "http://" + registry.address());

        assertThatExceptionOfType(ConfigException.class)
                .isThrownBy(() -> new RankingEventSerde().configure(config, true))
                .withMessageContaining("RankingEventSerde is for values");
    }

    /** Groovy, Clojure and the like call by reflection, which fails on a method of a class that is not public. */
    @ParameterizedTest
    @ValueSource(classes = {RankingEventSerde.class, ModelSnapshotSerde.class})
    void shouldBeOpenToReflection(Class<?> type) {
        assertThat(Utils.newInstance(type)).isInstanceOf(Serde.class);
        assertThat(type.getMethods())
                .allMatch(method -> Modifier.isPublic(method.getDeclaringClass().getModifiers()));
    }

    private RankingEventSerde serde(Map<String, Object> settings) {
        Map<String, Object> config = new HashMap<>(settings);
        config.putIfAbsent("schema.registry.url", "http://" + registry.address());
        RankingEventSerde serde = new RankingEventSerde();
        serde.configure(config, false);
        return serde;
    }
}
