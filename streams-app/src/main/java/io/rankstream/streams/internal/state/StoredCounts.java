package io.rankstream.streams.internal.state;

import io.rankstream.estimator.Counts;
import java.util.List;

/**
 * A pane's or a block's counts, read from the store but not yet decoded, so that another thread can do that.
 *
 * @param revision the poll's revision when they last changed
 * @param runs encoded counts, which add up to the whole
 */
public record StoredCounts(long revision, List<byte[]> runs) {
    public Counts decode() {
        Counts sum = Counts.fromBytes(runs.get(0));
        runs.subList(1, runs.size()).forEach(run -> sum.combine(Counts.fromBytes(run)));
        return sum;
    }

    public long size() {
        return runs.stream().mapToLong(run -> run.length).sum();
    }
}
