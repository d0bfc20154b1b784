package io.rankstream.streams.internal.cli;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Scanner;

/**
 * What a command sees of its surroundings.
 *
 * @param out results; buffered, so a command that runs on must flush it
 * @param err everything else
 * @param interactive whether a person is watching {@code out}, so that the screen may be redrawn
 * @param showsProgress whether a person is watching {@code err}
 */
record Terminal(
        InputStream in,
        PrintWriter out,
        PrintWriter err,
        Map<String, String> environment,
        boolean interactive,
        boolean showsProgress) {

    /** Streams that nobody is watching. */
    Terminal(InputStream in, PrintWriter out, PrintWriter err, Map<String, String> environment) {
        this(in, out, err, environment, false, false);
    }

    static Terminal system() {
        boolean capable = !"dumb".equals(System.getenv("TERM"));
        boolean console = hasTerminal();
        return new Terminal(
                System.in,
                new StandardOutput(new FileOutputStream(FileDescriptor.out)),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8),
                System.getenv(),
                capable && console,
                capable && errorIsTerminal(console));
    }

    /** The same streams, taken as if nobody were watching. */
    Terminal plain() {
        return new Terminal(in, out, err, environment);
    }

    /** Asks the person at the terminal. Any answer but yes is no. */
    boolean agrees(String question) {
        err.print(question + " [y/N] ");
        err.flush();
        Scanner answers = new Scanner(in, StandardCharsets.UTF_8);
        return answers.hasNextLine() && answers.nextLine().strip().matches("(?i)y|yes");
    }

    /** Flushes the results, and says whether they are being lost, so that there is no use in printing more. */
    boolean outputIsLost() {
        return out.checkError();
    }

    /** Java's console is there only if input and output are both terminals. Linux can tell of standard error alone. */
    private static boolean errorIsTerminal(boolean console) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty|console).*");
        } catch (IOException e) {
            return console;
        }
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
