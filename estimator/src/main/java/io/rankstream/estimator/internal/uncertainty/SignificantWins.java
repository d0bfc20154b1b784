package io.rankstream.estimator.internal.uncertainty;

import io.rankstream.estimator.internal.counts.Band;
import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.FallingBounds;
import io.rankstream.estimator.internal.counts.Precedence;
import java.util.Arrays;

/** For each place in a centre, from 0, how many items it is shown to beat and to lose to, by {@link PairTest}. */
public final class SignificantWins {
    /** Pairs in which neither item is this high in the centre are not tested. */
    private static final int LEADING = 256;

    private final PairTest test;
    private final int[] wins;
    private final int[] losses;

    /** {@code centre} holds every id, best first; ids past the store's own are on no ballot. */
    public SignificantWins(CountStore store, int[] centre) {
        test = new PairTest(centre.length);
        wins = new int[centre.length];
        losses = new int[centre.length];
        // Most polls of search results have too few ballots for even a unanimous pair to pass.
        if (test.showsWin(store.ballots(), 0)) {
            Precedence precedence = new Precedence(store, centre.length);
            long[] everyStage = store.everyStage();
            testLeading(precedence.preferences(Arrays.copyOf(centre, Math.min(LEADING, centre.length)), everyStage));
            if (centre.length > LEADING) {
                testTail(precedence, everyStage, centre, store.ballots());
            }
        }
    }

    public int wins(int place) {
        return wins[place];
    }

    public int losses(int place) {
        return losses[place];
    }

    private void testLeading(long[][] headToHead) {
        for (int a = 0; a < headToHead.length; a++) {
            for (int b = 0; b < headToHead.length; b++) {
                record(a, b, headToHead[a][b], headToHead[b][a]);
            }
        }
    }

    /**
     * Reads only the leading items' rows, so their wins are exact and their losses are bounded: an item of the tail can
     * win only on a ballot that lists it, and that the leading item has not won. On complete ballots that too is exact.
     */
    private void testTail(Precedence precedence, long[] everyStage, int[] centre, long ballots) {
        long[] listed = new long[centre.length];
        Arrays.setAll(listed, place -> precedence.listed(centre[place], everyStage));
        FallingBounds most = new FallingBounds(listed);
        // From these places on, an item is listed too seldom to matter, whatever ballots it is on.
        int[] sure = new int[LEADING];
        Arrays.setAll(sure, a -> most.firstPlace(LEADING, bound -> test.showsWin(listed[a] - bound, bound)));
        Precedence.Rows rows = precedence.rows(
                everyStage, () -> new Band(centre, place -> LEADING, place -> place < LEADING ? sure[place] : 0));
        long[] earlier = new long[centre.length];
        int[] sureFrom = new int[centre.length + 1];
        for (int a = 0; a < LEADING; a++) {
            for (int b = LEADING; b < sure[a]; b++) {
                earlier[centre[b]] = 0;
            }
            rows.forEachEarlier(centre[a], (item, weight) -> earlier[item] = weight);
            for (int b = LEADING; b < sure[a]; b++) {
                long won = listed[a] - earlier[centre[b]];
                record(a, b, won, Math.min(listed[b], ballots - won));
            }
            wins[a] += centre.length - sure[a];
            sureFrom[sure[a]]++;
        }
        for (int b = LEADING, beatenBy = 0; b < centre.length; b++) {
            beatenBy += sureFrom[b];
            losses[b] += beatenBy;
        }
    }

    private void record(int winner, int loser, long won, long lost) {
        if (test.showsWin(won, lost)) {
            wins[winner]++;
            losses[loser]++;
        }
    }
}
