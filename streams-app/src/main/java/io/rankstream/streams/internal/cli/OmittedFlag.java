package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.settings.Omitted;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --omitted} for the commands that pass events on, and count nothing themselves. */
final class OmittedFlag {
    @Option(
            names = "--omitted",
            paramLabel = "below|unseen",
            description = "How the poll takes the items that a ballot leaves out. With unseen, ties are kept.")
    private @Nullable Omitted given;

    /** Null if the flag is not given. */
    @Nullable
    Omitted given() {
        return given;
    }
}
