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
        return cases(INPUTS);
    }

    /** Each of these was once misread, or refused for the wrong reason. */
    @TestFactory
    Stream<DynamicTest> shouldReadEachFileThatCouldPassForAnother() throws IOException {
        return cases(INPUTS.resolve("misread"));
    }

    private static Stream<DynamicTest> cases(Path folder) throws IOException {
        return new ObjectMapper()
                .readTree(folder.resolve("cases.json").toFile())
                .valueStream()
                .map(one -> DynamicTest.dynamicTest(one.get("file").asText(), () -> check(folder, one)));
    }

    private static void check(Path folder, JsonNode one) {
        Converted converted = Converted.of(
                folder.resolve(one.get("file").asText()),
                one.path("args").valueStream().map(JsonNode::asText).toArray(String[]::new));
        if (one.has("refusalMentions")) {
            converted.isRefused(
                    one.get("file").asText(), one.get("refusalMentions").asText());
            return;
        }
        Map<String, Long> expected = new HashMap<>();
        one.get("ballots").forEachEntry((ballot, weight) -> expected.put(Converted.sorted(ballot), weight.asLong()));
        Map<String, Long> read = new HashMap<>();
        converted
                .events()
                .forEach(event -> read.merge(
                        Converted.written(event.ballot()), event.ballot().weight(), Long::sum));
        assertThat(read).as(one.get("why").asText()).isEqualTo(expected);
    }
}
