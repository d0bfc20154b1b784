package io.rankstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.rankstream.schemas.ScriptedRegistry.Request;
import io.rankstream.schemas.internal.ConfluentKeys;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The subjects, routes and bytes that are expected here are those of Confluent's own serde. */
class ConfluentKeysTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String CONFLUENT = "io.confluent.kafka.serializers.";
    private static final String GUID = "00010203-0405-0607-0809-0a0b0c0d0e0f";
    private static final String NO_REGISTERING = "auto.register.schemas=false";
    private static final String BY_CONTEXT = "context.name.strategy=" + ContextOfTopic.class.getName();
    private static final String POLL = "{'name':'poll','type':'string'}";
    private static final String ITEMS = "{'name':'items','type':{'type':'array','items':'string'}}";
    private static final RankingEvent EVENT = new RankingEvent("p", List.of("A"), 1L, null);
    /** The poll and the items of {@link #EVENT}. */
    private static final String BODY = "0270" + "02024100";

    private final ScriptedRegistry registry;

    ConfluentKeysTest() throws IOException {
        registry = new ScriptedRegistry();
    }

    /** Has the shape of Confluent's ContextNameStrategy. */
    public static final class ContextOfTopic implements Configurable {
        private String suffix = "";

        @Override
        public void configure(Map<String, ?> configs) {
            suffix = configs.containsKey("suffix") ? configs.get("suffix").toString() : "";
        }

        public String contextName(String topic) {
            return topic + suffix;
        }
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    @ParameterizedTest
    @CsvSource({
        "TopicNameStrategy, votes-value",
        "RecordNameStrategy, io.rankstream.schemas.RankingEvent",
        "TopicRecordNameStrategy, votes-io.rankstream.schemas.RankingEvent"
    })
    void shouldNameTheSubjectByTheStrategyAndTheContext(String strategy, String subject) {
        registry.on("POST /subjects/" + subject + "/versions", 200, Map.of("id", 1));
        registry.on("POST /subjects/%3A.votes-eu%3A" + subject + "/versions", 200, Map.of("id", 2));
        String setting = "value.subject.name.strategy=" + CONFLUENT + "subject." + strategy;

        assertThat(write(setting)).startsWith("0000000001");
        assertThat(write(setting, BY_CONTEXT, "suffix=-eu")).startsWith("0000000002");
    }

    @Test
    void shouldTellOneIdInTwoContextsApartAndFindReferencesThere() {
        registry.on("GET /schemas/ids/1?subject=:.a:a-value", 200, Map.of("schema", record(POLL, ITEMS)));
        // This one is under another subject than its topic's, so only a look-up in the whole context finds it.
        registry.on(
                "GET /schemas/ids/1?subject=:.b:",
                200,
                Map.of(
                        "schema", record("{'name':'tag','type':'x.Tag'}", POLL, ITEMS),
                        "references", List.of(Map.of("name", "x.Tag", "subject", "tag", "version", 1))));
        registry.on(
                "GET /subjects/%3A.b%3Atag/versions/1",
                200, Map.of("schema", "{\"type\":\"fixed\",\"name\":\"x.Tag\",\"size\":1}"));
        RankingEventSerde serde = serde(BY_CONTEXT);

        assertThat(serde.deserialize("a", HEX.parseHex("0000000001" + BODY))).isEqualTo(EVENT);
        assertThat(serde.deserialize("b", HEX.parseHex("0000000001ff" + BODY))).isEqualTo(EVENT);
        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde.deserialize("c", HEX.parseHex("0000000001" + BODY)))
                .withMessageContaining("schema id 1 in :.c:");
    }

    @Test
    void shouldKeepAContextThatIsInTheUrl() {
        registry.on("GET /contexts/.eu/schemas/ids/1?subject=votes-value", 404, Map.of("error_code", 40403));
        registry.on("GET /contexts/.eu/schemas/ids/1", 200, Map.of("schema", record(POLL, ITEMS)));

        assertThat(serde("schema.registry.url=http://" + registry.address() + "/contexts/.eu")
                        .deserialize("votes", HEX.parseHex("0000000001" + BODY)))
                .isEqualTo(EVENT);
    }

    @Test
    void shouldPassOnWhatTheRegistryActsOn() {
        registry.on("POST /subjects/votes-value/versions?normalize=true", 200, Map.of("id", 1));
        registry.on("POST /subjects/votes-value?normalize=true", 200, Map.of("id", 2));

        assertThat(write("normalize.schemas=true", "propagate.schema.tags=true", "request.header.X-Team=polls"))
                .startsWith("0000000001");
        assertThat(write("normalize.schemas=true", NO_REGISTERING)).startsWith("0000000002");
        assertThat(registry.requests.get(0).body()).contains("\"propagateSchemaTags\":true");
        assertThat(registry.requests.get(0).headers().get("X-Team")).containsExactly("polls");
    }

    @Test
    void shouldWriteInAFixedSchemaOnlyIfItIsNotToRegister() {
        registry.on("GET /schemas/ids/7", 200, Map.of("schema", record(ITEMS, POLL)));
        registry.on("GET /schemas/guids/" + GUID, 200, Map.of("schema", record(POLL, ITEMS)));
        registry.on("POST /subjects/votes-value", 200, Map.of("id", 8));
        registry.on("POST /subjects/votes-value/versions", 200, Map.of("id", 1));

        assertThat(write("use.schema.id=7", NO_REGISTERING, "use.latest.version=true"))
                .isEqualTo("0000000007" + "02024100" + "0270");
        assertThat(write("use.schema.guid=" + GUID, NO_REGISTERING)).isEqualTo("0000000008" + BODY);
        assertThat(write("use.schema.id=7")).startsWith("0000000001");
    }

    @Test
    void shouldNotWriteAnEventInTheSnapshotsFixedSchema() {
        registry.on(
                "GET /schemas/ids/7",
                200,
                Map.of("schema", ModelSnapshot.getClassSchema().toString()));
        registry.on("POST /subjects/votes-value", 200, Map.of("id", 8));

        assertThat(write("use.schema.id=7", NO_REGISTERING)).startsWith("0000000008");
    }

    @ParameterizedTest
    @CsvSource({"use.schema.id=7, id.compatibility.strict", "use.latest.version=true, latest.compatibility.strict"})
    void shouldCheckAForeignSchemaIfStrict(String choice, String strict) {
        Map<String, Object> renamed =
                Map.of("id", 7, "schema", record(POLL, ITEMS).replace("RankingEvent", "Vote"));
        registry.on("GET /schemas/ids/7", 200, renamed);
        registry.on("GET /subjects/votes-value/versions/latest", 200, renamed);

        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> write(choice, NO_REGISTERING, strict + "=true"))
                .withMessageContainingAll("NAME_MISMATCH", strict + "=false");
        assertThat(write(choice, NO_REGISTERING, strict + "=false")).isEqualTo("0000000007" + BODY);
    }

    @ParameterizedTest
    @CsvSource({"-1, 0000000001", "0, 0000000002"})
    void shouldAskForTheLatestVersionAgainOnceItsTimeIsUp(int seconds, String secondId) {
        RankingEventSerde serde = serde(NO_REGISTERING, "use.latest.version=true", "latest.cache.ttl.sec=" + seconds);
        String latest = "GET /subjects/votes-value/versions/latest";
        registry.on(latest, 200, Map.of("id", 1, "schema", record(POLL, ITEMS)));
        serde.serialize("votes", EVENT);
        registry.on(latest, 200, Map.of("id", 2, "schema", record(POLL, ITEMS)));

        assertThat(HEX.formatHex(serde.serialize("votes", EVENT))).startsWith(secondId);
    }

    @Test
    void shouldWriteAndReadATimeInTheOtherSchemasUnit() {
        String micros =
                "{'name':'timestamp','type':['null',{'type':'long','connect.name':'io.debezium.time.MicroTimestamp'}]}";
        registry.on("GET /schemas/ids/7", 200, Map.of("schema", record(POLL, ITEMS, micros)));
        registry.on(
                "GET /schemas/ids/8", 200, Map.of("schema", record(POLL, ITEMS, micros.replace("Timestamp", "Time"))));
        RankingEventSerde serde = serde("use.schema.id=7", NO_REGISTERING);
        RankingEvent event = new RankingEvent("p", List.of("A"), 1L, Instant.ofEpochMilli(1));
        String thousand = "02d00f";

        assertThat(HEX.formatHex(serde.serialize("votes", event))).isEqualTo("0000000007" + BODY + thousand);
        assertThat(serde.deserialize("votes", HEX.parseHex("0000000007" + BODY + thousand)))
                .isEqualTo(event);
        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde.deserialize("votes", HEX.parseHex("0000000008" + BODY + thousand)))
                .withMessageContaining("a time of day");
    }

    @Test
    void shouldWriteInTheFirstSchemaUntilAnEventNeedsTheCurrentOne() {
        registry.on("POST /subjects/votes-value", 200, Map.of("id", 1));
        registry.onlyIf(body -> !body.contains("voter"));
        RankingEventSerde serde = serde(NO_REGISTERING);
        RankingEvent signed = RankingEvent.newBuilder(EVENT).setVoter("v").build();

        assertThat(HEX.formatHex(serde.serialize("votes", EVENT))).isEqualTo("0000000001" + BODY + "0200");
        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde.serialize("votes", signed))
                .withMessageContaining("schema id 1 has no field voter");
        registry.onlyIf(body -> body.contains("voter"));
        registry.on("POST /subjects/votes-value", 200, Map.of("id", 2));
        assertThat(HEX.formatHex(serde.serialize("votes", signed))).isEqualTo("0000000002" + BODY + "02000002027600");
    }

    @Test
    void shouldPutTheGuidInAHeader() {
        String setting = "value.schema.id.serializer=" + CONFLUENT + "schema.id.HeaderSchemaIdSerializer";
        registry.on("POST /subjects/votes-value/versions", 200, Map.of("id", 1, "guid", GUID));
        registry.on("POST /subjects/old-value/versions", 200, Map.of("id", 1));
        RecordHeaders headers = new RecordHeaders();

        assertThat(HEX.formatHex(serde(setting).serialize("votes", headers, EVENT)))
                .isEqualTo(BODY + "0200000000");
        assertThat(HEX.formatHex(headers.lastHeader("__value_schema_id").value()))
                .isEqualTo("01" + GUID.replace("-", ""));
        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde(setting).serialize("old", headers, EVENT))
                .withMessageContaining("gives no GUID");
    }

    @Test
    void shouldPassOverAHeaderOrRefuseTrailingBytesIfToldTo() {
        registry.on("GET /schemas/ids/1", 200, Map.of("schema", record(POLL, ITEMS)));
        RecordHeaders stale = new RecordHeaders();
        stale.add("__value_schema_id", HEX.parseHex("0000000009"));
        byte[] value = HEX.parseHex("0000000001" + BODY + "00");

        assertThat(serde("value.schema.id.deserializer=" + CONFLUENT + "schema.id.PrefixSchemaIdDeserializer")
                        .deserialize("votes", stale, value))
                .isEqualTo(EVENT);
        assertThatExceptionOfType(SerializationException.class)
                .isThrownBy(() -> serde("avro.fail.on.trailing.data=true").deserialize("votes", value))
                .withMessageContaining("left over");
    }

    @Test
    void shouldRetryAsOftenAsItIsTold() {
        registry.on("POST /subjects/votes-value/versions", 503, Map.of());

        assertThatExceptionOfType(RetriableException.class)
                .isThrownBy(() ->
                        write("schema.registry.max.retries=5", "retries.wait.ms=600000", "retries.max.wait.ms=1"));
        assertThat(registry.requests).hasSize(6);
    }

    @Test
    void shouldGoThroughAProxy() throws IOException {
        try (ScriptedRegistry proxy = new ScriptedRegistry()) {
            proxy.on("POST /subjects/votes-value/versions", 200, Map.of("id", 4));

            assertThat(write(
                            "proxy.host=127.0.0.1",
                            "proxy.port=" + proxy.address().replaceAll(".*:", "")))
                    .startsWith("0000000004");
            assertThat(proxy.requests)
                    .extracting(Request::target)
                    .containsExactly("http://" + registry.address() + "/subjects/votes-value/versions");
            assertThat(registry.requests).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "value.subject.name.strategy=" + CONFLUENT + "subject.AssociatedNameStrategy",
                "value.subject.name.strategy=com.example.Mine",
                "subject.name.strategy.fallback.type=RECORD",
                "subject.name.strategy.kafka.cluster.id=lkc-1",
                "value.schema.id.serializer=com.example.Mine",
                "value.schema.id.deserializer=" + CONFLUENT + "schema.id.ConfigSchemaIdDeserializer",
                "use.latest.with.metadata=major=1",
                "schema.reflection=true",
                "validation.rules.execution=AFTER_DOMAIN_RULES",
                "rule.executors=encrypt",
                "rule.executors._default_.param.secret=s3cret",
                "rule.actions=dlq",
                "bearer.auth.credentials.source=OAUTHBEARER"
            })
    void shouldRefuseWhatItCannotHonourAndNameTheWayOut(String setting) {
        assertThatExceptionOfType(ConfigException.class)
                .isThrownBy(() -> serde(setting))
                .withMessageContainingAll(setting.split("=")[0], "avro.serde")
                .withMessageNotContaining("s3cret");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "context.name.strategy=com.example.Missing",
                "use.schema.id=seven",
                "use.schema.guid=7",
                "max.retries=-1",
                "normalize.schemas=yes"
            })
    void shouldNameAKeyWithABadValue(String setting) {
        assertThatExceptionOfType(ConfigException.class)
                .isThrownBy(() -> serde(setting, NO_REGISTERING))
                .withMessageContaining(setting.split("=")[0]);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "context.name.strategy=" + CONFLUENT + "context.NullContextNameStrategy",
                "key.subject.name.strategy=com.example.Mine",
                "use.schema.id=-1",
                "schema.reflection=false",
                "validation.rules.execution=disabled",
                "rule.executors=",
                "rule.service.loader.enable=false",
                "specific.avro.reader=true",
                "avro.remove.java.properties=true",
                "missing.id.cache.ttl.sec=5",
                "url.randomize=true"
            })
    void shouldAcceptWhatChangesNothing(String setting) {
        registry.on("POST /subjects/votes-value", 200, Map.of("id", 1));

        assertThat(write(setting, NO_REGISTERING)).isEqualTo("0000000001" + BODY + "0200000000");
        assertThat(ConfluentKeys.includes(setting.split("=")[0])).isTrue();
    }

    private static String record(String... fields) {
        return ("{'type':'record','name':'io.rankstream.schemas.RankingEvent','fields':[" + String.join(",", fields)
                        + "]}")
                .replace('\'', '"');
    }

    private String write(String... settings) {
        return HEX.formatHex(serde(settings).serialize("votes", EVENT));
    }

    private RankingEventSerde serde(String... settings) {
        Map<String, String> config = new HashMap<>(Map.of("schema.registry.url", "http://" + registry.address()));
        for (String setting : settings) {
            config.put(setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
        }
        RankingEventSerde serde = new RankingEventSerde();
        serde.configure(config, false);
        return serde;
    }
}
