package io.rankstream.streams.internal.cli;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;

/** One command, run in this process, and what came of it. */
public record Run(int status, String out, String err) {
    public static Run of(String... args) {
        return of(new byte[0], Map.of(), args);
    }

    public static Run of(byte[] input, Map<String, String> environment, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Terminal terminal =
                new Terminal(new ByteArrayInputStream(input), new PrintWriter(out), new PrintWriter(err), environment);
        int status = Main.run(terminal, args);
        return new Run(status, out.toString(), err.toString());
    }
}
