package io.rankstream.formats.internal.source;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Values that are read in turn. */
@FunctionalInterface
interface Input<T> {
    /** Null at the end. */
    @Nullable
    T next() throws IOException;
}
