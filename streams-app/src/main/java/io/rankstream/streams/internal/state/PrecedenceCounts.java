package io.rankstream.streams.internal.state;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.internal.evidence.EvidenceDifference;
import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.windows.Windows.Level;
import io.rankstream.streams.internal.windows.Windows.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The {@code precedence-counts} store: the counts of each pane and block of each poll.
 *
 * <p>A sum is a stack of runs, each of them encoded {@code Counts}. Adding pushes a run, so that it costs the size of
 * what is added, not of what is there. Runs of like size are then merged, which is when lists of ballots become tables.
 * Under a sum's own key is its contents list:
 *
 * <pre>
 * version, 1 byte | revision | number of runs | each run's size
 * </pre>
 */
public final class PrecedenceCounts {
    private static final StoredFormat FORMAT = new StoredFormat("list of a pane's counts", 1);
    private static final int RUNS_PER_MERGE = 8;
    /** Merging is done on the stream thread, inside a transaction, so it is kept to a fraction of a second. */
    private static final int LARGEST_MERGE = 8 << 20;
    /** A run is rewritten only along with a quarter as much again, which keeps the cost for each byte logarithmic. */
    private static final int SIZE_RATIO = 4;

    /** A run of up to this size is always worth merging, since every refit would otherwise decode it separately. */
    private static final int SMALL_RUN = 128 << 10;

    private final KeyValueStore<Bytes, byte[]> store;
    private final PieceStore runs;

    /**
     * What a sum's own key holds.
     *
     * @param revision the poll's revision when the sum last changed
     * @param sizes the size of each run; a sum that does not exist has no runs
     */
    public record Contents(long revision, List<Integer> sizes) {
        public long bytes() {
            return sizes.stream().mapToLong(size -> size).sum();
        }
    }

    public PrecedenceCounts(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
        this.runs = new PieceStore(store);
    }

    /** Adds encoded counts to a sum, and says whether the sum is new. */
    boolean add(String poll, Level level, long index, byte[] counts, long revision) {
        List<Integer> sizes = contents(poll, level, index).sizes();
        replaceTop(
                poll, level, index, new Contents(revision, sizes), runsToKeep(sizes, counts.length), List.of(counts));
        return sizes.isEmpty();
    }

    /** Takes encoded counts out of a sum that holds them, and says whether the sum is gone. It rewrites all the runs. */
    boolean subtract(String poll, Level level, long index, List<byte[]> counts, long revision) {
        byte[] rest = EvidenceDifference.of(runs(poll, level, index), counts);
        remove(poll, level, index);
        if (Counts.fromBytes(rest).ballots() == 0) {
            return true;
        }
        add(poll, level, index, rest, revision);
        return false;
    }

    /** Merges a pane's runs into one, unless they are too large for that. */
    void compact(String poll, long pane) {
        Contents contents = contents(poll, Level.PANE, pane);
        if (contents.sizes().size() > 1 && contents.bytes() <= LARGEST_MERGE) {
            replaceTop(poll, Level.PANE, pane, contents, 0, List.of());
        }
    }

    /** Leaves the first {@code keep} runs alone, and merges the other runs and the {@code added} counts into one. */
    private void replaceTop(String poll, Level level, long index, Contents contents, int keep, List<byte[]> added) {
        List<byte[]> merged = new ArrayList<>();
        for (int run = keep; run < contents.sizes().size(); run++) {
            merged.add(runs.remove(Keys.run(poll, level, index, run)));
        }
        merged.addAll(added);
        byte[] top = merged.size() == 1 ? merged.get(0) : decode(merged).toBytes();
        runs.add(Keys.run(poll, level, index, keep), top);

        ByteWriter list = FORMAT.writer().writeLong(contents.revision()).writeLong(keep + 1L);
        contents.sizes().subList(0, keep).forEach(list::writeLong);
        store.put(Keys.sum(poll, level, index), list.writeLong(top.length).toBytes());
    }

    public boolean hasPane(String poll, long pane) {
        return store.get(Keys.sum(poll, Level.PANE, pane)) != null;
    }

    /** The encoded counts that add up to a sum. */
    public List<byte[]> runs(String poll, Level level, long index) {
        return runs(poll, level, index, contents(poll, level, index));
    }

    /** The runs of a sum whose contents have just been read. */
    public List<byte[]> runs(String poll, Level level, long index, Contents contents) {
        return IntStream.range(0, contents.sizes().size())
                .mapToObj(run -> runs.get(Keys.run(poll, level, index, run)))
                .toList();
    }

    /** Adds up one or more runs. */
    public static Counts decode(List<byte[]> runs) {
        Counts sum = Counts.fromBytes(runs.get(0));
        runs.subList(1, runs.size()).forEach(run -> sum.combine(Counts.fromBytes(run)));
        return sum;
    }

    void remove(String poll, Level level, long index) {
        for (int run = contents(poll, level, index).sizes().size() - 1; run >= 0; run--) {
            runs.remove(Keys.run(poll, level, index, run));
        }
        store.put(Keys.sum(poll, level, index), null);
    }

    /** The first sums that exist in a range, oldest first. */
    public List<Long> oldest(String poll, Range range, int most) {
        if (range.first() > range.last()) {
            return List.of();
        }
        return indexes(
                store.range(Keys.sum(poll, range.level(), range.first()), Keys.sum(poll, range.level(), range.last())),
                most);
    }

    /** The last panes that exist from {@code first} to {@code last}, oldest first. */
    public List<Long> newestPanes(String poll, long first, long last, int most) {
        if (first > last) {
            return List.of();
        }
        List<Long> panes =
                indexes(store.reverseRange(Keys.sum(poll, Level.PANE, first), Keys.sum(poll, Level.PANE, last)), most);
        panes.sort(null);
        return panes;
    }

    private static List<Long> indexes(KeyValueIterator<Bytes, byte[]> sums, int most) {
        try (sums) {
            List<Long> indexes = new ArrayList<>();
            while (indexes.size() < most && sums.hasNext()) {
                indexes.add(Keys.indexOf(sums.next().key));
            }
            return indexes;
        }
    }

    /** How many runs stay as they are when this many bytes are added. The other runs are merged with the new bytes. */
    private static int runsToKeep(List<Integer> sizes, int added) {
        int keep = sizes.size();
        long total = added;
        while (keep > 0
                && sizes.get(keep - 1) <= Math.max(SMALL_RUN, SIZE_RATIO * total)
                && total + sizes.get(keep - 1) <= LARGEST_MERGE) {
            total += sizes.get(--keep);
        }
        boolean worthIt = sizes.size() - keep + 1 >= RUNS_PER_MERGE || total > LARGEST_MERGE / 2;
        return worthIt ? keep : sizes.size();
    }

    public Contents contents(String poll, Level level, long index) {
        byte[] bytes = store.get(Keys.sum(poll, level, index));
        if (bytes == null) {
            return new Contents(0, List.of());
        }
        ByteReader in = FORMAT.reader(bytes);
        long revision = in.readLong();
        List<Integer> sizes = new ArrayList<>();
        for (int count = in.readLength(); count > 0; count--) {
            sizes.add(in.readIndex(Integer.MAX_VALUE));
        }
        return new Contents(revision, sizes);
    }
}
