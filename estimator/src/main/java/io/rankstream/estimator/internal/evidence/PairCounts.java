package io.rankstream.estimator.internal.evidence;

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
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The wins and ties of the pairs of items that ballots list, kept apart by the ballots' size, since a fit weighs them by it.
 * The ballots of one size are held as lists while that is smaller, and as their pairs after. No result depends on the form.
 */
public final class PairCounts {
    /** The pairs of a ballot this short take little more room than it does. */
    private static final int ALWAYS_FOLDED = 4;

    /** Folding longer ballots would hold up the thread that counts them. */
    private static final int NEVER_FOLDED = 65;

    private final ItemIds items = new ItemIds();
    private final NavigableMap<Integer, SameSize> bySize = new TreeMap<>();
    private long ballots;
    private long placements;

    /** The size that was counted last. In most polls every ballot has the same size. */
    private @Nullable SameSize recent;

    /** Takes comparisons of two items from ballots of one size. A pair may come several times. */
    public interface Visitor {
        void accept(int size, int better, int worse, boolean tied, long weight);
    }

    /** The ballots of one size. Once they are folded, the lists are their pairs, each as a ballot of two items. */
    private static final class SameSize {
        private final int size;
        private BallotLists lists = new BallotLists();
        private boolean folded;
        private long ballots;

        SameSize(int size) {
            this.size = size;
        }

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
        SameSize sized = pairs.ofSize(stages.longest());
        sized.fold();
        pairs.count(sized, stages.ballots());

        Precedence.Rows rows = new Precedence(stages, pairs.items.size()).rows(stages.everyStage());
        for (int item = 0; item < pairs.items.size(); item++) {
            int worse = item;
            rows.forEachEarlier(worse, (better, weight) -> sized.add(new int[] {better, worse}, weight));
        }
        return pairs;
    }

    public ItemIds items() {
        return items;
    }

    public long ballots() {
        return ballots;
    }

    long placements() {
        return placements;
    }

    public int longest() {
        return bySize.isEmpty() ? 0 : bySize.lastKey();
    }

    /** Visits every comparison, those of the shortest ballots first. */
    public void forEach(Visitor visitor) {
        bySize.forEach((size, sized) -> {
            for (int ballot = 0; ballot < sized.lists.size(); ballot++) {
                BallotLists lists = sized.lists;
                forEachPair(
                        size,
                        lists.pool(),
                        lists.start(ballot),
                        lists.start(ballot + 1),
                        lists.weight(ballot),
                        visitor);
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
        SameSize sized = ofSize(entries.length);
        count(sized, weight);
        sized.add(entries, weight);
        foldIfSmaller(sized);
    }

    /** Adds counts whose item i is {@code ids[i]} here, or with a sign of -1 subtracts them. */
    void addAll(PairCounts other, int[] ids, int sign) {
        other.bySize.forEach((size, source) -> {
            SameSize sized = ofSize(size);
            count(sized, sign * source.ballots);
            if (source.folded) {
                sized.fold();
            }
            for (int ballot = 0; ballot < source.lists.size(); ballot++) {
                sized.add(
                        Entries.renumber(source.lists.ids(ballot), item -> ids[item]),
                        sign * source.lists.weight(ballot));
            }
            foldIfSmaller(sized);
        });
    }

    /** A copy without the ballots that were subtracted, or the items that only they listed. */
    PairCounts settled() {
        PairCounts left = new PairCounts();
        bySize.forEach((size, sized) -> {
            BallotLists lists = sized.lists.settled(item -> left.items.findOrAdd(items.name(item)));
            if (CountsDifference.isLeft(sized.ballots)) {
                SameSize copy = left.ofSize(size);
                copy.lists = lists;
                copy.folded = sized.folded;
                left.count(copy, sized.ballots);
            }
        });
        return left;
    }

    void write(int version, Varints.Writer out) {
        out.number(bySize.size());
        bySize.forEach((size, sized) -> {
            out.number(size);
            out.number(sized.ballots);
            out.number(sized.folded ? 1 : 0);
            CountsLayout.writeLists(sized.lists, version, out);
        });
    }

    /** Fills counts that have their names and nothing else. */
    void read(Varints.Reader in, int version) {
        for (int left = in.count(); left > 0; left--) {
            int size = (int) in.number(longest() + 1, Math.min(items.size(), Bounds.BALLOT_ITEMS));
            long weightOfAll = in.number(1, (Bounds.TOTAL / items.size() - placements) / size);
            SameSize sized = ofSize(size);
            count(sized, weightOfAll);
            sized.folded = in.upTo(1) == 1;
            CountsLayout.readLists(in, version, items.size(), weightOfAll * size * size, (entries, length, weight) -> {
                in.require(length == (sized.folded ? Math.min(2, size) : size), "a list has the wrong length");
                sized.lists.add(entries, 0, length, weight);
            });
        }
    }

    private SameSize ofSize(int size) {
        if (recent == null || recent.size != size) {
            recent = bySize.computeIfAbsent(size, SameSize::new);
        }
        return recent;
    }

    private void count(SameSize sized, long weight) {
        sized.ballots += weight;
        ballots += weight;
        placements += sized.size * weight;
    }

    private void foldIfSmaller(SameSize sized) {
        if (sized.size <= ALWAYS_FOLDED
                || (sized.size < NEVER_FOLDED && sized.lists.volume() > 4L * items.size() * items.size())) {
            sized.fold();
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
