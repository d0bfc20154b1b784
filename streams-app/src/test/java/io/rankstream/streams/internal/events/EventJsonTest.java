package io.rankstream.streams.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.text.Json;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventJsonTest {
    @Test
    void shouldCleanNamesAndPassOverOtherFields() {
        Event event = parse("{'x':{'items':[1]},'items':[' Zoe\u0308','Zoë',7,''],'poll':' mayor ','weight':2.0}");

        assertThat(event).isEqualTo(new Event("mayor", new Ballot(List.of("Zoë", "7"), 2), null));
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '`',
            value = {
                "'2026-03-01T12:00:00Z',2026-03-01T12:00:00Z",
                "'2026-03-01T13:30:00.25+01:30',2026-03-01T12:00:00.250Z",
                "'2026-03-01T07:00:00-0500',2026-03-01T12:00:00Z",
                "'2026-03-01 12:00',2026-03-01T12:00:00Z",
                "'2026-03-01',2026-03-01T00:00:00Z",
                "1772366400000,2026-03-01T12:00:00Z",
                "1772366400000.9,2026-03-01T12:00:00Z",
                "'1772366400000',2026-03-01T12:00:00Z",
                "-1,1969-12-31T23:59:59.999Z"
            })
    void shouldReadATimestamp(String written, Instant meant) {
        assertThat(parse("{'poll':'p','items':[],'timestamp':" + written + "}").timestamp())
                .isEqualTo(meant);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            []                                                   | INVALID   | a JSON object, not an array
            {'items':['A']}                                      | INVALID   | no 'poll'
            {'poll':' ','items':['A']}                           | INVALID   | name is empty
            {'poll':'p','items':'A>B'}                           | INVALID   | array of names, not the text 'A>B'
            {'poll':'p','items':[[['A','B']]]}                     | INVALID   | a string, not an array
            {'poll':'p','items':['A',null]}                      | INVALID   | a string, not 'null'
            {'poll':'p','items':['\\ud800']}                      | INVALID   | surrogate
            {'poll':'p','items':['A'],'items':['B']}             | INVALID   | given twice
            {'poll':'p','items':['A'],'weight':0}                | INVALID   | positive whole number
            {'poll':'p','items':['A'],'weight':1.5}              | INVALID   | positive whole number
            {'poll':'p','items':['A'],'weight':'2'}              | INVALID   | not the text '2'
            {'poll':'p','items':['A'],'weight':1e999999999}      | LIMIT     | over the limit
            {'poll':'p','items':['A'],'weight':100e2147483647}   | LIMIT     | over the limit
            {'poll':'p','items':['A'],'weight':1e-2147483647}    | INVALID   | positive whole number
            {'poll':'p','items':['A'],'timestamp':'2026-02-30'}  | INVALID   | ISO-8601
            {'poll':'p','items':['A'],'timestamp':'1772366400'}  | INVALID   | ISO-8601
            {'poll':'p','items':['A'],'timestamp':1e300}         | INVALID   | years 1 to 9999
            {'poll':'p','items':['A']} {}                        | MALFORMED | more after
            {'poll':'p','items':['A'                             | MALFORMED | column 25
            """)
    void shouldSayWhatIsWrong(String json, Reason reason, String cause) {
        assertThatExceptionOfType(BadEventException.class)
                .isThrownBy(() -> parse(json))
                .withMessageContaining(cause)
                .matches(e -> e.reason() == reason);
    }

    @Test
    void shouldWriteWhatItReadsWithNothingThatActsOnATerminal() {
        String name = "a\033[2J" + (char) 0x9B + (char) 0x202E + (char) 0x7F + "\n東😀";
        Event event = new Event("p", Ballot.of(name), Instant.EPOCH);

        assertThat(EventJson.write(event)).matches("[ -~東😀]*");
        assertThat(EventJson.parse(EventJson.write(event).getBytes(UTF_8), null))
                .isEqualTo(event);
    }

    @Test
    void shouldNotBlameTheSenderForAFaultInReading() throws IOException {
        RuntimeException bug = new IllegalArgumentException("ours");
        try (JsonParser broken = new JsonParserDelegate(Json.FACTORY.createParser("{\"poll\":\"p\"}")) {
            @Override
            public String getText() {
                throw bug;
            }
        }) {
            broken.nextToken();

            assertThatThrownBy(() -> EventJson.read(broken, null)).isSameAs(bug);
        }
    }

    private static Event parse(String json) {
        return EventJson.parse(json.replace('\'', '"').getBytes(UTF_8), null);
    }
}
