package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Identity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --identity} for the commands that pass events on, and count nothing themselves. */
final class IdentityFlag {
    @Option(
            names = "--identity",
            paramLabel = "none|id|voter",
            description = "Keeps each event's or row's id or voter, which it must then have. Default: none.")
    private @Nullable String given;

    /** The flag's value, or else that of the setting. */
    Identity or(String setting) {
        try {
            return Identity.of(given == null ? setting : given);
        } catch (IllegalArgumentException e) {
            throw new UserException(
                    (given == null ? "the setting identity" : "--identity") + " takes none, id or voter, not '"
                            + (given == null ? setting : given) + "'",
                    e);
        }
    }
}
