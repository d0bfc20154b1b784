package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.rankstream.estimator.Standings.Rank;
import io.rankstream.estimator.internal.uncertainty.PairTest;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StandingsTest {
    @Test
    void shouldSettleAClearLeaderAndLeaveACloseSecondPlaceOpen() {
        Standings standings = Standings.of(count(cast(52, "a b c"), cast(48, "a c"), cast(9, "c")), names("a b c"));

        assertThat(standings.settled()).isTrue();
        assertThat(standings.ranks())
                .containsExactly(new Rank("a", 1, 1, 1), new Rank("b", 2, 2, 3), new Rank("c", 3, 2, 3));
    }

    @Test
    void shouldHoldTheCentresRankWhereTheHeadToHeadsDisagree() {
        Standings standings = Standings.of(count(cast(1000, "a b c")), names("c b a"));

        assertThat(standings.settled()).isFalse();
        assertThat(standings.ranks())
                .containsExactly(new Rank("c", 1, 1, 3), new Rank("b", 2, 2, 2), new Rank("a", 3, 1, 3));
    }

    @Test
    void shouldSettleNothingInACycleOrAHugeTie() {
        long most = Limit.WEIGHT.max();
        Counts cycle = count(cast(most, "a b c"), cast(most, "b c a"), cast(most, "c a b"));

        assertThat(Standings.of(cycle, names("a b c")).settled()).isFalse();
        assertThat(Standings.of(count(cast(most, "a b"), cast(most - 1_000_000, "b a")), names("a b"))
                        .settled())
                .isFalse();
        assertThat(Standings.of(count(cast(most, "a b"), cast(most - 10_000_000, "b a")), names("a b"))
                        .settled())
                .isTrue();
    }

    @Test
    void shouldClaimNothingForOneBallotOrOneItem() {
        Standings oneBallot = Standings.of(count(cast(1, "a b")), names("a b"));
        Standings oneItem = Standings.of(count(cast(99, "a")), names("a"));

        assertThat(oneBallot.agreement()).isEmpty();
        assertThat(oneBallot.settled()).isFalse();
        assertThat(oneItem.agreement()).isEmpty();
        assertThat(oneItem.settled()).isFalse();
        assertThat(oneItem.ranks()).containsExactly(new Rank("a", 1, 1, 1));
        assertThat(Standings.of(new Counts(), List.of()).ranks()).isEmpty();
    }

    @Test
    void shouldRefuseACentreThatIsNotOfTheseItems() {
        Counts counts = count(cast(1, "a b"));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Standings.of(counts, names("a c")))
                .withMessageContaining("leaves out \"b\"");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Standings.of(counts, names("a b a")))
                .withMessageContaining("twice");
    }

    /** The larger samples fold into tables, and the smaller stay lists. */
    @ParameterizedTest
    @CsvSource({"2, 3", "6, 12", "9, 3000", "30, 400"})
    void shouldMatchABallotByBallotCountInAnyOrder(int items, int size) {
        Random random = new Random(size);
        List<String> centre = numbered(items + 1);
        Sampler sampler = Sampler.closed(items, StageLaw.geometrics(0.2), size);
        List<Ballot> ballots = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            ballots.add(new Ballot(
                    sampler.nextBallot(1 + random.nextInt(items), centre::get).items(), 1 + random.nextInt(3)));
        }

        Standings standings = Standings.of(count(ballots.toArray(Ballot[]::new)), centre);
        Collections.shuffle(ballots, random);

        assertThat(standings.ranks()).isEqualTo(ranks(ballots, centre));
        assertThat(standings.agreement().orElseThrow()).isCloseTo(meanCorrelation(ballots, centre), within(1e-9));
        assertThat(Standings.of(count(ballots.toArray(Ballot[]::new)), centre))
                .usingRecursiveComparison()
                .isEqualTo(standings);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 6})
    void shouldAverageNoAgreementOverFewBallotsOfNoise(int depth) {
        List<String> items = numbered(6);
        Sampler noise = Sampler.closed(6, StageLaw.geometrics(0), depth);
        double sum = 0;
        for (int run = 0; run < 4000; run++) {
            Counts counts = new Counts();
            for (int i = 0; i < 3; i++) {
                counts.accept(noise.nextBallot(depth, items::get));
            }
            sum += Standings.of(counts, items).agreement().orElseThrow();
        }

        assertThat(sum / 4000).isCloseTo(0, within(0.015));
    }

    @Test
    void shouldGiveFullAgreementForUnanimousPartialBallots() {
        assertThat(Standings.of(count(cast(2, "a b")), names("a b c d")).agreement())
                .hasValue(1);
        assertThat(Standings.of(count(cast(Limit.WEIGHT.max(), "a b c")), names("a b c"))
                        .agreement())
                .hasValueCloseTo(1.0, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 270})
    void shouldNeverBeNarrowerPastTheLeadingItemsThanAFullTestWouldBe(int depth) {
        List<String> centre = numbered(270);
        Sampler sampler = Sampler.closed(270, StageLaw.geometrics(0.02), 8);
        List<Ballot> ballots = IntStream.range(0, 6)
                .mapToObj(i -> new Ballot(sampler.nextBallot(depth, centre::get).items(), 20))
                .toList();

        List<Rank> found =
                Standings.of(count(ballots.toArray(Ballot[]::new)), centre).ranks();

        assertThat(found).zipSatisfy(ranks(ballots, centre), (rank, full) -> {
            assertThat(rank.low()).isBetween(1, full.low());
            assertThat(rank.high()).isBetween(full.high(), 270);
        });
        assertThat(found.get(0).high()).isLessThan(270 - 14);
        assertThat(found.get(269).low()).isGreaterThan(1);
    }

    @Test
    void shouldSettleALeaderOverALongTail() {
        List<String> centre = numbered(100_000);
        Counts counts = new Counts();
        for (String item : centre.subList(1, centre.size())) {
            counts.accept(Ballot.of(centre.get(0), item));
        }

        Standings standings = Standings.of(counts, centre);

        assertThat(standings.settled()).isTrue();
        assertThat(standings.ranks()).hasSize(100_000).endsWith(new Rank("99999", 100_000, 2, 100_000));
    }

    private static List<Rank> ranks(List<Ballot> ballots, List<String> centre) {
        int n = centre.size();
        long[][] wins = new long[n][n];
        for (Ballot ballot : ballots) {
            double[] rank = centredRanks(ballot, centre);
            for (int a = 0; a < n; a++) {
                for (int b = 0; b < n; b++) {
                    wins[a][b] += rank[a] < rank[b] ? ballot.weight() : 0;
                }
            }
        }
        PairTest test = new PairTest(n);
        List<Rank> ranks = new ArrayList<>();
        for (int a = 0; a < n; a++) {
            int low = 1;
            int high = n;
            for (int b = 0; b < n; b++) {
                low += test.showsWin(wins[b][a], wins[a][b]) ? 1 : 0;
                high -= test.showsWin(wins[a][b], wins[b][a]) ? 1 : 0;
            }
            ranks.add(new Rank(centre.get(a), a + 1, Math.min(low, a + 1), Math.max(high, a + 1)));
        }
        return ranks;
    }

    private static double meanCorrelation(List<Ballot> ballots, List<String> items) {
        double[][] voters = ballots.stream()
                .flatMap(ballot -> Collections.nCopies((int) ballot.weight(), centredRanks(ballot, items)).stream())
                .toArray(double[][]::new);
        double own = 0;
        double others = 0;
        for (int a = 0; a < voters.length; a++) {
            for (int b = 0; b <= a; b++) {
                double product = 0;
                for (int item = 0; item < items.size(); item++) {
                    product += voters[a][item] * voters[b][item];
                }
                own += a == b ? product / voters.length : 0;
                others += a == b ? 0 : product;
            }
        }
        return others / (voters.length * (voters.length - 1.0) / 2) / own;
    }

    private static double[] centredRanks(Ballot ballot, List<String> items) {
        double tiedLast = (ballot.items().size() + items.size() - 1) / 2.0;
        return items.stream()
                .mapToInt(ballot.items()::indexOf)
                .mapToDouble(stage -> (stage < 0 ? tiedLast : stage) - (items.size() - 1) / 2.0)
                .toArray();
    }

    private static Counts count(Ballot... ballots) {
        Counts counts = new Counts();
        List.of(ballots).forEach(counts::accept);
        return counts;
    }

    private static Ballot cast(long weight, String items) {
        return new Ballot(names(items), weight);
    }

    private static List<String> names(String items) {
        return List.of(items.split(" "));
    }

    private static List<String> numbered(int items) {
        return IntStream.range(0, items).mapToObj(Integer::toString).toList();
    }
}
