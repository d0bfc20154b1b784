package io.rankstream.streams.internal.cli;

import io.rankstream.formats.internal.BallotFiles;
import io.rankstream.streams.internal.report.Text;
import org.jspecify.annotations.Nullable;

/** Shows on standard error how far each file has been read, and then how it was read. */
final class ReadingDisplay implements BallotFiles.Listener, AutoCloseable {

    private final Terminal terminal;
    private @Nullable Progress progress;

    ReadingDisplay(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void say(String line) {
        close();
        terminal.err().println(Text.safe(line));
    }

    /** Where the size is not known, the bar counts rows. */
    @Override
    public void progress(String file, long position, long size) {
        if (progress == null) {
            progress = new Progress(terminal, file, size);
        }
        if (size > 0) {
            progress.stepTo(position);
        } else {
            progress.step();
        }
    }

    @Override
    public void close() {
        if (progress != null) {
            progress.close();
            progress = null;
        }
    }
}
