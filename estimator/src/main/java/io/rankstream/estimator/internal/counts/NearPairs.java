package io.rankstream.estimator.internal.counts;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The terms of Σ_j w_j Q_j for the pairs that lie near each other in an order and are not both in the head. In a long tail
 * such pairs are few, and one pass over the lists finds them far sooner than a jump to each item's ballots would.
 */
final class NearPairs {
    /** Item i has the terms from {@code firstTerm[i]} up to {@code firstTerm[i + 1]}. */
    private final int[] firstTerm;

    private final int[] earlier;
    private final long[] terms;

    private NearPairs(int items, IntArrayList later, IntArrayList earlier, LongArrayList terms) {
        firstTerm = new int[items + 1];
        for (int term = 0; term < later.size(); term++) {
            firstTerm[later.getInt(term) + 1]++;
        }
        for (int item = 0; item < items; item++) {
            firstTerm[item + 1] += firstTerm[item];
        }
        int[] next = firstTerm.clone();
        this.earlier = new int[later.size()];
        this.terms = new long[later.size()];
        for (int term = 0; term < later.size(); term++) {
            int at = next[later.getInt(term)]++;
            this.earlier[at] = earlier.getInt(term);
            this.terms[at] = terms.getLong(term);
        }
    }

    /** Null if the terms would take more memory than an {@link EntryIndex}. */
    static @Nullable NearPairs find(BallotLists lists, HeadCounts head, int items, Band band, long[] weights) {
        int[] ranges = ranges(head, items, band);
        IntArrayList later = new IntArrayList();
        IntArrayList earlier = new IntArrayList();
        LongArrayList terms = new LongArrayList();
        int[] pool = lists.pool();
        int[] places = new int[head.depth()];
        boolean wanted = IntStream.range(0, items).anyMatch(item -> ranges[3 * item + 2] > 0);
        for (int ballot = 0; wanted && ballot < lists.size(); ballot++) {
            int start = lists.start(ballot);
            int length = lists.length(ballot);
            for (int place = 0, stage = 0; place < length; place++) {
                int item = Entries.item(pool[start + place]);
                stage = Entries.isTied(pool[start + place]) ? stage : place;
                if (stage >= weights.length) {
                    break;
                }
                places[place] = ranges[3 * item];
                // One signed comparison tests both ends of the range.
                int shift = Integer.MIN_VALUE - ranges[3 * item + 1];
                int limit = Integer.MIN_VALUE + ranges[3 * item + 2];
                for (int above = 0; above < place; above++) {
                    if (places[above] + shift < limit || above >= stage) {
                        int other = Entries.item(pool[start + above]);
                        long term = weights[stage] * lists.weight(ballot);
                        if (term != 0 && !(head.has(item) && head.has(other))) {
                            later.add(item);
                            earlier.add(other);
                            terms.add(term);
                            if (above >= stage) {
                                later.add(other);
                                earlier.add(item);
                                terms.add(term);
                            }
                        }
                    }
                }
            }
            if (later.size() > lists.volume() / 3) {
                return null;
            }
        }
        return new NearPairs(items, later, earlier, terms);
    }

    void forEachTerm(int item, Precedence.Earlier visitor) {
        for (int term = firstTerm[item]; term < firstTerm[item + 1]; term++) {
            visitor.accept(earlier[term], terms[term]);
        }
    }

    /** Three numbers for each item: its place or −1, then the first place and the length of the range that must be looked for. */
    private static int[] ranges(HeadCounts head, int items, Band band) {
        int[] order = band.order();
        int[] nextOutside = new int[order.length + 1];
        nextOutside[order.length] = order.length;
        for (int place = order.length - 1; place >= 0; place--) {
            nextOutside[place] = head.has(order[place]) ? nextOutside[place + 1] : place;
        }
        int[] ranges = new int[3 * items];
        for (int item = 0; item < items; item++) {
            ranges[3 * item] = -1;
        }
        for (int place = 0; place < order.length; place++) {
            int item = order[place];
            int first = head.has(item) ? nextOutside[band.first(place)] : band.first(place);
            ranges[3 * item] = place;
            ranges[3 * item + 1] = first;
            ranges[3 * item + 2] = Math.max(0, band.end(place) - first);
        }
        return ranges;
    }
}
