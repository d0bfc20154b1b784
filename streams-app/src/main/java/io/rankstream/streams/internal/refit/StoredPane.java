package io.rankstream.streams.internal.refit;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.StageTotals;
import io.rankstream.streams.internal.snapshots.Pane;
import io.rankstream.streams.internal.state.InversionCounts;
import io.rankstream.streams.internal.state.StoredCounts;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A pane or block from the stores. It is decoded only if its counts are needed, or its inversions are out of date. */
final class StoredPane implements Pane {
    private final long index;
    private final StoredCounts stored;
    private final Function<List<String>, UUID> marks;
    private @Nullable Counts counts;
    private InversionCounts.@Nullable Row row;
    private boolean recounted;

    StoredPane(long index, StoredCounts stored, InversionCounts.@Nullable Row row, Function<List<String>, UUID> marks) {
        this.index = index;
        this.stored = stored;
        this.row = row;
        this.marks = marks;
    }

    @Override
    public long index() {
        return index;
    }

    @Override
    public Counts counts() {
        if (counts == null) {
            counts = stored.decode();
        }
        return counts;
    }

    @Override
    public StageTotals against(List<String> centre) {
        UUID mark = marks.apply(centre);
        if (row == null || !row.centre().equals(mark) || row.revision() != stored.revision()) {
            // Not kept unless it was wanted anyway: thirty decoded panes of a long tail are a lot of memory.
            row = new InversionCounts.Row(
                    mark, stored.revision(), (counts == null ? stored.decode() : counts).against(centre));
            recounted = true;
        }
        return row.totals();
    }

    /** Encoded counts, which add up to the whole. */
    List<byte[]> runs() {
        return stored.runs();
    }

    /** The row to store, if it is not the one that was read. A stored row has no room for ties, so those are counted anew. */
    Optional<InversionCounts.Row> newRow() {
        return Optional.ofNullable(row)
                .filter(counted -> recounted && !counted.totals().hasTies());
    }
}
