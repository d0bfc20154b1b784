package io.rankstream.estimator.internal.centre;

import java.util.SplittableRandom;

/** Iterated local search: move each item to its best place until none moves, disturb the order, and go again. */
final class InsertionSearch {
    private static final long SEED = 2019;

    private final long[][] margins;
    private final int n;
    private final Steps steps;
    private final SplittableRandom random = new SplittableRandom(SEED);
    private int[] best;
    private long bestRegret;

    /** Starts with the local optimum nearest to the order 0..n−1, which is found whatever steps remain. */
    InsertionSearch(long[][] margins, Steps steps) {
        this.margins = margins;
        this.steps = steps;
        n = margins.length;
        best = Margins.identity(n);
        descend(best);
        bestRegret = Margins.regret(margins, best);
    }

    int[] best() {
        return best;
    }

    long regret() {
        return bestRegret;
    }

    /** Searches until so many perturbations in a row find nothing better, or the regret is down to a known bound. */
    void search(long patience, long bound) {
        int[] current = best;
        long regret = bestRegret;
        for (long idle = 0; idle < patience && bestRegret > bound && steps.remain(); idle++) {
            int[] trial = current.clone();
            long trialRegret = regret - perturb(trial) - descend(trial);
            if (trialRegret <= regret) {
                current = trial;
                regret = trialRegret;
            }
            if (regret < bestRegret) {
                best = current;
                bestRegret = regret;
                idle = -1;
            }
        }
    }

    private long perturb(int[] order) {
        long gain = 0;
        for (int moves = 2 + random.nextInt(8); moves > 0; moves--) {
            int from = random.nextInt(n);
            int to = random.nextInt(n);
            long[] row = margins[order[from]];
            for (int place = Math.min(from, to); place <= Math.max(from, to); place++) {
                gain += to < from ? row[order[place]] : -row[order[place]];
            }
            Margins.move(order, from, to);
        }
        return gain;
    }

    /** Returns the fall in regret. */
    private long descend(int[] order) {
        long total = 0;
        for (long before = -1; total > before; ) {
            before = total;
            for (int from = 0; from < n; from++) {
                total += reinsert(order, from);
            }
            steps.spend((long) n * n);
        }
        return total;
    }

    private long reinsert(int[] order, int from) {
        long[] row = margins[order[from]];
        long bestGain = 0;
        int to = from;
        long gain = 0;
        for (int place = from - 1; place >= 0; place--) {
            gain += row[order[place]];
            if (gain > bestGain) {
                bestGain = gain;
                to = place;
            }
        }
        gain = 0;
        for (int place = from + 1; place < n; place++) {
            gain -= row[order[place]];
            if (gain > bestGain) {
                bestGain = gain;
                to = place;
            }
        }
        Margins.move(order, from, to);
        return bestGain;
    }
}
