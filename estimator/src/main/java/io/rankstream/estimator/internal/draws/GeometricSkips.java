package io.rankstream.estimator.internal.draws;

/** The Mallows law of a stage's skip. It uses {@link StrictMath}, whose results are the same on every JDK and processor. */
public final class GeometricSkips {
    /** Where θ × items is below this, no two items' probabilities differ by more than this fraction. */
    private static final double FLAT = 1e-9;

    private GeometricSkips() {}

    /** The skip that a uniform number in [0, 1) stands for, given that it is less than {@code left}. */
    public static int draw(double theta, double uniform, int left) {
        if (theta * left < FLAT) {
            return (int) (uniform * left);
        }
        // A geometric variable has no memory, so its remainder has the law cut to 0..left-1.
        long skip = (long) (-StrictMath.log(1 - uniform) / theta);
        return (int) (skip < left ? skip : skip % left);
    }

    /** The mean length of a component, 1 / Π (1 − e^−kθ), by Tang's Proposition 2.1. It may be infinite. */
    public static double effectiveLength(double theta) {
        return StrictMath.exp(-logCumulativeProduct(theta));
    }

    /** ln Π (1 − e^−kθ), over every k from 1. */
    public static double logCumulativeProduct(double theta) {
        if (theta == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        if (theta < 1) {
            // The series needs 40/θ terms. Dedekind's eta transformation leaves out only e^(-4π²/θ) < 1e-17.
            return (StrictMath.log(2 * Math.PI) - StrictMath.log(theta)) / 2
                    + theta / 24
                    - Math.PI * Math.PI / (6 * theta);
        }
        double q = StrictMath.exp(-theta);
        double sum = 0;
        for (double power = q; power > 1e-18 * q; power *= q) {
            sum += StrictMath.log1p(-power);
        }
        return sum;
    }
}
