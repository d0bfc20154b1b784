package io.rankstream.estimator.internal.evidence;

import org.jspecify.annotations.Nullable;

import io.rankstream.estimator.internal.counts.BallotLists;
import io.rankstream.estimator.internal.counts.Bounds;
import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.CountsDifference;
import io.rankstream.estimator.internal.counts.CountsLayout;
import io.rankstream.estimator.internal.counts.Entries;
import io.rankstream.estimator.internal.counts.ItemIds;
import io.rankstream.estimator.internal.counts.Precedence;
import io.rankstream.estimator.internal.counts.Varints;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The wins and ties of the pairs of items that ballots list, kept apart by the ballots' size, since a fit weighs them by it.
 * The ballots of one size are held as lists while that is smaller, and as their pairs after. No result depends on which.
 */
public final class PairCounts {
    /** The pairs of a ballot this short take little more room than it does. */
    private static final int ALWAYS_FOLDED = 4;

    /** Folding longer ballots would hold up the thread that counts them. */
    private static final int NEVER_FOLDED = 65;

    private final ItemIds items = new ItemIds();
    private final NavigableMap<Integer, Shelf> bySize = new TreeMap<>();
private long ballots;
private long placements;

/** The shelf that was used last. In most polls every ballot is of one size. */
private @Nullable Shelf recent;

    /** Takes comparisons of two items from ballots of one size. A pair may come several times. */
    public interface Visitor {
        void accept(int size, int better, int worse, boolean tied, long weight);
    }

    /** The ballots of one size. Once it is folded, its lists are their pairs, each as a ballot of two items. */
    private static final class Shelf {
        private final int size;
private BallotLists lists = new BallotLists();
        private boolean folded;
        private long ballots;

Shelf(int size) { this.size = size; }

void add(int[] entries, long weight) {
            if (!folded || entries.length <= 2) {
                lists.add(entries, 0, entries.length, weight);
                return;
            }
            int[] pair = new int[2];
            forEachPair(size, entries, 0, entries.length, weight, (sameSize, better, worse, tied, same) -> {
                pair[0] = better;
                pair[1] = tied ? worse | Entries.TIED : worse;
                lists.add(pair, 0, 2, weight);
            });
        }

        void fold() {
            if (!folded) {
                BallotLists whole = lists;
                lists = new BallotLists();
                folded = true;
                for (int ballot = 0; ballot < whole.size(); ballot++) {
                    add(whole.ids(ballot), whole.weight(ballot));
                }
            }
        }
    }

    /**
     * The pairs of ballots with no ties that were counted by stage. Their sizes are lost, so all are taken to be as long
     * as the longest.
     */
    public static PairCounts of(CountStore stages) {
        PairCounts pairs = new PairCounts();
        stages.items().names().forEach(pairs.items::add);
        Shelf shelf = pairs.shelf(stages.longest());
        shelf.fold();
        pairs.count(shelf, stages.ballots());
        long[] everyStage = new long[stages.longest()];
        Arrays.fill(everyStage, 1);
        Precedence.Rows rows = new Precedence(stages, pairs.items.size()).rows(everyStage);
        for (int item = 0; item < pairs.items.size(); item++) {
            int worse = item;
            rows.forEachEarlier(worse, (better, weight) -> shelf.add(new int[] {better, worse}, weight));
        }
        return pairs;
    }

    public ItemIds items() {
        return items;
    }

    public long ballots() { return ballots; }

long placements() { return placements; }

public int longest() {
        return bySize.isEmpty() ? 0 : bySize.lastKey();
    }

    /** Visits every comparison, those of the shortest ballots first. */
    public void forEach(Visitor visitor) {
        bySize.forEach((size, shelf) -> {
            for (int ballot = 0; ballot < shelf.lists.size(); ballot++) {
                BallotLists lists = shelf.lists;
forEachPair(size, lists.pool(), lists.start(ballot), lists.start(ballot + 1), lists.weight(ballot), visitor);
            }
        });
    }

    long[][] headToHead(int[] ids, int bound) {
        int[] index = new int[bound];
        Arrays.fill(index, -1);
        for (int i = 0; i < ids.length; i++) {
            index[ids[i]] = i;
        }
        long[][] wins = new long[ids.length][ids.length];
        forEach((size, better, worse, tied, weight) -> {
            if (!tied && index[better] >= 0 && index[worse] >= 0) {
                wins[index[better]][index[worse]] += weight;
            }
        });
        return wins;
    }

    void add(int[] entries, long weight) {
        Shelf shelf = shelf(entries.length);
        count(shelf, weight);
        shelf.add(entries, weight);
        foldIfSmaller(shelf);
    }

    /** Adds counts whose item i is {@code ids[i]} here, or with a sign of -1 subtracts them. */
    void addAll(PairCounts other, int[] ids, int sign) {
        other.bySize.forEach((size, source) -> {
            Shelf shelf = shelf(size);
            count(shelf, sign * source.ballots);
            if (source.folded) {
                shelf.fold();
            }
            for (int ballot = 0; ballot < source.lists.size(); ballot++) {
                shelf.add(
                        Entries.renumber(source.lists.ids(ballot), item -> ids[item]),
                        sign * source.lists.weight(ballot));
            }
            foldIfSmaller(shelf);
        });
    }

    /** A copy without the ballots that were subtracted, or the items that only they listed. */
    PairCounts settled() {
        PairCounts left = new PairCounts();
        bySize.forEach((size, shelf) -> {
            BallotLists lists = shelf.lists.settled(item -> left.items.findOrAdd(items.name(item)));
            if (CountsDifference.isLeft(shelf.ballots)) {
                Shelf copy = left.shelf(size);
                copy.lists = lists;
                copy.folded = shelf.folded;
                left.count(copy, shelf.ballots);
            }
        });
        return left;
    }

    void write(int version, Varints.Writer out) {
        out.number(bySize.size());
        bySize.forEach((size, shelf) -> {
            out.number(size);
            out.number(shelf.ballots);
            out.number(shelf.folded ? 1 : 0);
            CountsLayout.writeLists(shelf.lists, version, out);
        });
    }

    /** Fills counts that have their names and nothing else. */
    void read(Varints.Reader in, int version) {
        for (int left = in.count(); left > 0; left--) {
            int size = (int) in.number(longest() + 1, Math.min(items.size(), Bounds.BALLOT_ITEMS));
            long ofSize = in.number(1, (Bounds.TOTAL / items.size() - placements) / size);
            Shelf shelf = shelf(size);
            count(shelf, ofSize);
            shelf.folded = in.upTo(1) == 1;
            CountsLayout.readLists(in, version, items.size(), ofSize * size * size, (entries, length, weight) -> {
                in.require(length == (shelf.folded ? Math.min(2, size) : size), "a list has the wrong length");
                shelf.lists.add(entries, 0, length, weight);
            });
        }
    }

    private Shelf shelf(int size) {
        if (recent == null || recent.size != size) { recent = bySize.computeIfAbsent(size, Shelf::new); }
return recent; }

private void count(Shelf shelf, long weight) {
shelf.ballots += weight;
ballots += weight;
placements += shelf.size * weight;
}

    private void foldIfSmaller(Shelf shelf) { if (shelf.size <= ALWAYS_FOLDED || (shelf.size < NEVER_FOLDED && shelf.lists.volume() > 4L * items.size() * items.size())) {
            shelf.fold();
        }
    }

    private static void forEachPair(int size, int[] entries, int from, int to, long weight, Visitor visitor) {
for (int a = from; a < to; a++) {
int end = Entries.groupEnd(entries, a, to);
for (int b = a + 1; b < to; b++) {
                visitor.accept(size, Entries.item(entries[a]), Entries.item(entries[b]), b < end, weight);
            }
        }
    }
}
