package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.fixed;

import io.rankstream.estimator.CentreErrorBounds;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import java.util.Random;

/** Theorem 3.2: how often the centre is wrong as ballots come in, beside its bounds; and how fast θ closes in. */
final class ConvergenceStudy {
    private static final double THETA = 0.5;
    private static final int RUNS = 50_000;
    private static final int[] BALLOTS = {50, 100, 150, 200};

    private ConvergenceStudy() {}

    static String run(Random random) {
        Table table = new Table(
                "Items", "Ballots", "Asymptotic lower bound", "Centre wrong", "Upper bound", "√N × r.m.s. error of θ");
        addRows(table, 2, random);
        addRows(table, 5, random);
        return table.toString();
    }

    private static void addRows(Table table, int items, Random random) {
        Estimator estimator = Estimator.of(Model.MALLOWS);
        double[] wrong = new double[BALLOTS.length];
        double[] squaredError = new double[BALLOTS.length];
        for (int run = 0; run < RUNS; run++) {
            Electorate voters = Electorate.closed(items, THETA, random);
            Counts counts = new Counts();
            for (int i = 0; i < BALLOTS.length; i++) {
                Estimate estimate = estimator.fit(voters.vote(BALLOTS[i] - (int) counts.ballots(), counts));
                wrong[i] += voters.isRight(estimate.centre(), items) ? 0 : 1;
                squaredError[i] += Math.pow(estimate.theta().get(0) - THETA, 2);
            }
        }
        for (int i = 0; i < BALLOTS.length; i++) {
            CentreErrorBounds bounds = CentreErrorBounds.of(items, THETA, BALLOTS[i]);
            double rate = wrong[i] / RUNS;
            table.row(
                    items,
                    BALLOTS[i],
                    fixed(bounds.asymptoticLower(), 5),
                    fixed(rate, 5) + " ± " + fixed(Math.sqrt(rate * (1 - rate) / RUNS), 5),
                    fixed(bounds.upper(), 5),
                    fixed(Math.sqrt(BALLOTS[i] * squaredError[i] / RUNS), 2));
        }
    }
}
