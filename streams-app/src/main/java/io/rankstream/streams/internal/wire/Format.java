package io.rankstream.streams.internal.wire;

import io.rankstream.streams.internal.settings.FailureException;

/** A stored layout, whose first byte is its version. */
public record Format(String name, int version) {
    /** A writer that holds the version so far. */
    public ByteWriter writer() {
        return new ByteWriter().writeByte(version);
    }

    /** A reader just past the version. */
    public ByteReader reader(byte[] bytes) {
        ByteReader reader = new ByteReader(bytes, 0);
        check(reader.readByte());
        return reader;
    }

    /** Refuses, by name, a version that this release does not know. */
    public void check(int found) {
        if (found != version) {
            throw new FailureException("the stored " + name + " has format version " + found + ", and this release "
                    + "reads version " + version + "; run the release that wrote it, or a later one");
        }
    }
}
