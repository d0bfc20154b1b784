package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.Tally;
import java.util.Arrays;

/**
 * The fewest inversions found over the first t stages, for one t after another: all that choosing t needs of a centre.
 * While t goes up by one, the margins and the order are carried over, and only the new stage is read.
 */
public final class TrialCentres {
    /** Past this many items a trial is only a local optimum, since the rest hardly moves θ. */
    private static final int FEW = 64;

    private final Tally tally;
    private final boolean thorough;
    private final Budget budget;

    /** The listed items by their first stage, so that those in play are always the first. Empty if there are too many. */
    private final int[] items;

    private final long[][] margins;
    private final int[] order;
    private int inPlay;
    private int stages;
    private long inversions;

    /** Thorough trials each get a quick search, and others only a sketch. */
    public TrialCentres(Tally tally, boolean thorough) {
        this.tally = tally;
        this.thorough = thorough;
        budget = thorough ? Budget.QUICK : Budget.SKETCH;
        int listed = tally.items() - tally.unlisted().length;
        items = new int[listed <= WeightedStages.WHOLE ? listed : 0];
        margins = new long[items.length][items.length];
        order = Margins.identity(items.length);
        for (int stage = 0, size = 0; size < items.length; stage++) {
            int[] entering = tally.firstListedAt(stage, stage + 1);
            System.arraycopy(entering, 0, items, size, entering.length);
            size += entering.length;
        }
    }

    public long inversions(int t) {
        if (items.length == 0 || t != stages + 1) {
            return afresh(t);
        }
        addStage();
        if (inPlay > FEW && !thorough) {
            inversions -= new Insertions(margins, new Steps(0)).descend(order, 0, inPlay);
        } else {
            int[] start = Arrays.copyOf(order, inPlay);
            long[][] part = Margins.among(margins, start);
            int[] solved = MatrixSolver.solve(part, budget).items();
            inversions -= Margins.regret(margins, start) - Margins.regret(part, solved);
            System.arraycopy(Margins.select(start, solved), 0, order, 0, inPlay);
        }
        return inversions;
    }

    private void addStage() {
        long[] weights = new long[++stages];
        weights[stages - 1] = 1;
        long[] preferences = new long[items.length];
        for (int place = 0; place < order.length; place++) {
            int a = order[place];
            if (tally.precedence().listed(items[a], weights) > 0) {
                inPlay = Math.max(inPlay, place + 1);
                tally.precedence().preferences(items, a, weights, preferences);
                for (int b = 0; b < items.length; b++) {
                    margins[a][b] += preferences[b];
                    margins[b][a] -= preferences[b];
                }
                for (int above = 0; above < place; above++) {
                    inversions += preferences[order[above]];
                }
            }
        }
    }

    private long afresh(int t) {
        WeightedStages problem = WeightedStages.range(tally, 0, t);
        int[] centre = problem.byScore(tally.firstListedAt(0, t));
        int top = WeightedStages.top(centre);
        System.arraycopy(problem.improve(Arrays.copyOf(centre, top), budget).items(), 0, centre, 0, top);
        return Arrays.stream(tally.inversions(centre, t)).sum();
    }
}
