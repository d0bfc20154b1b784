package io.rankstream.formats.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PlainJsonTest {
    /** "Aa" and "BB" have one hash. */
    private static final List<String> LINES = List.of(
            "{\"poll\":\"p\",\"items\":[\"Aa\",\"BB\",\"Zoë 東京\",\"\"],\"weight\":10}",
            "{\"a\": [\"BB\", [\"Aa\", 7], []], \"b\": {\"a\": 0}, \"aa\": \"x\"}",
            "[\"Aa\" , \"A\"]");

    @Test
    void shouldReadWhatJacksonReadsOrNothing() throws IOException {
        PlainJson plain = new PlainJson();
        String characters = "{}[]\",:\\ \t\0/*-+.eE019abn";
        Random random = new Random(1);
        int read = 0;
        for (int round = 0; round < 30_000; round++) {
            StringBuilder line = new StringBuilder(LINES.get(round % LINES.size()));
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = random.nextInt(line.length() + 1);
                int pick = random.nextInt(characters.length());
                line.replace(at, at + random.nextInt(3), characters.substring(pick, pick + random.nextInt(2)));
            }
            Object value = plain.read(line.toString());
            if (value != null) {
                assertThat(value).as("%s", line).isEqualTo(JsonValues.parse(line.toString()));
                read++;
            }
        }
        assertThat(read).isBetween(3_000, 27_000);
        assertThat(LINES).allMatch(line -> plain.read(line) != null);
    }

    @Test
    void shouldLeaveDeepNestingToJackson() {
        assertThat(new PlainJson().read("[".repeat(100) + "]".repeat(100))).isNull();
    }
}
