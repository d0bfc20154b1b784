package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PollDeleteTest {
    /** A deletion that goes ahead fails at once, on the protocol. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | ''   | --yes=false | Delete talks and its results for good? [y/N] rankstream: nothing was deleted
            true  | nay  | --yes=false | nothing was deleted
            true  | Y    | --yes=false | security.protocol
            true  | ''   | --yes       | security.protocol
            false | ''   | --yes=false | security.protocol
            """)
    void shouldAskFirstOnlyOnATerminal(boolean interactive, String answer, String flag, String said) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        InputStream in = new ByteArrayInputStream(answer.getBytes(StandardCharsets.UTF_8));

        Main.run(
                new Terminal(in, out, out, Map.of(), interactive, false),
                "poll",
                "delete",
                "talks",
                flag,
                "--set=security.protocol=none");

        assertThat(text.toString()).contains(said);
    }
}
