package io.rankstream.estimator.internal.counts;

/** One item's Σ_j w_j q_j and its row of Σ_j w_j Q_j. It is scratch, which is emptied in the time that it took to fill. */
public final class SparseRow {
    private final long[] sums;
    private final int[] others;
    private int size;
    private long listed;

    public SparseRow(int items) {
        sums = new long[items];
        others = new int[items + 1];
    }

    /** The weight of the ballots that list the item. */
    public long listed() {
        return listed;
    }

    /** The weight of the ballots that list the item, and do not put it above this other item. */
    public long earlier(int other) {
        return sums[other];
    }

    /** The number of cells that are not zero. A tie may put the item's own cell among them. */
    public int size() {
        return size;
    }

    /** The other item of a cell that is not zero. The cells are in no particular order. */
    public int other(int cell) {
        return others[cell];
    }

    void clear() {
        for (int cell = 0; cell < size; cell++) {
            sums[others[cell]] = 0;
        }
        size = 0;
        listed = 0;
    }

    public void addListed(long term) {
        listed += term;
    }

    /** Every term is above 0, so a sum of 0 marks a new cell. The test for that has no branch to mispredict. */
    public void addEarlier(int other, long term) {
        others[size] = other;
        size += (int) ((sums[other] - 1) >>> 63);
        sums[other] += term;
    }

    /** Counts a ballot whose earlier items are the {@link Entries} from {@code from} up to {@code to}. */
    void addBallot(int[] entries, int from, int to, long term) {
        // A local count stays in a register, where the field would be stored and loaded for each entry.
        int cells = size;
        for (int i = from; i < to; i++) {
            int other = Entries.item(entries[i]);
            long sum = sums[other];
            others[cells] = other;
            cells += (int) ((sum - 1) >>> 63);
            sums[other] = sum + term;
        }
        size = cells;
        listed += term;
    }
}
