package io.rankstream.formats.internal.source;

import java.io.IOException;
import java.io.UncheckedIOException;

/** A failure with a temporary file, for which the user's file is not to blame. */
public final class DiskFault extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    public DiskFault(String what, IOException cause) {
        super(what, cause);
    }
}
