package io.rankstream.streams.internal.shuffle;

import io.rankstream.estimator.Limit;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.events.DecodedEvent;
import io.rankstream.streams.internal.events.Name;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers a {@link Batch}, already encoded, so that it keeps no object for a ballot. */
public final class BatchBuilder {
    private static final int MOST_RECENT = 1 << 11;
    private static final int ROOM_FOR_HEADER = 128;
    private static final int BULK_OF_A_BATCH = 1_000;
    private static final int BULK_OF_AN_EVENT = 64;

    /**
     * The token under which a {@link Name} notes its number. If names referred to the builder, they would keep it in
     * memory.
     */
    private final Object numbering = new Object();
    // Voters choose the names, and HashMap stays fast when their hash codes collide.
    private final Map<String, Integer> nameNumbers = new HashMap<>();
    private final ByteWriter names = new ByteWriter();
    private final IntArrayList listStarts;
    private final LongArrayList weights;
    private final ByteWriter lists;
    private final ByteWriter receipts;
    /**
     * A hash table of recent ballots. Each slot has a ballot's hash and one more than its number. A ballot that has
     * lost its slot is merely not combined with its repeats, and a larger table would cost more in cache misses than it
     * saved.
     */
    private long[] recent = new long[8];
    /** By name's number, the last event that listed it. */
    private int[] listedBy = {};

    private int[] list = {};
    private long bulk;
    private int events;
    private boolean hasTies;
    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;
    private long lastOffset;
    private long lastTime;
    private long lastSentAt;
    private long latestSent = Long.MIN_VALUE;

    public BatchBuilder() {
        this(new IntArrayList(), new LongArrayList(), new ByteWriter(), new ByteWriter());
    }

    private BatchBuilder(IntArrayList listStarts, LongArrayList weights, ByteWriter lists, ByteWriter receipts) {
        this.listStarts = listStarts;
        this.weights = weights;
        this.lists = lists;
        this.receipts = receipts;
    }

    /**
     * An empty builder that takes over this builder's buffers, and so need not grow its own. This builder is then
     * spent.
     */
    public BatchBuilder recycle() {
        listStarts.clear();
        weights.clear();
        lists.clear();
        receipts.clear();
        return new BatchBuilder(listStarts, weights, lists, receipts);
    }

    /** {@code sentAt} is the time of the event's record. */
    public void add(DecodedEvent event, long time, long sentAt, long offset) {
        events++;
        bulk += (events == 1 ? BULK_OF_A_BATCH : BULK_OF_AN_EVENT)
                + event.poll().length();
        boolean labelled = !event.labels().isEmpty();
        receipts.writeLong(count(number(event), event.weight())).writeLong(labelled ? -event.weight() : event.weight());
        receipts.writeLong(offset - lastOffset).writeLong(time - lastTime).writeLong(sentAt - lastSentAt);
        if (labelled) {
            writeLabel(event.labels().id());
            writeLabel(event.labels().voter());
        }
        lastSentAt = sentAt;
        latestSent = Math.max(latestSent, sentAt);
        lastOffset = offset;
        lastTime = time;
        earliest = Math.min(earliest, lastTime);
        latest = Math.max(latest, lastTime);
    }

    /** About the size of {@link #toBytes}. */
    public int size() {
        return names.size() + lists.size() + weights.size() + receipts.size();
    }

    /**
     * About how many bytes the builder takes, plus the size of its events written out in full. A refused batch is
     * written out as dead letters, while a repeat of a huge ballot adds only a few bytes to {@link #size}.
     */
    public long bulk() {
        return bulk;
    }

    public byte[] toBytes() {
        ByteWriter out = new ByteWriter(size() + ROOM_FOR_HEADER)
                .writeLong(events)
                .writeLong(earliest)
                .writeLong(latest)
                .writeLong(latestSent)
                .writeByte(hasTies ? 1 : 0);
        out.writeLong(nameNumbers.size()).append(names);
        out.writeLong(weights.size()).append(lists);
        for (int i = 0; i < weights.size(); i++) {
            out.writeLong(weights.getLong(i));
        }
        return out.append(receipts).toBytes();
    }

    private void writeLabel(@Nullable String label) {
        receipts.writeByte(label == null ? 0 : 1);
        if (label != null) {
            receipts.writeString(label);
        }
    }

    /** Puts the numbers of the event's distinct items into {@code list}, and gives how many they are. */
    private int number(DecodedEvent event) {
        if (list.length < event.length()) {
            list = new int[event.length()];
        }
        int length = 0;
        for (int place = 0; place < event.length(); place++) {
            bulk += Integer.BYTES + event.item(place).length();
            int number = event.item(place).numberIn(numbering);
            if (number == Name.UNNUMBERED) {
                number = lookUp(event.item(place));
            }
            if (listedBy[number] != events) {
                listedBy[number] = events;
                list[length++] = number;
            }
        }
        if (event.hasTies()) {
            hasTies = true;
            for (int place = 1; place < length; place++) {
                list[place] = event.isTied(place) ? ~list[place] : list[place];
            }
        }
        return length;
    }

    private int lookUp(Name name) {
        int number = nameNumbers.size();
        Integer known = nameNumbers.putIfAbsent(name.text(), number);
        if (known == null) {
            names.writeString(name.text());
            listedBy = IntArrays.grow(listedBy, number + 1);
        } else {
            number = known;
        }
        name.note(numbering, number);
        return number;
    }

    /** Gives the ballot's number. Its list is written first, and taken back if it turns out to be there already. */
    private int count(int length, long weight) {
        if (weights.size() >= recent.length / 2 && recent.length < MOST_RECENT) {
            recent = new long[4 * recent.length];
        }
        int hash = 0;
        for (int stage = 0; stage < length; stage++) {
            hash = hash * 0x01000193 + list[stage] + 1;
        }
        int slot = HashCommon.mix(hash) & (recent.length - 1);
        int same = (recent[slot] >> Integer.SIZE) == hash ? (int) recent[slot] - 1 : -1;
        int start = lists.size();
        lists.writeList(list, length);
        // The sum must still be the weight of a valid ballot.
        if (same >= 0
                && weights.getLong(same) + weight <= Limit.WEIGHT.max()
                && lists.dropIfRepeat(start, listStarts.getInt(same))) {
            weights.set(same, weights.getLong(same) + weight);
            return same;
        }
        listStarts.add(start);
        weights.add(weight);
        recent[slot] = ((long) hash << Integer.SIZE) | weights.size();
        return weights.size() - 1;
    }
}
