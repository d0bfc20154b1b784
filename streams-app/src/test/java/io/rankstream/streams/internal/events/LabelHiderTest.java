package io.rankstream.streams.internal.events;

import static io.rankstream.streams.internal.events.FixedRegistry.framed;
import static io.rankstream.streams.internal.events.FixedRegistry.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.report.DeadLetterListing;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No voter or id is in a refusal's message, or in the listing of dead letters. */
class LabelHiderTest {
    private final FixedRegistry registry = new FixedRegistry();

    @AfterEach
    void stop() {
        registry.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'voter':'alice','poll':'p'}",
                "{'poll':'p','id' : 'x\\'alice','voter':null}",
                "{'\\u0076oter':'alice'}",
                "{'voter':{'name':'x','also':'alice'}}",
                "{'schema':{},'payload':{'voter':'alice'}}",
                "{'schema':{},'payload':'{\\'voter\\':\\'alice\\'}'}",
                "'{\\'voter\\':\\'alice\\'}'",
                "[{'id':'alice'},{'id':'alice'}]",
                "{'voter': alice}",
                "{'id': [alice]}",
                "{'voter':'x'alice'}",
                "{'voter':'alice",
                "{'voter' 'alice'}",
                "{'poll':'p,'voter':'alice'}",
                "{voter: alice}"
            })
    void shouldHideALabelInJsonHoweverBroken(String text) throws IOException {
        assertThatThrownBy(() -> EventJson.parseRecord(json(text), 0, JsonTypes.PLAIN))
                .isInstanceOf(BadEventException.class)
                .hasMessageNotContaining("alice");
        assertHidden(letter("p/alice", json(text), "malformed"));
        assertHidden(letter("p/alice", framed(9, json(text)), "unknown-schema"));
        assertHidden(letter("p/alice", text.replace('\'', '"').getBytes(UTF_16LE), "invalid"));
    }

    @Test
    void shouldKeepTheRestOfAnEventAndLeaveNoUsableLabel() throws IOException {
        JsonNode shown = assertHidden(letter(null, json("{'poll':'p','voter':'alice','id':17,'items':['é']}"), "late"));

        Event again = EventJson.parse(shown.path("valueBase64").binaryValue(), null);
        assertThat(again.ballot().items()).containsExactly("é");
        assertThat(again.labels()).isEqualTo(new Labels(Labels.UNUSABLE, Labels.UNUSABLE));
    }

    @Test
    void shouldHideALabelThatAnOlderMessageQuotesOrThatOnlyTheKeyHas() throws IOException {
        ConsumerRecord<byte[], byte[]> old = letter(null, json("{'voter': alice}"), "malformed");
        old.headers().add(DeadLetter.MESSAGE, "bad JSON: Unrecognized token 'alice': was expecting".getBytes(UTF_8));

        assertHidden(old);
        assertHidden(letter("p/alice", null, "empty"));
        assertHidden(letter("p/alice", json("{'poll':'p','ite"), "malformed"));
    }

    @Test
    void shouldEmptyAnAvroLabelAndWithholdWhatItCannotRead() throws IOException {
        registerOurSchema();
        byte[] voted = avro("alice");

        assertThat(assertHidden(letter("p/alice", voted, "late"))
                        .path("valueBase64")
                        .binaryValue())
                .isEqualTo(avro(""));
        assertHidden(letter("p/alice", Arrays.copyOf(voted, voted.length + 1), "malformed"));
        assertHidden(letter("p/alice", framed(9, Arrays.copyOfRange(voted, 5, voted.length)), "unknown-schema"));
    }

    @Test
    void shouldListARecordWithNoLabelWhole() {
        registerOurSchema();
        registry.put(2, "AVRO", "'string'");
        for (byte[] value : List.of(
                avro(null),
                framed(2, new byte[] {2, 'a'}),
                json("{'poll':'id: 5','items':['voter','id'],'voter':null,'grid':3}"),
                json("Ada > Bo"),
                new byte[] {-1, -2, 0, 7},
                new byte[] {0, 1})) {
            ConsumerRecord<byte[], byte[]> letter = letter("a/key", value, "invalid");
            assertThat(list(letter, false, true)).isEqualTo(list(letter, false, false));
            assertThat(list(letter, true, true))
                    .isEqualTo(list(letter, true, false))
                    .contains(Base64.getEncoder().encodeToString(value));
        }
        assertThatThrownBy(() -> EventJson.parse(json("{'poll': lunch}"), null)).hasMessageContaining("'lunch'");
    }

    private JsonNode assertHidden(ConsumerRecord<byte[], byte[]> letter) throws IOException {
        assertThat(everythingShown(letter, false)).contains("alice");
        assertThat(everythingShown(letter, true)).doesNotContain("alice", "61 6c 69");
        JsonNode listed = new ObjectMapper().readTree(list(letter, true, true));
        assertThat(listed.path("hidden").asBoolean()).isTrue();
        return listed;
    }

    private String everythingShown(ConsumerRecord<byte[], byte[]> letter, boolean hide) throws IOException {
        JsonNode listed = new ObjectMapper().readTree(list(letter, true, hide));
        StringBuilder all = new StringBuilder(list(letter, false, hide)).append(listed);
        for (String field : List.of("keyBase64", "valueBase64")) {
            all.append(new String(Base64.getDecoder().decode(listed.path(field).asText("")), ISO_8859_1));
        }
        return all.toString().replace("\0", "");
    }

    private String list(ConsumerRecord<byte[], byte[]> letter, boolean json, boolean hide) {
        StringWriter out = new StringWriter();
        new DeadLetterListing(new PrintWriter(out), json, hide ? new LabelHider(registry.settings(Map.of())) : null)
                .accept(letter);
        return out.toString();
    }

    private void registerOurSchema() {
        registry.put(
                "/schemas/ids/1", Map.of("schema", RankingEvent.getClassSchema().toString()));
    }

    /** Poll, items, weight, no timestamp, no id, the voter, and no tiers. */
    private static byte[] avro(@Nullable String voter) {
        ByteWriter out = new ByteWriter()
                .writeString("p")
                .writeLong(1)
                .writeString("Ada")
                .writeLong(0);
        out.writeLong(1).writeLong(0).writeLong(0);
        return framed(
                1,
                (voter == null ? out.writeLong(0) : out.writeLong(1).writeString(voter))
                        .writeLong(0)
                        .toBytes());
    }

    private static ConsumerRecord<byte[], byte[]> letter(@Nullable String key, byte @Nullable [] value, String reason) {
        ConsumerRecord<byte[], byte[]> letter =
                new ConsumerRecord<>("dead", 0, 0, key == null ? null : key.getBytes(UTF_8), value);
        letter.headers().add(DeadLetter.REASON, reason.getBytes(UTF_8));
        return letter;
    }
}
