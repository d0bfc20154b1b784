package io.rankstream.estimator.internal.uncertainty;

/**
 * One item's head-to-head with another, before and after some moment. The counts are doubles because several panes
 * together may pass a long.
 */
public record ShareShift(double winsBefore, double lossesBefore, double winsAfter, double lossesAfter) {
    /** The share of wins before; NaN if no ballot then compared the two. */
    public double before() {
        return winsBefore / (winsBefore + lossesBefore);
    }

    /** The share of wins after; NaN if no ballot then compared the two. */
    public double after() {
        return winsAfter / (winsAfter + lossesAfter);
    }

    /** The weight of the ballots that compare the two. */
    double total() {
        return winsBefore + lossesBefore + winsAfter + lossesAfter;
    }

    /** This shift, as the other item sees it. */
    ShareShift reversed() {
        return new ShareShift(lossesBefore, winsBefore, lossesAfter, winsAfter);
    }

    /**
     * −ln p for the two-sided G-test that the share is unchanged, with Yates's correction, and with Mills's ratio as an
     * upper bound on the normal tail. It is 0 where there is no sign of a change.
     */
    double surprise() {
        double before = winsBefore + lossesBefore;
        double after = winsAfter + lossesAfter;
        double won = (winsBefore + winsAfter) / total();
        double lost = (lossesBefore + lossesAfter) / total();
        double excess = (winsAfter * lossesBefore - winsBefore * lossesAfter) / total();
        double moved = Math.copySign(Math.max(0, Math.abs(excess) - 0.5), excess);
        double halfG = cell(after * won, moved)
                + cell(after * lost, -moved)
                + cell(before * won, -moved)
                + cell(before * lost, moved);
        return halfG > 1 ? halfG + StrictMath.log(Math.PI * halfG) / 2 : 0;
    }

    /** O ln(O/E), for O = E + excess. Rounding may take a huge E to an O of 0 or just below. */
    private static double cell(double expected, double excess) {
        double observed = expected + excess;
        return observed > 0 ? observed * StrictMath.log1p(Math.max(Math.nextUp(-1.0), excess / expected)) : 0;
    }
}
