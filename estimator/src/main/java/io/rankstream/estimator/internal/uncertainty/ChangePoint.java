package io.rankstream.estimator.internal.uncertainty;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The boundary between panes at which the head-to-heads changed most surely, and the pairs that changed there.
 *
 * <p>Every boundary and pair is tested, and they share the false-alarm rate: the boundaries equally, and the pairs in
 * proportion to 1/(a b) for their places a and b, since a change at the top matters most. The order of the items must
 * come from the pooled panes, so that it says nothing of which pane a ballot fell in.
 *
 * @param since the first pane after the boundary
 * @param rises at least one, strongest first
 * @param size the mean shift of the pairs that are compared on both sides, by their weights, where a shift that is not sure
 *     counts as 0
 */
public record ChangePoint(int since, List<Rise> rises, double size) {
    public static final double FALSE_ALARMS = 0.005;

    /** With enough ballots any change is sure, so a share must also move this far. */
    public static final double LEAST_SHIFT = 0.05;

    /** The least shift as a fraction of all the ballots. It passes over pairs that hardly any ballot lists. */
    private static final double LEAST_REACH = 0.01;

    /**
     * A pair, by places from 0, in which {@code rising} gained.
     *
     * @param strength the log of the factor by which its p-value is below its share of the false-alarm rate
     */
    public record Rise(int rising, int falling, ShareShift shift, double strength) {}

    /**
     * The change, if there is one.
     *
     * @param headToHeads one matrix for each pane, oldest first, over the same items, most prominent first
     * @param ballots the weight in all the panes
     */
    public static Optional<ChangePoint> find(List<long[][]> headToHeads, double ballots) {
        ChangePoint best = null;
        for (int since = 1; since < headToHeads.size(); since++) {
            double[][] before = sum(headToHeads.subList(0, since));
            double[][] after = sum(headToHeads.subList(since, headToHeads.size()));
            List<Rise> rises = rises(before, after, FALSE_ALARMS / (headToHeads.size() - 1), ballots);
            if (!rises.isEmpty()
                    && (best == null
                            || rises.get(0).strength() > best.rises.get(0).strength())) {
                best = new ChangePoint(since, rises, size(rises, before, after));
            }
        }
        return Optional.ofNullable(best);
    }

    private static List<Rise> rises(double[][] before, double[][] after, double falseAlarms, double ballots) {
        double unit = falseAlarms / pairWeights(before.length);
        List<Rise> rises = new ArrayList<>();
        for (int a = 0; a < before.length; a++) {
            for (int b = a + 1; b < before.length; b++) {
                ShareShift shift = new ShareShift(before[a][b], before[b][a], after[a][b], after[b][a]);
                double gain = shift.after() - shift.before();
                if (Math.abs(gain) >= LEAST_SHIFT && Math.abs(gain) * shift.total() >= LEAST_REACH * ballots) {
                    double strength = shift.surprise() + StrictMath.log(unit * pairWeight(a, b));
                    if (strength > 0) {
                        rises.add(
                                gain > 0
                                        ? new Rise(a, b, shift, strength)
                                        : new Rise(b, a, shift.reversed(), strength));
                    }
                }
            }
        }
        rises.sort(Comparator.comparingDouble(Rise::strength).reversed());
        return rises;
    }

    private static double size(List<Rise> rises, double[][] before, double[][] after) {
        double moved = 0;
        for (Rise rise : rises) {
            moved += pairWeight(rise.rising(), rise.falling())
                    * (rise.shift().after() - rise.shift().before());
        }
        double compared = 0;
        for (int a = 0; a < before.length; a++) {
            for (int b = a + 1; b < before.length; b++) {
                compared += before[a][b] + before[b][a] > 0 && after[a][b] + after[b][a] > 0 ? pairWeight(a, b) : 0;
            }
        }
        return Math.min(1, moved / compared);
    }

    private static double pairWeight(int a, int b) {
        return 1 / ((a + 1.0) * (b + 1.0));
    }

    private static double pairWeights(int items) {
        double sum = 0;
        for (int a = 0; a < items; a++) {
            for (int b = a + 1; b < items; b++) {
                sum += pairWeight(a, b);
            }
        }
        return sum;
    }

    private static double[][] sum(List<long[][]> matrices) {
        int items = matrices.get(0).length;
        double[][] sum = new double[items][items];
        for (long[][] matrix : matrices) {
            for (int a = 0; a < items; a++) {
                for (int b = 0; b < items; b++) {
                    sum[a][b] += (double) matrix[a][b];
                }
            }
        }
        return sum;
    }
}
