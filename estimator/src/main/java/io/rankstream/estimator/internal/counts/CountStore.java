package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Ballots over item ids, each held once: in the lists or in the tables. The caller keeps within the limits. */
public final class CountStore {
    /** Lists with fewer ids than this are not worth folding. */
    private static final int SMALL = 1 << 10;

    private final ItemIds items = new ItemIds();
    private final StageTables tables = new StageTables();
    private BallotLists lists = new BallotLists();
    private long[] firstChoices = {};
    private long ballots;
    private long placements;
    private int longest;
    /** Made when a fit first asks for it, and then kept up with the lists. */
    private @Nullable HeadCounts head;

    public ItemIds items() {
        return items;
    }

    public long ballots() {
        return ballots;
    }

    public long placements() {
        return placements;
    }

    public int longest() {
        return longest;
    }

    /** A weight of 1 for each stage. */
    public long[] everyStage() {
        long[] weights = new long[longest];
        Arrays.fill(weights, 1);
        return weights;
    }

    public long firstChoices(int item) {
        return item >= 0 && item < firstChoices.length ? firstChoices[item] : 0;
    }

    public boolean hasTies() {
        return lists.hasTies() || !tables.ties().isEmpty();
    }

    /** Counts the ballot in the first {@code length} {@link Entries} of {@code ids}, which must be at least one. */
    public void add(int[] ids, int length, long weight) {
        for (int place = Entries.groupEnd(ids, 0, length) - 1; place >= 0; place--) {
            noteFirstChoice(Entries.item(ids[place]), weight);
        }
        ballots += weight;
        notePlacements(length * weight, length);
        if (tables.addIfCovered(ids, length, weight)) {
            return;
        }
        int before = lists.volume();
        lists.add(ids, 0, length, weight);
        if (head != null && length <= head.depth()) {
            head.add(ids, 0, length, weight);
        } else {
            head = null;
        }
        // Looking at each power of two costs a constant for each id, and needs no state in the stored bytes.
        if (lists.volume() >= SMALL && Integer.highestOneBit(lists.volume()) > before) {
            lists = Folding.fold(lists, tables, items.size());
            head = null;
        }
    }

    /** Counts the ballots of another store, whose item i is {@code ids[i]} here. */
    public void addAll(CountStore other, int[] ids) {
        tables.addAll(other.tables, ids, 1);
        noteTables(other.tables, item -> ids[item]);
        BallotLists source = other.lists;
        int[] ballot = new int[other.longest];
        for (int b = 0; b < source.size(); b++) {
            int length = source.length(b);
            for (int stage = 0; stage < length; stage++) {
                int entry = source.pool()[source.start(b) + stage];
                ballot[stage] = ids[Entries.item(entry)] | (entry & Entries.TIED);
            }
            add(ballot, length, source.weight(b));
        }
    }

    /** Null if the lists are few or long. It is synchronised, since several threads may be fitting the same counts. */
    synchronized @Nullable HeadCounts head() {
        if (head == null) {
            head = HeadCounts.ifWorthIt(lists, items.size(), longest);
        }
        return head;
    }

    BallotLists lists() {
        return lists;
    }

    StageTables tables() {
        return tables;
    }

    /** Adds to the totals what has been put straight into the tables. */
    void noteTables(StageTables added, IntUnaryOperator ids) {
        for (int item = 0; item < added.itemBound(); item++) {
            for (int stage = 0; stage < added.rows(item).length; stage++) {
                StageRow row = added.rows(item)[stage];
                if (row != null) {
                    notePlacements(row.weight(), stage + 1);
                    if (stage == 0) {
                        noteFirstChoice(ids.applyAsInt(item), row.weight());
                        ballots += row.weight();
                    }
                }
            }
        }
        added.ties().forEach((stage, size, weight) -> {
            ballots -= stage == 0 ? (size - 1) * weight : 0;
            longest = Math.max(longest, stage + size);
        });
    }

    private void noteFirstChoice(int item, long weight) {
        if (item >= firstChoices.length) {
            firstChoices = Arrays.copyOf(firstChoices, Math.max(item + 1, 2 * firstChoices.length));
        }
        firstChoices[item] += weight;
    }

    private void notePlacements(long more, int depth) {
        placements += more;
        longest = Math.max(longest, depth);
    }
}
