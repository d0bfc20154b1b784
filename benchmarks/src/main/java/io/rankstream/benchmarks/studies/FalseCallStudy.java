package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.percent;
import static io.rankstream.benchmarks.studies.Table.whole;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Standings;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Polls whose top two items are truly tied, watched as the ballots come in. */
final class FalseCallStudy {
    private static final int POLLS = 1000;

    /** The square of the two-sided 5% point of the normal law. */
    private static final double Z_SQUARED = 3.8415;

    /**
     * The shares of the polls in which something false was ever said.
     *
     * @param settled the leader was called settled
     * @param interval a rank interval ruled out, for one of the tied items, a rank that they share
     * @param fixedSample a fixed-sample 5% test of the tied pair called it
     */
    record Rates(double settled, double interval, double fixedSample) {}

    private FalseCallStudy() {}

    static String run(Random random) {
        Table table =
                new Table("Poll", "Ballots", "Called settled", "A wrong interval", "Called by a fixed-sample test");
        addRow(table, "2 items, tied", 2, 0, 10_000, random);
        addRow(table, "3 items, all tied", 3, 0, 2000, random);
        addRow(table, "5 items, θ = 1, top two tied", 5, 1, 2000, random);
        return table.toString();
    }

    /** Looks after every ballot. Each voter is as likely to start from the centre as from it with its top two swapped. */
    static Rates watch(int items, double theta, int ballots, Random random) {
        double settled = 0;
        double interval = 0;
        double fixedSample = 0;
        for (int poll = 0; poll < POLLS; poll++) {
            Electorate voters = Electorate.closed(items, theta, random);
            Electorate others = voters.swapping(0);
            List<String> tied = voters.centre().subList(0, theta == 0 ? items : 2);
            Counts counts = new Counts();
            boolean everSettled = false;
            boolean everWrong = false;
            boolean everCalled = false;
            for (int seen = 1; seen <= ballots; seen++) {
                (random.nextBoolean() ? voters : others).vote(1, counts);
                Standings standings = Standings.of(counts, byFirstChoices(voters.centre(), counts));
                everSettled |= standings.settled();
                everWrong |= standings.ranks().stream()
                        .anyMatch(rank -> tied.contains(rank.item()) && (rank.low() > 1 || rank.high() < tied.size()));
                everCalled = everCalled || fixedSampleCalls(counts, tied.subList(0, 2));
            }
            settled += everSettled ? 1 : 0;
            interval += everWrong ? 1 : 0;
            fixedSample += everCalled ? 1 : 0;
        }
        return new Rates(settled / POLLS, interval / POLLS, fixedSample / POLLS);
    }

    /** The centre that {@code igm} finds at t = 1, up to ties, at a small part of the cost of a fit. */
    private static List<String> byFirstChoices(List<String> items, Counts counts) {
        return items.stream()
                .sorted(Comparator.comparingLong(counts::firstChoices).reversed())
                .toList();
    }

    private static boolean fixedSampleCalls(Counts counts, List<String> pair) {
        long[][] wins = counts.headToHead(pair);
        double lead = (double) (wins[0][1] - wins[1][0]);
        return lead * lead > Z_SQUARED * (double) counts.ballots();
    }

    private static void addRow(Table table, String poll, int items, double theta, int ballots, Random random) {
        Rates rates = watch(items, theta, ballots, random);
        table.row(
                poll,
                whole(ballots),
                percent(rates.settled(), 1),
                percent(rates.interval(), 1),
                percent(rates.fixedSample(), 1));
    }
}
