package io.rankstream.estimator.internal.centre;

/**
 * Branch and bound on a {@link CycleRelaxation}. Its fractional solutions are also rounded into orders for the local
 * search, which often finds the best that way.
 */
final class Proof {
    /** The relaxation looks at every triangle, and numbers them in an int. */
    private static final int MAX_ITEMS = 1_000;

    /** A few rounds, in which the fall of the bound is measured. */
    private static final int SPELL = 3;

    /** A node branches once its bound would need more than so many further spells to close. */
    private static final double SPELLS_TO_CLOSE = 20;

    /** The root's bound is the one reported if the steps run out, so it is given longer. */
    private static final double ROOT_SPELLS_TO_CLOSE = 500;

    private static final int MAX_SPELLS = 500;
    private static final int MAX_DEPTH = 200;

    private final InsertionSearch search;
    private final Steps steps;
    private final int[] start;
    private final long startRegret;
    private final long grain;
    private final CycleRelaxation relaxation;

    private Proof(long[][] margins, InsertionSearch search, boolean patient, Steps steps) {
        this.search = search;
        this.steps = steps;
        start = search.best();
        startRegret = search.regret();
        grain = grain(margins);
        relaxation = new CycleRelaxation(Margins.among(margins, start), patient, steps);
    }

    /** A regret that no order is below. If the proof is complete, that is the regret of the search, which the proof may lower. */
    static long leastRegret(long[][] margins, InsertionSearch search, boolean patient, long allowance) {
        long n = margins.length;
        if (n > MAX_ITEMS || allowance < n * n * n || search.regret() == 0) {
            return 0;
        }
        long least = new Proof(margins, search, patient, new Steps(allowance)).explore(0, 0);
        return Math.min(least, search.regret());
    }

    /** The least regret under the pairs fixed so far, which is known to be at least {@code inherited}. */
    private long explore(long inherited, int depth) {
        long least = inherited;
        double before = Double.POSITIVE_INFINITY;
        for (int spell = 0; spell < MAX_SPELLS; spell++) {
            double now = before;
            for (int round = 0; round < SPELL; round++) {
                if (least >= search.regret() || !steps.remain()) {
                    return least;
                }
                relaxation.improve();
                CycleRelaxation.Bound saving = relaxation.bound();
                now = Math.min(now, saving.approximately());
                if (saving.floor() < startRegret) {
                    least = Math.max(least, startRegret - Math.floorDiv(saving.floor(), grain) * grain);
                }
            }
            search.searchFrom(Margins.select(start, relaxation.rounded()), 0);
            double toClose = now - (startRegret - search.regret() + grain);
            boolean stalled = !relaxation.isSettling()
                    && now < startRegret
                    && toClose >= (depth == 0 ? ROOT_SPELLS_TO_CLOSE : SPELLS_TO_CLOSE) * (before - now);
            int pair = stalled && least < search.regret() && depth < MAX_DEPTH ? relaxation.undecidedPair() : -1;
            if (pair >= 0) {
                return branch(pair, least, depth + 1);
            }
            before = now;
        }
        return least;
    }

    private long branch(int pair, long inherited, int depth) {
        byte leaning = relaxation.leaning(pair);
        relaxation.fix(pair, leaning);
        long least = explore(inherited, depth);
        relaxation.fix(pair, (byte) (1 - leaning));
        least = Math.min(least, explore(inherited, depth));
        relaxation.fix(pair, CycleRelaxation.FREE);
        return least;
    }

    /** The greatest common divisor of the margins: any two regrets differ by a multiple of it. */
    private static long grain(long[][] margins) {
        long grain = 0;
        for (long[] row : margins) {
            for (int b = 0; b < row.length && grain != 1; b++) {
                for (long rest = Math.max(0, row[b]); rest != 0; ) {
                    long next = grain % rest;
                    grain = rest;
                    rest = next;
                }
            }
        }
        return grain;
    }
}
