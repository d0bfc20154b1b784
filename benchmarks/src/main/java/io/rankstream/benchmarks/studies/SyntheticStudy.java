package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.fixed;
import static io.rankstream.benchmarks.studies.Table.percent;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** The paper's Tables 1 and 2: model size and accuracy on samples from {@code igm}. */
final class SyntheticStudy {
    private static final int SETS = 50;
    private static final int BALLOTS = 1000;
    private static final Estimator IGM = Estimator.of(Model.IGM);

    private record Sample(Electorate voters, Counts counts) {
        Fit fit(Estimator estimator) {
            return new Fit(voters, estimator.fit(counts));
        }
    }

    private record Fit(Electorate voters, Estimate estimate) {
        boolean isRight(int top) {
            return voters.isRight(estimate.centre(), top);
        }
    }

    private SyntheticStudy() {}

    static String modelSize(Random random) {
        List<Fit> fits = fit(samples(6, 0.1, random), IGM);
        return new Table("", "Paper", "Rankstream")
                .row("t = 2", "65%", share(fits, fit -> fit.estimate().t() == 2))
                .row("t = 3", "35%", share(fits, fit -> fit.estimate().t() == 3))
                .row(
                        "Any other t",
                        "0%",
                        share(
                                fits,
                                fit -> fit.estimate().t() < 2 || fit.estimate().t() > 3))
                .row("θ₁: mean ± s.d. (range)", "1.0 ± 0.03 (0.94 to 1.08)", spread(fits, 0))
                .row("θ₂: mean ± s.d. (range)", "0.9 ± 0.02 (0.84 to 0.95)", spread(fits, 1))
                .row("Top six right", "100%", share(fits, fit -> fit.isRight(6)))
                .toString();
    }

    static String accuracy(Random random) {
        Table table = new Table("tMax", "Size", "Paper's accuracy", "Top six right", "Top ten right", "Mean t");
        addAccuracy(table, 10, "100%", random);
        addAccuracy(table, 20, "94%", random);
        addAccuracy(table, 40, "82%", random);
        return table.toString();
    }

    private static void addAccuracy(Table table, int depth, String paperAtOne, Random random) {
        List<Sample> samples = samples(depth, 0.025, random);
        table.row(depth, "t = 1", paperAtOne, accuracy(fit(samples, IGM.withT(1))));
        table.row(depth, "t = 10", "100%", accuracy(fit(samples, IGM.withT(10))));
        table.row(depth, "Algorithm 1", "100%", accuracy(fit(samples, IGM)));
    }

    private static List<String> accuracy(List<Fit> fits) {
        double meanT =
                fits.stream().mapToInt(fit -> fit.estimate().t()).average().orElseThrow();
        return List.of(share(fits, fit -> fit.isRight(6)), share(fits, fit -> fit.isRight(10)), fixed(meanT, 1));
    }

    /** θ starts at 1 and falls by {@code step} at each stage. */
    private static List<Sample> samples(int depth, double step, Random random) {
        double[] theta =
                IntStream.range(0, depth).mapToDouble(stage -> 1 - step * stage).toArray();
        return Stream.generate(() -> Electorate.open(theta, random))
                .limit(SETS)
                .map(voters -> new Sample(voters, voters.vote(BALLOTS, new Counts())))
                .toList();
    }

    private static List<Fit> fit(List<Sample> samples, Estimator estimator) {
        return samples.stream().map(sample -> sample.fit(estimator)).toList();
    }

    private static String share(List<Fit> fits, Predicate<Fit> test) {
        return percent((double) fits.stream().filter(test).count() / fits.size(), 0);
    }

    private static String spread(List<Fit> fits, int stage) {
        DescriptiveStatistics theta = new DescriptiveStatistics();
        fits.stream()
                .filter(fit -> fit.estimate().t() > stage)
                .forEach(fit -> theta.addValue(fit.estimate().theta().get(stage)));
        return fixed(theta.getMean(), 2)
                + " ± " + fixed(theta.getStandardDeviation(), 2)
                + " (" + fixed(theta.getMin(), 2)
                + " to " + fixed(theta.getMax(), 2) + ")";
    }
}
