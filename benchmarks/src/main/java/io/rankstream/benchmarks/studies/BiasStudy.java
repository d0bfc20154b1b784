package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.meanAndError;
import static io.rankstream.benchmarks.studies.Table.percent;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Effort;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Theorems 3.1 and 3.3: the upward bias of θ, and how much of it each correction removes. */
final class BiasStudy {
    private static final double THETA = 0.5;
    private static final int RUNS = 4000;

    /** Further down than three stages reach at this θ. */
    private static final int KNOWN_ITEMS = 80;

    private BiasStudy() {}

    static String run(Random random) {
        Table table = new Table(
                "Model",
                "Ballots",
                "Bias, centre known",
                "Bias",
                "After the analytic correction",
                "After the bootstrap");
        double[] stages = {THETA, THETA, THETA};
        for (int ballots : new int[] {10, 30}) {
            addRow(table, "`mallows`", Estimator.of(Model.MALLOWS), () -> Electorate.closed(5, THETA, random), ballots);
        }
        for (int ballots : new int[] {10, 30}) {
            Estimator estimator = Estimator.of(Model.IGM_SINGLE).withT(stages.length);
            addRow(table, "`igm-single`", estimator, () -> Electorate.open(stages, random), ballots);
        }
        return table.toString();
    }

    private static void addRow(Table table, String name, Estimator estimator, Supplier<Electorate> polls, int ballots) {
        DescriptiveStatistics known = new DescriptiveStatistics();
        DescriptiveStatistics plain = new DescriptiveStatistics();
        DescriptiveStatistics analytic = new DescriptiveStatistics();
        DescriptiveStatistics bootstrap = new DescriptiveStatistics();
        for (int run = 0; run < RUNS; run++) {
            Electorate voters = polls.get();
            Counts counts = voters.vote(ballots, new Counts());
            Estimate estimate = estimator.fit(counts);
            Estimator held = estimator.withCentre(voters.centre()
                    .subList(0, Math.min(KNOWN_ITEMS, voters.centre().size())));
            known.addValue(held.fit(counts).theta().get(0) - THETA);
            plain.addValue(estimate.theta().get(0) - THETA);
            analytic.addValue(estimate.thetaCorrected().get(0) - THETA);
            bootstrap.addValue(estimator
                            .withEffort(Effort.THOROUGH)
                            .fit(counts)
                            .thetaCorrected()
                            .get(0)
                    - THETA);
        }
        table.row(
                name, ballots, meanAndError(known), meanAndError(plain), left(analytic, plain), left(bootstrap, plain));
    }

    private static String left(DescriptiveStatistics corrected, DescriptiveStatistics plain) {
        double removed = 1 - corrected.getMean() / plain.getMean();
        return meanAndError(corrected) + " (" + percent(removed, 0) + " removed)";
    }
}
