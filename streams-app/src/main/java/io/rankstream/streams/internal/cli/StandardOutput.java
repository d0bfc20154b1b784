package io.rankstream.streams.internal.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** A writer that, unlike other print writers, can say why it failed. */
final class StandardOutput extends PrintWriter {
    private final Watched stream;

    StandardOutput(OutputStream stream) {
        this(new Watched(stream));
    }

    private StandardOutput(Watched stream) {
        super(stream, false, StandardCharsets.UTF_8);
        this.stream = stream;
    }

    /** Whether it is a pipe whose reader has had enough, as {@code head} does. Java tells this only in words. */
    boolean hasLostItsReader() {
        return stream.fault.toLowerCase(Locale.ROOT).contains("pipe");
    }

    private static final class Watched extends FilterOutputStream {
        private volatile String fault = "";

        Watched(OutputStream out) {
            super(out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                out.write(bytes, offset, length);
            } catch (IOException e) {
                fault = String.valueOf(e.getMessage());
                throw e;
            }
        }
    }
}
