package io.rankstream.streams.internal.cli;

import io.rankstream.formats.internal.table.TimeOptions.Need;
import io.rankstream.streams.internal.events.EventJson;
import java.io.PrintWriter;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** Checks the files first, so that a program further down a pipe never gets part of a bad one. */
@Command(name = "convert", description = "Prints a file's ballots as they were read, as JSON Lines.")
final class ConvertCommand implements Runnable {
    private static final int LINES_PER_FLUSH = 1 << 12;

    @ParentCommand
    private Main main;

    @Mixin
    private InputOptions input;

    @Mixin
    private IdentityFlag identity;

    @Mixin
    private OmittedFlag omitted;

    private long printed;

    @Override
    public void run() {
        PrintWriter out = main.terminal().out();
        // No other setting bears on this command, so a fault in another must not stop it.
        input.carry(identity.or(main.terminal()
                .environment()
                .getOrDefault("RANKSTREAM_IDENTITY", "none")
                .strip()));
        input.omissions().give(omitted.given());
        try (Inputs inputs = input.check(main.terminal(), Need.IF_CLEAR, event -> {})) {
            inputs.replay(event -> {
                out.append(EventJson.write(event)).append('\n');
                if (++printed % LINES_PER_FLUSH == 0 && main.terminal().outputIsLost()) {
                    throw new CancellationException();
                }
            });
        } catch (CancellationException e) {
            // Main says whether the lost output is a failure.
        }
    }
}
