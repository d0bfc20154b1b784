package io.rankstream.streams.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.text.BltExport;
import io.rankstream.streams.internal.events.Event;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BltExportTest {
    private static final String TITLE = "Café vote, #2";
    private static final List<String> NAMES =
            List.of("Lee, Ada", "#1", "C # sharp", "Zoë", "東京", "🍜", "O\"Neil", "a\\b", "/* c */", "0", "1 2 0");
    private static final List<Ballot> BALLOTS =
            List.of(new Ballot(NAMES, Limit.WEIGHT.max()), new Ballot(List.of("Zoë", "#1"), 3), Ballot.of("0"));

    @Test
    void shouldBeReadBackExactly() {
        List<Ballot> ballots = new ArrayList<>(BALLOTS);
        ballots.add(Ballot.of("Robert \"Bob\" Ng", "\"Quoted\"", "5\", 7\"", "a\"\"b", "tab\there", "two  spaces"));
        String file = export(ballots);

        assertThat(read(file)).isEqualTo(ballots);
        assertThat(file).startsWith("18 1\n").contains("\n\"Unlisted\"\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\nb", "a\rb", "a\033[2J", "a\0b", "a\u202Eb", "ends\\", "\"a\" \"b\""})
    void shouldRefuseANameThatItCannotHoldBeforeWritingAnything(String name) {
        StringWriter out = new StringWriter();

        assertThatThrownBy(() -> BltExport.write("t", List.of(name), BALLOTS, new PrintWriter(out)))
                .isInstanceOf(BadFile.class)
                .hasMessageContainingAll("BLT cannot hold the item", "JSON Lines");
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void shouldWriteTies() {
        assertThat(export(List.of(Ballot.ofGroups(List.of(List.of("C"), List.of("B", "A")), 2))))
                .startsWith("4 1\n2 3 1=2 0\n0\n");
    }

    @Test
    void shouldRefuseATitleWithALineBreakAndAPollWithNoItems() {
        PrintWriter out = new PrintWriter(new StringWriter());

        assertThatThrownBy(() -> BltExport.write("a\nb", List.of(), BALLOTS, out))
                .hasMessageContaining("the title");
        assertThatThrownBy(() -> BltExport.write("t", List.of(), List.of(), out))
                .hasMessageContaining("no items");
    }

    @Test
    void shouldNeverChangeANameInSilence() {
        Random random = new Random(1);
        String awkward = "\"\"\\#,/ \taé";
        int held = 0;
        for (int run = 0; run < 100; run++) {
            StringBuilder name = new StringBuilder();
            random.ints(1 + random.nextInt(6), 0, awkward.length()).forEach(at -> name.append(awkward.charAt(at)));
            List<Ballot> ballots = List.of(Ballot.of(name.toString(), "z"));
            String file;
            try {
                file = export(ballots);
            } catch (BadFile e) {
                assertThat(name).containsAnyOf("\"", "\\");
                continue;
            }
            assertThat(read(file)).as(file).isEqualTo(ballots);
            held++;
        }
        assertThat(held).isGreaterThan(60);
    }

    private static List<Ballot> read(String file) {
        return Converted.of(file).events().stream().map(Event::ballot).toList();
    }

    private static String export(List<Ballot> ballots) {
        StringWriter out = new StringWriter();
        BltExport.write(TITLE, List.of("Unlisted"), ballots, new PrintWriter(out));
        return out.toString();
    }
}
