package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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

class CountsTest {
    /** Lists only, tables only, both, tables whose rows are hashed, and ballots long enough for the Fenwick tree. */
    @ParameterizedTest
    @CsvSource({"6, 20, 6", "7, 4000, 7", "12, 6000, 5", "40, 9000, 3", "400, 20000, 3", "90, 40, 80"})
    void shouldGiveTheSameWhateverTheFormTheOrderAndTheMerging(int items, int size, int longest) {
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            List<Ballot> ballots = new ArrayList<>(Polls.random(random, items, size, longest, 1000));
            ballots.addAll(Polls.drawn(Sampler.closed(items, StageLaw.geometrics(0.3), seed), size, longest));
            Counts streamed = Polls.counts(ballots);
            Collections.shuffle(ballots, random);
            Counts merged = new Counts();
            for (int from = 0, to; from < ballots.size(); from = to) {
                to = Math.min(ballots.size(), from + 1 + random.nextInt(size));
                Counts part =
                        Counts.fromBytes(Polls.counts(ballots.subList(from, to)).toBytes());
                merged = Counts.fromBytes(
                        (random.nextBoolean() ? merged.combine(part) : part.combine(merged)).toBytes());
            }

            assertCounts(streamed, ballots, random);
            assertCounts(merged, ballots, random);
            for (Model model : Model.values()) {
                Estimator estimator = Estimator.of(model).withEffort(Effort.QUICK);
                assertThat(estimator.fit(merged)).isEqualTo(estimator.fit(streamed));
            }
        }
    }

    @Test
    void shouldStayTheSameSizeInAHotPollAndKeepALongBallotAsAList() {
        Sampler sampler = Sampler.closed(50, StageLaw.geometrics(0.05), 1);
        Counts counts = Polls.counts(Polls.drawn(sampler, 20_000, 10));
        int early = counts.toBytes().length;
        Polls.drawn(sampler, 80_000, 10).forEach(counts::accept);
        int late = counts.toBytes().length;
        counts.accept(new Ballot(Polls.names(2000), 1));

        assertThat(late).isLessThan(40_000).isLessThan(early * 3 / 2);
        assertThat(counts.toBytes().length - late).isLessThan(20_000);
    }

    @Test
    void shouldKeepTwentyLongListsAsLists() {
        Counts counts = Polls.counts(Polls.drawn(Sampler.closed(1000, StageLaw.geometrics(0.01), 1), 20, 1000));

        assertThat(counts.toBytes().length).isLessThan(20 * 1000 * 2 + 6000);
    }

    @Test
    void shouldPassOverBlankBallotsAndCombineWithItself() {
        Counts counts = Polls.letters("ab", "b").accept(Ballot.of());

        assertThat(counts.combine(counts).against(List.of("a", "b")))
                .isEqualTo(StageTotals.of(new long[] {2, 0}, new long[] {4, 2}));
    }

    @Test
    void shouldChangeNothingWhenPastTheLimitOnItems() {
        Counts counts = new Counts();
        Polls.names(99_999).forEach(name -> counts.accept(Ballot.of(name)));

        assertRefused(counts, Ballot.of("i1", "x", "y"), Limit.WINDOW_ITEMS);
        assertThat(counts.accept(Ballot.of("y")).itemCount()).isEqualTo(100_000);
    }

    @Test
    void shouldStayExactUpToTheLimitOnTheTotalAndChangeNothingPastIt() {
        List<String> items = Polls.names(1000);
        Ballot heavy = new Ballot(items, Limit.WEIGHT.max());
        Counts counts = Polls.counts(Collections.nCopies(4, heavy));
        List<String> reversed = new ArrayList<>(items);
        Collections.reverse(reversed);

        assertRefused(counts, heavy, Limit.TOTAL);
        assertThat(Estimator.of(Model.MALLOWS).withCentre(reversed).fit(counts).inversions())
                .isEqualTo(4 * Limit.WEIGHT.max() * 499_500);
        assertThatThrownBy(() -> counts.against(Polls.names(2000))).isInstanceOf(LimitExceededException.class);
    }

    @Test
    void shouldRefuseACentreThatLacksAnItemOrRepeatsOne() {
        Counts counts = Polls.letters("ab");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> counts.against(List.of("a")))
                .withMessageContaining("\"b\"");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> counts.against(List.of("a", "b", "a")))
                .withMessageContaining("twice");
    }

    private static void assertRefused(Counts counts, Ballot ballot, Limit limit) {
        byte[] before = counts.toBytes();
        for (Runnable add :
                List.<Runnable>of(() -> counts.accept(ballot), () -> counts.combine(new Counts().accept(ballot)))) {
            assertThatThrownBy(add::run)
                    .isInstanceOfSatisfying(
                            LimitExceededException.class,
                            refusal -> assertThat(refusal.limit()).isEqualTo(limit));
        }
        assertThat(counts.toBytes()).isEqualTo(before);
    }

    private static void assertCounts(Counts counts, List<Ballot> ballots, Random random) {
        List<String> centre = new ArrayList<>(counts.items());
        centre.add("never listed");
        Collections.shuffle(centre, random);
        long[] inversions = BruteForce.inversions(ballots, centre);
        long[] reached = new long[inversions.length];
        List<String> some = centre.subList(0, Math.min(12, centre.size()));
        long[][] wins = new long[some.size()][some.size()];
        long[] firsts = new long[some.size()];
        for (Ballot ballot : ballots) {
            IntStream.range(0, ballot.items().size()).forEach(stage -> reached[stage] += ballot.weight());
            int[] at = some.stream().mapToInt(ballot.items()::indexOf).toArray();
            for (int a = 0; a < at.length; a++) {
                firsts[a] += at[a] == 0 ? ballot.weight() : 0;
                for (int b = 0; b < at.length; b++) {
                    wins[a][b] += at[a] >= 0 && (at[b] < 0 || at[b] > at[a]) ? ballot.weight() : 0;
                }
            }
        }

        assertThat(counts.against(centre)).isEqualTo(StageTotals.of(inversions, reached));
        assertThat(counts.headToHead(some)).isDeepEqualTo(wins);
        assertThat(some.stream().mapToLong(counts::firstChoices).toArray()).isEqualTo(firsts);
        assertThat(counts.ballots()).isEqualTo(reached[0]);
        assertThat(counts.placements())
                .isEqualTo(ballots.stream()
                        .mapToLong(ballot -> ballot.weight() * ballot.items().size())
                        .sum());
    }
}
