package io.rankstream.streams.internal.cli;

import java.io.BufferedWriter;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * What a command sees of its surroundings.
 *
 * @param out results; buffered, so a command that runs on must flush it
 * @param err everything else
 * @param interactive whether a person is watching, so that the screen may be redrawn
 */
record Terminal(
        InputStream in, PrintWriter out, PrintWriter err, Map<String, String> environment, boolean interactive) {
    static Terminal system() {
        boolean interactive = hasTerminal() && !"dumb".equals(System.getenv("TERM"));
        return new Terminal(
                System.in,
                writer(FileDescriptor.out, false),
                writer(FileDescriptor.err, true),
                System.getenv(),
                interactive);
    }

    /** The same streams, taken as if nobody were watching. */
    Terminal plain() {
        return new Terminal(in, out, err, environment, false);
    }

    private static PrintWriter writer(FileDescriptor stream, boolean flushLines) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)),
                flushLines);
    }

    /** JDK 22 to 24 give a console even for a pipe, and have {@code isTerminal} to tell. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }
}
