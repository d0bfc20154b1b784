package io.rankstream.streams.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Small files as people save them; cases.json says how each must be read. */
class CasesTest {
    static final Path INPUTS = Prerequisites.projectRoot().resolve("streams-app/src/test/resources/inputs");

    @TestFactory
    Stream<DynamicTest> shouldReadEachCaseAsItSays() throws IOException {
        return new ObjectMapper()
                .readTree(INPUTS.resolve("cases.json").toFile())
                .valueStream()
                .map(one -> DynamicTest.dynamicTest(one.get("why").asText(), () -> check(one)));
    }

    private static void check(JsonNode one) {
        Converted converted = Converted.of(
                INPUTS.resolve(one.get("file").asText()),
                one.path("args").valueStream().map(JsonNode::asText).toArray(String[]::new));
        if (one.has("refusalMentions")) {
            converted.isRefused(
                    one.get("file").asText(), one.get("refusalMentions").asText());
            return;
        }
        Map<String, Long> expected = new HashMap<>();
        one.get("ballots").forEachEntry((ballot, weight) -> expected.put(ballot, weight.asLong()));
        Map<String, Long> read = new HashMap<>();
        converted
                .events()
                .forEach(event -> read.merge(
                        String.join(">", event.ballot().items()), event.ballot().weight(), Long::sum));
        assertThat(read).isEqualTo(expected);
    }
}
