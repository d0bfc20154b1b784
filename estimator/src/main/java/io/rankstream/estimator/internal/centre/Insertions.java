package io.rankstream.estimator.internal.centre;

/** Moves of single items within a stretch of an order, from {@code top} up to {@code end}. Each returns its saving. */
final class Insertions {
    private final long[][] margins;
    private final Steps steps;

    Insertions(long[][] margins, Steps steps) {
        this.margins = margins;
        this.steps = steps;
    }

    /** Moves the items of the stretch until none gains. */
    long descend(int[] order, int top, int end) {
        long gain = 0;
        // The items from this place on have been tried since the last move, so a sweep with no move can stop here.
        int tried = end;
        for (long before = -1; gain > before; ) {
            before = gain;
            for (int from = top; from < tried || (gain > before && from < end); from++) {
                long saving = reinsert(order, from, top, end);
                gain += saving;
                tried = saving > 0 ? from + 1 : tried;
            }
            steps.spend((long) (end - top) * (end - top) + order.length);
        }
        return gain;
    }

    /** Moves one item to its best place in the stretch. */
    long reinsert(int[] order, int from, int top, int end) {
        long[] row = margins[order[from]];
        long bestGain = 0;
        int to = from;
        long gain = 0;
        for (int place = from - 1; place >= top; place--) {
            gain += row[order[place]];
            if (gain > bestGain) {
                bestGain = gain;
                to = place;
            }
        }
        gain = 0;
        for (int place = from + 1; place < end; place++) {
            gain -= row[order[place]];
            if (gain > bestGain) {
                bestGain = gain;
                to = place;
            }
        }
        if (to != from) {
            Margins.move(order, from, to);
        }
        return bestGain;
    }
}
