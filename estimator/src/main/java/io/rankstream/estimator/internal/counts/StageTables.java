package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The second form of the counts: a {@link StageRow} for each item and stage that occur together. Stages are from 0. */
final class StageTables {
    private static final @Nullable StageRow[] NO_ROWS = {};

    private final TieCounts ties = new TieCounts();
    private @Nullable StageRow[][] byItem = {};

    /** The ties of the ballots that are in these tables. */
    TieCounts ties() {
        return ties;
    }

    /** No item at or past this id has a row. */
    int itemBound() {
        return byItem.length;
    }

    /** The item's rows by stage, with gaps. */
    @Nullable
    StageRow[] rows(int item) {
        return item < byItem.length ? byItem[item] : NO_ROWS;
    }

    /** The row, which is made if need be. */
    StageRow row(int item, int stage) {
        if (item >= byItem.length) {
            int known = byItem.length;
            byItem = Arrays.copyOf(byItem, Math.max(item + 1, 2 * known));
            Arrays.fill(byItem, known, byItem.length, NO_ROWS);
        }
        if (stage >= byItem[item].length) {
            byItem[item] = Arrays.copyOf(byItem[item], stage + 1);
        }
        StageRow row = byItem[item][stage];
        if (row == null) {
            row = new StageRow();
            byItem[item][stage] = row;
        }
        return row;
    }

    /** Whether the ballot needs no new row. */
    boolean covers(int[] ids, int length) {
        for (int place = 0, stage = 0; place < length; place++) {
            stage = Entries.isTied(ids[place]) ? stage : place;
            @Nullable StageRow[] rows = rows(Entries.item(ids[place]));
            if (stage >= rows.length || rows[stage] == null) {
                return false;
            }
        }
        return true;
    }

    /** Counts the ballot if it needs no new row, and says whether it did. */
    boolean addIfCovered(int[] ids, int length, long weight) {
        if (!covers(ids, length)) {
            return false;
        }
        if (Entries.hasTies(ids, 0, length)) {
            addTied(ids, 0, length, weight);
        } else {
            for (int stage = 0; stage < length; stage++) {
                Objects.requireNonNull(byItem[ids[stage]][stage]).add(ids, 0, stage, weight);
            }
        }
        return true;
    }

    void add(int[] ids, int from, int length, long weight) {
        if (Entries.hasTies(ids, from, from + length)) {
            addTied(ids, from, from + length, weight);
            return;
        }
        for (int stage = 0; stage < length; stage++) {
            row(ids[from + stage], stage).add(ids, from, from + stage, weight);
        }
    }

    /** Each member of a group is counted at the group's stage, with the other members among its earlier items. */
    private void addTied(int[] entries, int from, int to, long weight) {
        for (int start = from; start < to; ) {
            int end = Entries.groupEnd(entries, start, to);
            for (int member = start; member < end; member++) {
                StageRow row = row(Entries.item(entries[member]), start - from);
                row.addWeight(weight);
                for (int other = from; other < end; other++) {
                    if (other != member) {
                        row.addEarlier(Entries.item(entries[other]), weight);
                    }
                }
            }
            if (end - start > 1) {
                ties.add(start - from, end - start, weight);
            }
            start = end;
        }
    }

    /** Adds tables whose item i is {@code ids[i]} here, or with a sign of -1 subtracts them. */
    void addAll(StageTables other, int[] ids, int sign) {
        other.ties.forEach((stage, size, weight) -> ties.add(stage, size, sign * weight));
        for (int item = 0; item < other.itemBound(); item++) {
            @Nullable StageRow[] rows = other.rows(item);
            for (int stage = rows.length - 1; stage >= 0; stage--) {
                StageRow source = rows[stage];
                if (source != null) {
                    StageRow target = row(ids[item], stage);
                    target.addWeight(sign * source.weight());
                    source.forEach((earlier, weight) -> target.addEarlier(ids[earlier], sign * weight));
                }
            }
        }
    }
}
