package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.fixed;
import static io.rankstream.benchmarks.studies.Table.percent;
import static io.rankstream.benchmarks.studies.Table.whole;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Bloc;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Whether known parameters come back from polls with ties, from Spearman's model and from blocs. */
final class RecoveryStudy {
    private static final int POLLS = 400;
    private static final int BALLOTS = 300;
    private static final int BLOC_POLLS = 30;

    private RecoveryStudy() {}

    static String run(Random random) {
        Table theta = new Table("Ballots", "True θ", "Mean estimate", "Within 1.96 errors");
        Sampler mallows = Sampler.closed(8, StageLaw.geometrics(0.5), random.nextLong());
        addTheta(theta, "`mallows`, 8 items, the first three tied and a fourth", 0.5, Model.MALLOWS, () -> {
            List<String> items = mallows.nextBallot(4, Integer::toString).items();
            return Ballot.ofGroups(List.of(items.subList(0, 3), items.subList(3, 4)), 1);
        });
        for (int[] shape : new int[][] {{8, 8}, {8, 3}, {30, 30}}) {
            double truth = shape[0] == 8 ? 0.1 : 0.02;
            Sampler spearman = Sampler.spearman(shape[0], truth, random.nextLong());
            addTheta(
                    theta,
                    "`spearman`, " + shape[1] + " of " + shape[0] + " items",
                    truth,
                    Model.SPEARMAN,
                    () -> spearman.nextBallot(shape[1], Integer::toString));
        }
        Table blocs = new Table("True blocs", "Ballots", "Number of blocs right", "Every centre right too");
        for (int number = 1; number <= 3; number++) {
            for (int ballots : new int[] {100, 1000, 10_000}) {
                addBlocs(blocs, number, ballots, random);
            }
        }
        return theta + "\n" + blocs;
    }

    private static void addTheta(Table table, String name, double truth, Model model, Supplier<Ballot> voters) {
        double sum = 0;
        double covered = 0;
        boolean hasErrors = true;
        for (int poll = 0; poll < POLLS; poll++) {
            Counts counts = new Counts();
            Stream.generate(voters).limit(BALLOTS).forEach(counts::accept);
            Estimate fit = Estimator.of(model).fit(counts);
            sum += fit.theta().get(0);
            covered += Math.abs(fit.theta().get(0) - truth)
                            < 1.96 * fit.thetaStdError().get(0)
                    ? 1
                    : 0;
            hasErrors &= Double.isFinite(fit.thetaStdError().get(0));
        }
        table.row(name, truth, fixed(sum / POLLS, 4), hasErrors ? percent(covered / POLLS, 1) : "No error is given");
    }

    /** Blocs of equal size over six items, at θ = 1, with centres drawn at random. */
    private static void addBlocs(Table table, int number, int ballots, Random random) {
        int numberRight = 0;
        int centresRight = 0;
        for (int poll = 0; poll < BLOC_POLLS; poll++) {
            List<Electorate> blocs = Stream.generate(() -> Electorate.closed(6, 1, random))
                    .limit(number)
                    .toList();
            Counts counts = new Counts(Counts.Kind.WHOLE);
            blocs.forEach(bloc -> bloc.vote(ballots / number, counts));
            List<List<String>> found = Estimator.of(Model.MALLOWS).withAutomaticBlocs().fit(counts).blocs().stream()
                    .map(Bloc::centre)
                    .toList();
            numberRight += found.size() == number ? 1 : 0;
            centresRight +=
                    found.size() == number && blocs.stream().allMatch(bloc -> found.contains(bloc.centre())) ? 1 : 0;
        }
        table.row(number, whole(ballots), numberRight + " of " + BLOC_POLLS, centresRight);
    }
}
