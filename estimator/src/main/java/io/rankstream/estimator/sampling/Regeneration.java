package io.rankstream.estimator.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a ranking starts afresh. It <em>splits</em> at k if its first k items are the centre's first k, in any order,
 * and the stretches between splits are its <em>components</em>. When one law serves every stage, the components are
 * independent and alike (Tang, ICML 2019, section 2.3).
 */
public final class Regeneration {
    private Regeneration() {}

    /**
     * {@return the lengths at which a ranking splits, in rising order}
     *
     * @param places the start of a ranking, as places in the centre, from 0
     * @throws IllegalArgumentException if a place is negative or repeated
     */
    public static int[] splittingTimes(int[] places) {
        checkPlaces(places);
        int[] times = new int[places.length];
        int size = 0;
        int deepest = -1;
        for (int stage = 0; stage < places.length; stage++) {
            deepest = Math.max(deepest, places[stage]);
            if (deepest == stage) {
                times[size++] = stage + 1;
            }
        }
        return Arrays.copyOf(times, size);
    }

    /**
     * {@return a ranking's finished components, each shifted to be a permutation of 0, 1, …} What follows the last
     * splitting time is left out.
     *
     * @param places the start of a ranking, as places in the centre, from 0
     * @throws IllegalArgumentException if a place is negative or repeated
     */
    public static List<int[]> components(int[] places) {
        List<int[]> components = new ArrayList<>();
        int start = 0;
        for (int end : splittingTimes(places)) {
            int shift = start;
            components.add(Arrays.stream(places, start, end)
                    .map(place -> place - shift)
                    .toArray());
            start = end;
        }
        return List.copyOf(components);
    }

    /**
     * {@return the law of a component's length when {@code law} serves every stage: element k is the probability of
     * length k, for k up to {@code longest}}
     *
     * <p>A split at n has probability {@code u_n = Π_{k<n} P(skip ≤ k)}, and the renewal equation
     * {@code u_n = Σ_k P(L = k) u_{n−k}} gives the rest, in time quadratic in {@code longest}.
     *
     * @param law the law of every stage
     * @param longest the last length wanted, 0 or more
     */
    public static double[] lengthLaw(StageLaw law, int longest) {
        if (longest < 0) {
            throw new IllegalArgumentException("the longest length must be 0 or more, not " + longest);
        }
        double[] split = new double[longest + 1];
        double[] length = new double[longest + 1];
        split[0] = 1;
        for (int n = 1; n <= longest; n++) {
            split[n] = split[n - 1] * law.cumulative(n - 1);
            double first = split[n];
            for (int k = 1; k < n; k++) {
                first -= length[k] * split[n - k];
            }
            length[n] = Math.max(0, first);
        }
        return length;
    }

    /**
     * {@return the mean length of a component when {@code law} serves every stage} It is infinite if the law always
     * skips.
     *
     * @param law the law of every stage
     */
    public static double meanLength(StageLaw law) {
        return StrictMath.exp(-law.logCumulativeProduct());
    }

    /**
     * {@return the mean length of a component under {@code igm-single}: {@code 1 / Π_{k≥1} (1 − e^−kθ)}, by Proposition
     * 2.1} It is 1 for an infinite θ, and too large for a double, so infinite, below about θ = 0.0023.
     *
     * @param theta the dispersion, 0 or more
     * @throws IllegalArgumentException if θ is negative or NaN
     */
    public static double effectiveLength(double theta) {
        return meanLength(StageLaw.geometric(theta));
    }

    /**
     * {@return the natural logarithm of {@link #effectiveLength}, which stays finite where that overflows}
     *
     * @param theta the dispersion, 0 or more
     */
    public static double logEffectiveLength(double theta) {
        return Math.abs(StageLaw.geometric(theta).logCumulativeProduct());
    }

    private static void checkPlaces(int[] places) {
        int[] sorted = places.clone();
        Arrays.sort(sorted);
        for (int i = 0; i < sorted.length; i++) {
            if (sorted[i] < 0 || (i > 0 && sorted[i] == sorted[i - 1])) {
                throw new IllegalArgumentException(
                        "a ranking lists distinct places from 0, but " + sorted[i] + " is negative or repeated");
            }
        }
    }
}
