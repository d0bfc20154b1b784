package io.rankstream.estimator;

/**
 * Bounds on the chance that the most likely centre of N complete ballots from a {@link Model#MALLOWS} model is not the
 * true one (Tang, ICML 2019, Theorem 3.2). Both fall as cosh(θ/2)^−N, and both are capped at 1. Immutable.
 *
 * @see Estimate#centreErrorBounds()
 */
public final class CentreErrorBounds {
    private final double asymptoticLower;
    private final double upper;

    private CentreErrorBounds(double logLower, double logUpper) {
        asymptoticLower = StrictMath.exp(Math.min(0, logLower));
        upper = StrictMath.exp(Math.min(0, logUpper));
    }

    /**
     * {@return the bounds at a known θ}
     *
     * @param items n, the number of items
     * @param theta the true dispersion
     * @param ballots N, the number of ballots
     * @throws IllegalArgumentException for fewer than two items, no ballots, or a θ that is negative or NaN
     */
    public static CentreErrorBounds of(int items, double theta, long ballots) {
        if (items < 2 || ballots < 1 || Double.isNaN(theta) || theta < 0) {
            throw new IllegalArgumentException("the bounds need 2 or more items, 1 or more ballots and a theta of 0 or"
                    + " more, not " + items + ", " + ballots + " and " + theta);
        }
        double n = (double) ballots;
        // cosh x = 1 + 2 sinh²(x/2) keeps its digits for a small θ.
        double sinh = StrictMath.sinh(theta / 4);
        double logRate = -n * StrictMath.log1p(2 * sinh * sinh);
        double harmonic = 0;
        double logFactorial = 0;
        for (int i = 1; i <= items; i++) {
            harmonic += 1.0 / i;
            logFactorial += StrictMath.log(i);
        }
        return new CentreErrorBounds(
                logRate + StrictMath.log(2 / (Math.PI * n)) / 2 - StrictMath.log(-StrictMath.expm1(-theta)),
                logRate + StrictMath.log(items - harmonic) + logFactorial);
    }

    /**
     * {@return the lower bound, {@code √(2/πN) cosh(θ/2)^−N / (1 − e^−θ)}} It is a bound only as N grows: for few
     * ballots it can lie above the true chance, and for two items even above {@link #upper()}.
     */
    public double asymptoticLower() {
        return asymptoticLower;
    }

    /** {@return the upper bound, {@code (n − H_n) n! cosh(θ/2)^−N}, where H_n = 1 + ½ + … + 1/n} */
    public double upper() {
        return upper;
    }

    @Override
    public String toString() {
        return "CentreErrorBounds[asymptoticLower=" + asymptoticLower + ", upper=" + upper + "]";
    }
}
