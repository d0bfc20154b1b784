package io.rankstream.estimator.internal.uncertainty;

/**
 * Whether one item is shown to beat another, by a test that stays valid however often it is looked at.
 *
 * <p>The evidence against a tie is the likelihood ratio averaged over a uniform prior on the share of wins,
 * {@code 2^n w! l! / (n + 1)!} for w wins and l losses in n. Under a tie that is a martingale with mean 1, so by Ville's
 * inequality it ever reaches 1/α with probability at most α. The pairs share α equally: all of them, and not only those
 * tested, since the same ballots chose which to test.
 */
public final class PairTest {
    /** The bound is nearly reached in a long watch, so at 0.05 a sample of 1,000 ties would often show over 5%. */
    private static final double ALPHA = 0.04;

    private static final double LOG_TWO = StrictMath.log(2);
    private static final double[] SMALL_REMAINDERS = smallRemainders(64);

    private final double logThreshold;

    /** The test for each pair of a poll with this many items. */
    public PairTest(int items) {
        logThreshold = StrictMath.log(Math.max(1, items * (items - 1.0) / 2) / ALPHA);
    }

    /** More wins or fewer losses never turn true into false, so bounds may stand in for exact counts. */
    public boolean showsWin(long wins, long losses) {
        if (wins <= losses) {
            return false;
        }
        // The log of the evidence lies between z²/2 − ln(n + 1) and z² ln 2, which spares most pairs the logarithms.
        double lead = (double) (wins - losses);
        double zSquared = lead * lead / (double) (wins + losses);
        int bits = Long.SIZE - Long.numberOfLeadingZeros(wins + losses);
        return zSquared * LOG_TWO >= logThreshold
                && (zSquared / 2 - bits * LOG_TWO >= logThreshold || logEvidence(wins, losses) >= logThreshold);
    }

    /** The terms of order n are cancelled by hand, since log-gammas of counts near 10¹⁸ would lose all the digits. */
    static double logEvidence(long wins, long losses) {
        double total = (double) (wins + losses);
        double lead = (double) (wins - losses) / total;
        return weightedLog(wins, lead, total)
                + weightedLog(losses, -lead, total)
                + remainder(wins)
                + remainder(losses)
                - remainder(wins + losses)
                - StrictMath.log1p(total);
    }

    /** {@code count × ln(2 count / total)}, where that ratio is also {@code 1 + lead}. */
    private static double weightedLog(long count, double lead, double total) {
        double x = (double) count;
        return count == 0 ? 0 : x * (lead < -0.5 ? StrictMath.log(2 * x / total) : StrictMath.log1p(lead));
    }

    /** {@code ln n! − (n ln n − n)}, by Stirling's series past the table. */
    private static double remainder(long n) {
        if (n < SMALL_REMAINDERS.length) {
            return SMALL_REMAINDERS[(int) n];
        }
        double x = (double) n;
        return StrictMath.log(2 * Math.PI * x) / 2 + 1 / (12 * x) - 1 / (360 * x * x * x);
    }

    private static double[] smallRemainders(int size) {
        double[] remainders = new double[size];
        double logFactorial = 0;
        for (int n = 1; n < size; n++) {
            logFactorial += StrictMath.log(n);
            remainders[n] = logFactorial - n * StrictMath.log(n) + n;
        }
        return remainders;
    }
}
