package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.BallotLists;
import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.CountsLayout;
import io.rankstream.estimator.internal.counts.Varints;
import java.util.OptionalLong;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Ballots as they were cast, for the models that need more than counts. Ballots that came with an event's id take bounded
 * room: they are exact until over {@link PrioritySample#SIZE} are distinct, and a sample after. Other ballots are all kept.
 */
public final class WholeBallots {
    private BallotLists unsampled = new BallotLists();
    private @Nullable BallotLists table = new BallotLists();
    private final PrioritySample sample = new PrioritySample();

    public boolean isSampled() {
        return table == null;
    }

    /** The ballots, over the number that each id is to go by. An item whose number is negative is left out. */
    public DistinctBallots distinct(IntUnaryOperator numbers, long total) {
        DistinctBallots.Builder ballots = new DistinctBallots.Builder(numbers);
        ballots.addAll(unsampled);
        if (table == null) {
            sample.forEach(ballots::add);
            return ballots.sampleOf(total);
        }
        ballots.addAll(table);
        return ballots.exact();
    }

    void add(int[] entries, long weight, OptionalLong event) {
        if (event.isEmpty()) {
            unsampled.add(entries, 0, entries.length, weight);
            return;
        }
        sample.add(entries, weight, event.getAsLong());
        if (table != null) {
            table.add(entries, 0, entries.length, weight);
            dropTableIfFull();
        }
    }

    /** Adds ballots whose item i is {@code ids[i]} here. */
    void addAll(WholeBallots other, int[] ids) {
        unsampled.addAll(other.unsampled, item -> ids[item], 1);
        sample.addAll(other.sample, item -> ids[item]);
        if (table == null || other.table == null) {
            table = null;
        } else {
            table.addAll(other.table, item -> ids[item], 1);
            dropTableIfFull();
        }
    }

    /** Takes out ballots that were added. Only {@link #settled} may follow. */
    void removeAll(WholeBallots part, int[] ids) {
        unsampled.addAll(part.unsampled, item -> ids[item], -1);
        sample.removeAll(part.sample);
        if (table != null && part.table != null) {
            table.addAll(part.table, item -> ids[item], -1);
        }
    }

    /** A copy over other ids, without the ballots that were taken out. */
    WholeBallots settled(IntUnaryOperator ids) {
        WholeBallots left = new WholeBallots();
        left.unsampled = unsampled.settled(ids);
        left.table = table == null ? null : table.settled(ids);
        left.sample.addAll(sample, ids);
        return left;
    }

    void write(int version, Varints.Writer out) {
        CountsLayout.writeLists(unsampled, version, out);
        out.number(table == null ? 0 : 1);
        if (table != null) {
            CountsLayout.writeLists(table, version, out);
        }
        sample.write(version, out);
    }

    void read(Varints.Reader in, int version, CountStore stages) {
        unsampled = readLists(in, version, stages);
        table = in.upTo(1) == 0 ? null : readLists(in, version, stages);
        sample.read(in, version, stages.items().size());
    }

    private static BallotLists readLists(Varints.Reader in, int version, CountStore stages) {
        BallotLists lists = new BallotLists();
        CountsLayout.readLists(
                in,
                version,
                stages.items().size(),
                stages.placements(),
                (entries, length, weight) -> lists.add(entries, 0, length, weight));
        return lists;
    }

    private void dropTableIfFull() {
        if (table != null && table.size() > PrioritySample.SIZE) {
            table = null;
        }
    }
}
