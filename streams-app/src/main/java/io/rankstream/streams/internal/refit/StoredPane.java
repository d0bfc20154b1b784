package io.rankstream.streams.internal.refit;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.StageTotals;
import io.rankstream.streams.internal.snapshots.Pane;
import io.rankstream.streams.internal.state.InversionCounts;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A pane that a refit reads. It is decoded only if its counts are needed, or its inversions are out of date. */
final class StoredPane implements Pane {
    private final long index;
    private final long revision;
    private final RunningSum sum;
    private final Function<List<String>, UUID> marks;

    private InversionCounts.@Nullable Row row;
    private boolean recounted;

    StoredPane(
            long index,
            long revision,
            RunningSum sum,
            InversionCounts.@Nullable Row row,
            Function<List<String>, UUID> marks) {
        this.index = index;
        this.revision = revision;
        this.sum = sum;
        this.row = row;
        this.marks = marks;
    }

    @Override
    public long index() {
        return index;
    }

    @Override
    public Counts counts() {
        return sum.through(index);
    }

    @Override
    public StageTotals against(List<String> centre) {
        UUID mark = marks.apply(centre);
        if (row == null || !row.centre().equals(mark) || row.revision() != revision) {
            row = new InversionCounts.Row(mark, revision, sum.onceThrough(index).against(centre));
            recounted = true;
        }
        return row.totals();
    }

    /**
     * The row to store, if the inversions were counted again. The layout has no room for ties, so a pane with ties has
     * no row.
     */
    Optional<InversionCounts.Row> newRow() {
        return Optional.ofNullable(row)
                .filter(counted -> recounted && !counted.totals().hasTies());
    }
}
