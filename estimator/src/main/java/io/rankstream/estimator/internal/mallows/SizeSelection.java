package io.rankstream.estimator.internal.mallows;

import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.draws.GeometricSkips;
import io.rankstream.estimator.internal.fit.Fitted.Trial;
import io.rankstream.estimator.internal.model.InversionLaw;
import io.rankstream.estimator.internal.model.Likelihood;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses t as the size nearest to its own effective length, capped (Tang, 2019, Algorithm 1). Where ballots are
 * longer than {@link #EVERY_SIZE}, it tries sizes that grow by half, then closes in on the best by bisection.
 */
final class SizeSelection {
    private static final int EVERY_SIZE = 40;
    private static final int NEARBY = 3;

    private final NavigableMap<Integer, Trial> trials = new TreeMap<>();
    private final IndexedCounts indexed;
    private final IntToLongFunction inversions;
    private final int cap;
    private Trial best;

    /** Runs the trials; {@code inversions} gives S over the first t stages, at their best centre. */
    SizeSelection(IndexedCounts indexed, double cutoff, IntToLongFunction inversions) {
        this.indexed = indexed;
        this.inversions = inversions;
        int tMax = indexed.stages();
        // The nudge keeps 0.29 × 100 from rounding down to 28.
        cap = Math.max(1, (int) (cutoff * indexed.groups().longest() + 1e-9));
        best = fit(1);
        for (int t = 1; t < tMax; ) {
            t = Math.min(tMax, t + (tMax <= EVERY_SIZE ? 1 : Math.max(1, t / 2)));
            consider(t);
        }
        for (boolean open = true; open; ) {
            open = bisect(trials.lowerKey(best.t())) || bisect(trials.higherKey(best.t())) || tryNearby();
        }
    }

    int t() {
        return Math.min(best.t(), cap);
    }

    List<Trial> trials() {
        return List.copyOf(trials.values());
    }

    /** Tries the size half way to a neighbour, unless there is none or the cap would hide the difference. */
    private boolean bisect(@Nullable Integer neighbour) {
        if (neighbour == null || Math.abs(neighbour - best.t()) < 2 || Math.min(neighbour, best.t()) >= cap) {
            return false;
        }
        consider((neighbour + best.t()) / 2);
        return true;
    }

    /** The distance is not smooth in t, so bisection can stop a little short. */
    private boolean tryNearby() {
        int last = best.t() > cap ? 0 : Math.min(indexed.stages(), best.t() + NEARBY);
        for (int t = Math.max(1, best.t() - NEARBY); t <= last; t++) {
            if (!trials.containsKey(t)) {
                consider(t);
                return true;
            }
        }
        return false;
    }

    private void consider(int t) {
        Trial trial = fit(t);
        int order = compare(trial, best);
        if (order < 0 || (order == 0 && t < best.t())) {
            best = trial;
        }
    }

    private Trial fit(int t) {
        InversionLaw law = Likelihood.law(Likelihood.OPEN, 0, t, indexed.groups());
        Trial trial = new Trial(t, law.theta(inversions.applyAsLong(t)));
        trials.put(t, trial);
        return trial;
    }

    /** By distance from the effective length. Where both overflow, the larger θ has the shorter one. */
    private static int compare(Trial a, Trial b) {
        double distance = Math.abs(a.t() - GeometricSkips.effectiveLength(a.theta()));
        int order = Double.compare(distance, Math.abs(b.t() - GeometricSkips.effectiveLength(b.theta())));
        return order == 0 && Double.isInfinite(distance) ? Double.compare(b.theta(), a.theta()) : order;
    }
}
