package io.rankstream.estimator;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.CountsLayout;
import io.rankstream.estimator.internal.counts.Inversions;
import io.rankstream.estimator.internal.counts.ItemIds;
import io.rankstream.estimator.internal.counts.Precedence;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * All that any model needs to know of a set of ballots, in exact integers that can be merged.
 *
 * <p>Ballots are kept as distinct lists with weights while that is smaller, and as stage-wise tables after, so a poll
 * over a fixed set of items takes bounded memory however many ballots it has. No result depends on the form, nor on the
 * order in which ballots were accepted or counts combined.
 *
 * <p>Not thread-safe, though any number of threads may read and fit counts that none is changing.
 */
public final class Counts {
    private final CountStore store;

    /** Counts of no ballots. */
    public Counts() {
        this(new CountStore());
    }

    private Counts(CountStore store) {
        this.store = store;
    }

    /**
     * Reads what {@link #toBytes()} wrote, in this release or an earlier one.
     *
     * @param bytes the stored form
     * @return new counts
     * @throws IllegalArgumentException if the bytes have an unknown format version, or do not follow the format
     */
    public static Counts fromBytes(byte[] bytes) {
        return new Counts(CountsLayout.read(bytes));
    }

    /**
     * Counts a ballot, unless it is blank.
     *
     * @param ballot the ballot, which counts as often as its weight
     * @return these counts
     * @throws LimitExceededException past {@link Limit#WINDOW_ITEMS} or {@link Limit#TOTAL}; nothing has then changed
     */
    public Counts accept(Ballot ballot) {
        if (!ballot.isBlank()) {
            int[] ids = admit(ballot.items(), ballot.weight() * ballot.items().size());
            store.add(ids, ids.length, ballot.weight());
        }
        return this;
    }

    /**
     * Adds the ballots of other counts, which stay as they are and share nothing with these.
     *
     * @param other any counts, these included
     * @return these counts
     * @throws LimitExceededException past {@link Limit#WINDOW_ITEMS} or {@link Limit#TOTAL}; nothing has then changed
     */
    public Counts combine(Counts other) {
        CountStore source = other.store == store ? CountsLayout.read(toBytes()) : other.store;
        store.addAll(source, admit(source.items().names(), source.placements()));
        return this;
    }

    /** {@return the total weight, blank ballots left out} */
    public long ballots() {
        return store.ballots();
    }

    /** {@return the sum of weight × length over the ballots} */
    public long placements() {
        return store.placements();
    }

    /** {@return the number of distinct items} */
    public int itemCount() {
        return store.items().size();
    }

    /** {@return the distinct items, in order of name} Each call sorts them anew. */
    public List<String> items() {
        return store.items().names().stream().sorted().toList();
    }

    /** {@return the length of the longest ballot, or 0 if there is none} */
    public int longestBallot() {
        return store.longest();
    }

    /**
     * {@return the weight of the ballots that put this item first, in constant time; 0 for an unknown name}
     *
     * @param item a name as a {@link Ballot} spells it
     */
    public long firstChoices(String item) {
        return store.firstChoices(store.items().find(item));
    }

    /**
     * For each pair, at [a][b], the weight of the ballots that list {@code items.get(a)} and list {@code items.get(b)}
     * later or not at all. The diagonal is 0, and an unknown name counts as never listed. A call reads all the counts,
     * so ask for many items at once.
     *
     * @param items names as a {@link Ballot} spells them
     * @return a new square matrix
     * @throws IllegalArgumentException if an item is named twice
     */
    public long[][] headToHead(List<String> items) {
        requireDistinct(items);
        int[] ids = new int[items.size()];
        int known = itemCount();
        int next = 0;
        for (String item : items) {
            int id = store.items().find(item);
            ids[next++] = id == ItemIds.UNKNOWN ? known++ : id;
        }
        long[] everyStage = new long[longestBallot()];
        Arrays.fill(everyStage, 1);
        return new Precedence(store, known).preferences(ids, everyStage);
    }

    /**
     * {@return S_j and N_j at every stage against a centre}
     *
     * @param centre every item of these counts, best first, and any others
     * @throws IllegalArgumentException if the centre leaves out an item of these counts, or names one twice
     * @throws LimitExceededException if its further items take the total past {@link Limit#TOTAL}
     */
    public StageTotals against(List<String> centre) {
        requireDistinct(centre);
        checkTotal(placements(), centre.size());
        int[] places = new int[itemCount()];
        Arrays.fill(places, -1);
        int place = 0;
        for (String item : centre) {
            int id = store.items().find(item);
            if (id != ItemIds.UNKNOWN) {
                places[id] = place;
            }
            place++;
        }
        for (int id = 0; id < places.length; id++) {
            if (places[id] < 0) {
                throw new IllegalArgumentException(
                        "the centre leaves out \"" + store.items().names().get(id) + "\"");
            }
        }
        return StageTotals.of(
                Inversions.byStage(store, places, centre.size(), longestBallot()), Inversions.ballotsByStage(store));
    }

    /** {@return a compact form that starts with its format version} Equal counts need not have equal bytes. */
    public byte[] toBytes() {
        return CountsLayout.write(store);
    }

    @Override
    public String toString() {
        return "Counts[ballots=" + ballots() + ", items=" + itemCount() + ", longestBallot=" + longestBallot() + "]";
    }

    CountStore store() {
        return store;
    }

    /** Refuses a total past {@link Limit#TOTAL}; a negative number of placements is a sum that has overflowed. */
    static void checkTotal(long placements, int items) {
        long total = placements * items;
        Limit.TOTAL.check(total < 0 || Math.multiplyHigh(placements, items) != 0 ? Long.MAX_VALUE : total);
    }

    static void requireDistinct(List<String> items) {
        Set<String> seen = new HashSet<>(2 * items.size());
        for (String item : items) {
            if (!seen.add(item)) {
                throw new IllegalArgumentException("\"" + item + "\" is named twice");
            }
        }
    }

    /** The ids of distinct names. New names get theirs only once the limits are known to hold. */
    private int[] admit(List<String> names, long morePlacements) {
        ItemIds items = store.items();
        int[] ids = new int[names.size()];
        int itemCount = items.size();
        for (int i = 0; i < ids.length; i++) {
            ids[i] = items.find(names.get(i));
            if (ids[i] == ItemIds.UNKNOWN) {
                itemCount++;
            }
        }
        Limit.WINDOW_ITEMS.check(itemCount);
        checkTotal(placements() + morePlacements, itemCount);
        for (int i = 0; items.size() < itemCount; i++) {
            if (ids[i] == ItemIds.UNKNOWN) {
                ids[i] = items.add(names.get(i));
            }
        }
        return ids;
    }
}
