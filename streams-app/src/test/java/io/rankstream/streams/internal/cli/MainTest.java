package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            fti                   | there is no command 'fti'; did you mean fit?
            votes.csv             | there is no command 'votes.csv'; see 'rankstream --help'
            --json fit            | name a command before --json
            fit --jsno            | fit has no flag --jsno; did you mean --json?
            fit --zone UTC        | did you mean --time-zone?
            send --password=s3    | send has no flag --password; see 'rankstream send --help'
            serve votes.csv       | serve takes only flags, not 'votes.csv'
            fit - --layout wide   | --layout takes one of order, grid, long, pairs, not 'wide'
            fit - --rows x        | --rows takes a whole number, not 'x'
            fit - --poll          | --poll needs a value
            send                  | name a FILE
            demo --exit           | --exit goes with a FILE
            """)
    void shouldMeetAMistakeWithOneLineAndStatusTwo(String args, String message) {
        Run run = Run.of(args.split(" "));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("rankstream: ").hasLineCount(1).contains(message);
    }

    @Test
    void shouldGiveHelpThatFitsEightyColumns() {
        assertThat(Run.of().status()).isEqualTo(2);
        assertThat(Run.of().err()).isEqualTo(Run.of("--help").out()).contains("dead-letters");
        for (String command : CommandDocsTest.COMMANDS.keySet()) {
            Run run = Run.of(command, "--help");
            assertThat(run.status()).isZero();
            assertThat(run.out()).isEqualTo(Run.of("help", command).out());
            assertThat(run.out().lines()).isNotEmpty().allMatch(line -> line.length() <= 80);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"simulate --ballots 1", "simulate --ballots 9000000000000", "convert -", "fit -", "--help"})
    void shouldStopQuietlyWhenItsReaderLeavesButFailOnAFullDisk(String args) {
        Run piped = failingWith("Broken pipe", args);
        Run full = failingWith("No space left on device", args);

        assertThat(piped.status()).isZero();
        assertThat(piped.err()).doesNotContain("rankstream:");
        assertThat(full.status()).isOne();
        assertThat(full.err()).contains("closed or full");
    }

    private static Run failingWith(String fault, String args) {
        OutputStream failing = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException(fault);
            }
        };
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(
                new ByteArrayInputStream("A > B\n".repeat(5_000).getBytes(StandardCharsets.UTF_8)),
                new StandardOutput(failing),
                new PrintWriter(err),
                Map.of());
        return new Run(Main.run(terminal, args.split(" ")), "", err.toString());
    }
}
