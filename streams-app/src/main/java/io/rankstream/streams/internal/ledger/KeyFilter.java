package io.rankstream.streams.internal.ledger;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A Bloom filter of the keys in one range of a {@link PieceStore}. Most ids and voters are new, and to find that a key
 * is absent costs the store more than to write it.
 *
 * <p>The filter takes its 4 MiB only once the store is busy. It then reads the stored keys a few at a time, and rules
 * nothing out until it has them all. With tens of millions of keys it fills up, and the store is asked as if there were
 * no filter.
 */
final class KeyFilter {
    private static final int WORD_BITS = 19;
    private static final int LOOK_UPS_PER_SCAN = 500;
    private static final int KEYS_PER_SCAN = 4_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Bytes end;
    /** The first stored key that is yet to be read, or null once all have been. */
    private @Nullable Bytes unread;

    private long[] words = {};
    private int lookUps;

    KeyFilter(KeyValueStore<Bytes, byte[]> store, Bytes first, Bytes end) {
        this.store = store;
        this.unread = first;
        this.end = end;
    }

    /** Must be told of each key that is written. */
    void add(byte[] key) {
        if (words.length > 0) {
            long hash = hash(key);
            words[word(hash)] |= bits(hash);
        }
    }

    /** False only if the store does not have the key. */
    boolean mayHave(byte[] key) {
        if (unread != null && ++lookUps % LOOK_UPS_PER_SCAN == 0) {
            scan(unread);
        }
        long hash = hash(key);
        return unread != null || (words[word(hash)] & bits(hash)) == bits(hash);
    }

    private void scan(Bytes from) {
        if (words.length == 0) {
            words = new long[1 << WORD_BITS];
        }
        try (KeyValueIterator<Bytes, byte[]> range = store.range(from, end)) {
            for (int left = KEYS_PER_SCAN; left > 0 && range.hasNext(); left--) {
                byte[] piece = range.next().key.get();
                add(Arrays.copyOf(piece, piece.length - Integer.BYTES));
            }
            unread = range.hasNext() ? range.peekNextKey() : null;
        }
    }

    private static long hash(byte[] key) {
        return HashCommon.murmurHash3((long) Utils.murmur2(key));
    }

    private static int word(long hash) {
        return (int) (hash >>> (Long.SIZE - WORD_BITS));
    }

    /** Three bits of one word, so that a look-up misses the processor's cache only once. A shift uses its last six bits. */
    private static long bits(long hash) {
        return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12);
    }
}
