package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.Bounds;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * The record of each pair of items that was compared, over all sizes of ballot. The pairs are sorted by their items'
 * numbers, so a sum over them does not depend on the order in which ballots came.
 */
public final class Comparisons {
    private static final int WINS = 0;
    private static final int LOSSES = 1;
    private static final int TIES = 2;
    private static final int OUTCOMES = 3;

    private final Long2IntOpenHashMap slots = new Long2IntOpenHashMap();
    private final long[] keys;
    private final int[] slotOfPair;

    // By slot and outcome.
    private long[] counts = {};
    private double[] weighted = {};

    /** The counts of the size that is being read, which are weighed only once they are complete, and so exact. */
    private long[] ofSize = {};

    /** The cells of {@link #ofSize} that are not zero. */
    private final IntArrayList filled = new IntArrayList();

    private int size;

    /**
     * @param numbers the number that each id goes by here. An item whose number is negative is left out
     * @throws TooManyPairsException past the limit
     */
    public Comparisons(PairCounts pairs, int[] numbers) {
        slots.defaultReturnValue(-1);
        pairs.forEach((ballotSize, better, worse, tied, weight) -> {
            if (ballotSize != size) {
                weigh();
                size = ballotSize;
            }
            if (numbers[better] >= 0 && numbers[worse] >= 0) {
                add(numbers[better], numbers[worse], tied, weight);
            }
        });
        weigh();
        ofSize = LongArrays.EMPTY_ARRAY;
        keys = slots.keySet().toLongArray();
        Arrays.sort(keys);
        slotOfPair = new int[keys.length];
        Arrays.setAll(slotOfPair, pair -> slots.get(keys[pair]));
    }

    /**
     * What each pair of a ballot of this size counts for. The pairs of one ballot are not independent, and this weight
     * makes the variance of an item's wins what it would be if they were.
     */
    public static double weightOfSize(int size) {
        return 3.0 / (size + 1);
    }

    public int pairs() {
        return keys.length;
    }

    /** The lower of the pair's two numbers. Wins and losses are this item's. */
    public int first(int pair) {
        return (int) (keys[pair] >> Integer.SIZE);
    }

    public int second(int pair) {
        return (int) keys[pair];
    }

    /** The wins, like the losses and the ties, are weighted by the size of their ballots. */
    public double wins(int pair) {
        return weighted[slotOfPair[pair] + WINS];
    }

    public double losses(int pair) {
        return weighted[slotOfPair[pair] + LOSSES];
    }

    public double ties(int pair) {
        return weighted[slotOfPair[pair] + TIES];
    }

    /** The weight of the ballots that put this item of the pair above the other. */
    public long ballotsFor(int pair, int item) {
        return counts[slotOfPair[pair] + (item == first(pair) ? WINS : LOSSES)];
    }

    /** The weight of the ballots that list both items. */
    public long ballots(int pair) {
        int slot = slotOfPair[pair];
        return counts[slot + WINS] + counts[slot + LOSSES] + counts[slot + TIES];
    }

    private void add(int better, int worse, boolean tied, long weight) {
        long key = (long) Math.min(better, worse) << Integer.SIZE | Math.max(better, worse);
        int slot = slots.get(key);
        if (slot < 0) {
            if (slots.size() == Bounds.COMPARED_PAIRS) {
                throw new TooManyPairsException();
            }
            slot = OUTCOMES * slots.size();
            slots.put(key, slot);
            ofSize = LongArrays.grow(ofSize, slot + OUTCOMES);
        }
        int cell = slot + (tied ? TIES : better < worse ? WINS : LOSSES);
        if (ofSize[cell] == 0) {
            filled.add(cell);
        }
        ofSize[cell] += weight;
    }

    private void weigh() {
        counts = LongArrays.grow(counts, OUTCOMES * slots.size());
        weighted = DoubleArrays.grow(weighted, OUTCOMES * slots.size());
        while (!filled.isEmpty()) {
            int cell = filled.popInt();
            counts[cell] += ofSize[cell];
            weighted[cell] += weightOfSize(size) * (double) ofSize[cell];
            ofSize[cell] = 0;
        }
    }
}
