package io.rankstream.estimator.internal.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class PairTestTest {
    @Test
    void shouldDecideAsWholeNumbersDo() {
        // Five items have ten pairs, so the evidence 2^n / ((n + 1) C(n, w)) must reach 250.
        PairTest test = new PairTest(5);
        for (int n = 0; n <= 300; n++) {
            BigInteger choices = BigInteger.ONE;
            for (int wins = 0; wins <= n; wins++) {
                BigInteger needed = choices.multiply(BigInteger.valueOf(250L * (n + 1)));
                assertThat(test.showsWin(wins, n - wins))
                        .as("%d of %d", wins, n)
                        .isEqualTo(2 * wins > n && BigInteger.TWO.pow(n).compareTo(needed) >= 0);
                choices = choices.multiply(BigInteger.valueOf(n - wins)).divide(BigInteger.valueOf(wins + 1));
            }
        }
    }

    @Test
    void shouldKeepItsDigitsForHugeCounts() {
        // At z = 8 of n = 10^18 the normal limit, z²/2 + ln √(π / 2n), is exact to far more digits than these.
        long half = 500_000_000_000_000_000L;

        assertThat(PairTest.logEvidence(half + 4_000_000_000L, half - 4_000_000_000L))
                .isCloseTo(32 + Math.log(Math.PI / 2e18) / 2, within(1e-5));
        assertThat(PairTest.logEvidence(half, 1) / half).isCloseTo(Math.log(2), within(1e-12));
    }

    /** Follows the whole law of the tally, so this is the exact chance of a false call and not a sample of it. */
    @Test
    void shouldRarelyCallATieThatIsWatchedAfterEveryBallot() {
        PairTest test = new PairTest(2);
        double[] open = new double[4001];
        open[0] = 1;
        double called = 0;
        for (int n = 1; n < open.length; n++) {
            for (int wins = n; wins >= 0; wins--) {
                open[wins] = (open[wins] + (wins > 0 ? open[wins - 1] : 0)) / 2;
                if (open[wins] > 0 && (test.showsWin(wins, n - wins) || test.showsWin(n - wins, wins))) {
                    called += open[wins];
                    open[wins] = 0;
                }
            }
        }

        assertThat(called).isBetween(0.02, 0.04);
    }
}
