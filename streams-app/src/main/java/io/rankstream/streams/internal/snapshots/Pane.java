package io.rankstream.streams.internal.snapshots;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.StageTotals;
import java.util.List;
import java.util.function.Supplier;

/** A pane that has ballots, from a file or from the stores. */
public interface Pane {
    /** A pane whose inversions are counted whenever they are asked for. */
    static Pane of(long index, Supplier<Counts> counts) {
        return new Pane() {
            @Override
            public long index() {
                return index;
            }

            @Override
            public Counts counts() {
                return counts.get();
            }
        };
    }

    /** The pane's number on the grid. */
    long index();

    /** The caller must not change these counts. */
    Counts counts();

    /** S<sub>j</sub> and N<sub>j</sub> against a centre. */
    default StageTotals against(List<String> centre) {
        return counts().against(centre);
    }
}
