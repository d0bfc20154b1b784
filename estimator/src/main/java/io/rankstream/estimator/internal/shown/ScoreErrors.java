package io.rankstream.estimator.internal.shown;

import io.rankstream.estimator.internal.centre.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The variances of one group's scores, and which of its items are shown above which.
 *
 * <p>The covariance is the sandwich V = H⁻¹MH⁻¹, centred over all the poll's items. It is never held whole: the columns
 * are solved for a few at a time, best item first, for as long as the steps last.
 */
final class ScoreErrors {
    private static final int COLUMNS_AT_ONCE = 32;

    /** Up to this many items, every pair has its own covariance. */
    private static final int EVERY_PAIR = 1_000;

    /** In a larger group, only the pairs with one of so many leading items do. The other pairs get the worst covariance possible. */
    private static final int LEADING = 256;

    private static final double FALSE_CALLS = 0.05;

    private final Strengths strengths;
    private final int pollItems;
    private final Laplacian information;
    private final Laplacian noise;
    private final double[] variances;
    private final int[] wins;
    private final int[] losses;

    /** The members, best first. */
    private final int[] order;

    /** For the leading places, the member's column of V. */
    private final List<double[]> covariances = new ArrayList<>();

    ScoreErrors(Strengths strengths, int[] order, int pollItems, Steps steps) {
        this.strengths = strengths;
        this.order = order;
        this.pollItems = pollItems;
        information = strengths.information();
        noise = strengths.noise();
        variances = new double[order.length];
        wins = new int[order.length];
        losses = new int[order.length];
        Arrays.fill(variances, Double.POSITIVE_INFINITY);
        int known = 0;
        while (known < order.length && (known == 0 || steps.remain())) {
            int end = Math.min(order.length, known + COLUMNS_AT_ONCE);
            solve(known, end, steps);
            known = end;
        }
        test(known);
    }

    /** What this group adds to the variance of every score outside it, through the mean that is taken off them all. */
    double varianceOfMean() {
        Steps steps = Steps.unlimited();
        DMatrixRMaj mean = new DMatrixRMaj(order.length, 1);
        mean.fill(1.0 / pollItems);
        DMatrixRMaj solved = information.solve(mean, steps);
        return Laplacian.dots(solved, noise.times(solved, steps))[0];
    }

    /** The variance of a member's score, without what the other groups add. It is infinite if the steps ran out first. */
    double variance(int member) {
        return variances[member];
    }

    int wins(int member) {
        return wins[member];
    }

    int losses(int member) {
        return losses[member];
    }

    /** Centring comes before the solving, since afterwards it would cancel all the digits of a small variance. */
    private void solve(int from, int to, Steps steps) {
        DMatrixRMaj contrasts = new DMatrixRMaj(order.length, to - from);
        contrasts.fill(-1.0 / pollItems);
        for (int place = from; place < to; place++) {
            contrasts.add(order[place], place - from, 1);
        }
        DMatrixRMaj solved = information.solve(contrasts, steps);
        DMatrixRMaj noisy = noise.times(solved, steps);
        double[] diagonal = Laplacian.dots(solved, noisy);
        for (int place = from; place < to; place++) {
            variances[order[place]] = Math.max(0, diagonal[place - from]);
        }
        if (order.length <= EVERY_PAIR || from < LEADING) {
            DMatrixRMaj columns = information.solve(noisy, steps);
            for (int column = 0; column < to - from; column++) {
                double[] values = new double[order.length];
                double mean = 0;
                for (int member = 0; member < values.length; member++) {
                    values[member] = columns.get(member, column);
                    mean += values[member] / pollItems;
                }
                for (int member = 0; member < values.length; member++) {
                    values[member] -= mean;
                }
                covariances.add(values);
            }
        }
    }

    /**
     * A lead d with the variance v is shown once d² > v(1 + v)(ln(1 + 1/v) + 2 ln(P/0.05)), for P pairs in the poll. That is
     * a normal mixture's boundary, which unlike a fixed number of errors may be watched without end.
     */
    private void test(int known) {
        double level = 2 * StrictMath.log(Math.max(1, pollItems * (pollItems - 1.0) / 2) / FALSE_CALLS);
        for (int above = 0; above < known; above++) {
            Steps.checkInterrupt();
            int a = order[above];
            for (int below = above + 1; below < known; below++) {
                int b = order[below];
                double covariance = above < covariances.size()
                        ? covariances.get(above)[b]
                        : -Math.sqrt(variances[a] * variances[b]);
                double v = Math.max(1e-20, variances[a] + variances[b] - 2 * covariance);
                double lead = strengths.score(a) - strengths.score(b);
                double room = lead * lead / (v * (1 + v)) - level;
                if (room > 1 / v || (room > 0 && room > StrictMath.log1p(1 / v))) {
                    wins[a]++;
                    losses[b]++;
                }
            }
        }
    }
}
