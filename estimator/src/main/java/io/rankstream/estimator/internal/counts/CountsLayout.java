package io.rankstream.estimator.internal.counts;

import org.jspecify.annotations.Nullable;

/**
 * The stored form of the stage counts, and of the names and lists that other evidence has too. Every number is an
 * unsigned varint, and an item's id is its place among the names.
 *
 * <pre>
 * names   = items | (length | UTF-8 bytes) × items
 * stages  = tabled | column × tabled | ties, from version 2 on | lists
 * column  = stages | row × stages            one for each of the first `tabled` ids
 * row     = 0                                no ballot has this item at this stage
 *         | q_j[i] | cell ... | 0 | 0
 * cell    = Q_j[i][l]                        above 0; l starts at 0 and moves on by one
 *         | 0 | skip                         l moves on by skip, which is above 0
 * ties    = cells | (stage | size | G) × cells       of the ballots in the rows
 * lists   = count | (weight | ballot) × count
 * ballot  = length | entry × length
 * entry   = id                               in version 1
 *         | 2 × id, plus 1 if it is tied with the one before
 * </pre>
 *
 * A ballot is in the rows or in the lists, never both. The totals are not stored, since they follow from the rest.
 */
public final class CountsLayout {
    /** The version that has no ties, and no evidence but the stage counts. */
    public static final int PLAIN = 1;

    private CountsLayout() {}

    /** The whole of version 1: {@code 1 | names | stages}. The store must have no ties. */
    public static byte[] writePlain(CountStore store) {
        Varints.Writer out = new Varints.Writer(
                32 + 32 * store.items().size() + 2 * store.lists().volume());
        out.number(PLAIN);
        writeNames(store.items(), out);
        writeStages(store, PLAIN, out);
        return out.toBytes();
    }

    public static void writeNames(ItemIds items, Varints.Writer out) {
        out.number(items.size());
        items.names().forEach(out::text);
    }

    public static void readNames(Varints.Reader in, ItemIds items) {
        int count = in.count();
        in.require(count <= Bounds.WINDOW_ITEMS, "a number is out of range");
        items.expect(count);
        for (int left = count; left > 0; left--) {
            int next = items.size();
            in.require(items.findOrAdd(in.text()) == next, "an item is named twice");
        }
    }

    public static void writeStages(CountStore store, int version, Varints.Writer out) {
        int tabled = Math.min(store.items().size(), store.tables().itemBound());
        out.number(tabled);
        for (int item = 0; item < tabled; item++) {
            @Nullable StageRow[] rows = store.tables().rows(item);
            out.number(rows.length);
            for (StageRow row : rows) {
                writeRow(row, out);
            }
        }
        if (version > PLAIN) {
            out.number(store.tables().ties().cells());
            store.tables().ties().forEach((stage, size, weight) -> {
                out.number(stage);
                out.number(size);
                out.number(weight);
            });
        }
        writeLists(store.lists(), version, out);
    }

    /** Fills a store that has its names and nothing else. */
    public static void readStages(Varints.Reader in, int version, CountStore store) {
        int items = store.items().size();
        long room = Bounds.TOTAL / Math.max(1, items);
        long[] placed = new long[Math.min(items, Bounds.BALLOT_ITEMS)];
        int tabled = in.upTo(items);
        for (int item = 0; item < tabled; item++) {
            int stages = in.upTo(placed.length);
            for (int stage = 0; stage < stages; stage++) {
                long weight = in.number(0, room);
                if (weight > 0) {
                    room -= weight;
                    placed[stage] += weight;
                    readRow(in, store.tables().row(item, stage), weight, items);
                }
            }
        }
        for (int left = version > PLAIN ? in.count() : 0; left > 0; left--) {
            int stage = in.upTo(placed.length - 2);
            int size = (int) in.number(2, placed.length - stage);
            long weight = in.number(1, placed[stage] / size);
            placed[stage] -= size * weight;
            store.tables().ties().add(stage, size, weight);
        }
        store.noteTables(store.tables(), item -> item);
        readLists(in, version, items, room, store::add);
    }

    /** Takes the ballot in the first {@code length} entries of an array, which is used again afterwards. */
    public interface BallotSink {
        void add(int[] entries, int length, long weight);
    }

    public static void writeLists(BallotLists lists, int version, Varints.Writer out) {
        out.number(lists.size());
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            out.number(lists.weight(ballot));
            writeBallot(lists.pool(), lists.start(ballot), lists.start(ballot + 1), version, out);
        }
    }

    /** {@code room} is the most that the sum of weight × length may be. */
    public static void readLists(Varints.Reader in, int version, int items, long room, BallotSink sink) {
        int[] entries = new int[Math.min(items, Bounds.BALLOT_ITEMS)];
        long roomLeft = room;
        for (int left = in.count(); left > 0; left--) {
            long weight = in.number(1, roomLeft);
            int length = readBallot(in, version, items, entries);
            in.require(length <= roomLeft / weight, "a number is out of range");
            roomLeft -= weight * length;
            sink.add(entries, length, weight);
        }
    }

    public static void writeBallot(int[] entries, int from, int to, int version, Varints.Writer out) {
        out.number(to - from);
        for (int i = from; i < to; i++) {
            out.number(
                    version == PLAIN
                            ? entries[i]
                            : 2 * Entries.item(entries[i]) + (Entries.isTied(entries[i]) ? 1 : 0));
        }
    }

    /** Puts a ballot into {@code entries}, which is as long as one may be, and gives its length. */
    public static int readBallot(Varints.Reader in, int version, int items, int[] entries) {
        int length = (int) in.number(1, entries.length);
        for (int place = 0; place < length; place++) {
            if (version == PLAIN) {
                entries[place] = in.upTo(items - 1);
            } else {
                int entry = in.upTo(2L * items - 1);
                entries[place] = entry / 2 + entry % 2 * Entries.TIED;
            }
        }
        in.require(!Entries.isTied(entries[0]), "a ballot starts within a tie");
        return length;
    }

    private static void writeRow(@Nullable StageRow row, Varints.Writer out) {
        if (row == null) {
            out.number(0);
            return;
        }
        out.number(row.weight());
        int[] next = {0};
        row.forEach((earlier, weight) -> {
            if (earlier > next[0]) {
                out.number(0);
                out.number(earlier - next[0]);
            }
            out.number(weight);
            next[0] = earlier + 1;
        });
        out.number(0);
        out.number(0);
    }

    private static void readRow(Varints.Reader in, StageRow row, long weight, int items) {
        row.addWeight(weight);
        int earlier = 0;
        while (true) {
            long cell = in.number(0, weight);
            if (cell > 0) {
                in.require(earlier < items, "a row is too long");
                row.addEarlier(earlier++, cell);
            } else {
                int skip = in.upTo(items - earlier);
                if (skip == 0) {
                    return;
                }
                earlier += skip;
            }
        }
    }
}
