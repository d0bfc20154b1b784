package io.rankstream.estimator.internal.mallows;

import io.rankstream.estimator.internal.centre.Budget;
import io.rankstream.estimator.internal.centre.CentreSearch;
import io.rankstream.estimator.internal.centre.Steps;
import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.Inversions;
import io.rankstream.estimator.internal.counts.StageGroups;
import io.rankstream.estimator.internal.draws.GeometricSkips;
import io.rankstream.estimator.internal.draws.StageDraws;
import io.rankstream.estimator.internal.model.InversionLaw;
import io.rankstream.estimator.internal.model.Likelihood;
import java.util.Arrays;
import java.util.List;

/**
 * Corrects the bias of θ by a parametric bootstrap: draws polls from the fitted model, and fits each again at the same
 * t. The part of each error that is linear in S has mean zero and holds nearly all the noise, so it is taken out. A large
 * poll is drawn smaller, and its bias scaled as 1/N.
 */
final class Bootstrap {
    private static final int MOST_POLLS = 200;
    private static final int FEWEST_POLLS = 5;
    private static final long STEPS = 1_000_000_000;

    /** The size of a drawn poll, unless that would leave it very few ballots. */
    private static final int MOST_PLACEMENTS = 50_000;

    private static final int FEWEST_BALLOTS = 100;

    private final Likelihood fitted;
    private final double[] theta;
    private final boolean refitCentre;
    private final long[] ballots;
    private final Likelihood drawn;
    private final StageDraws sampler;
    private final Steps steps = new Steps(STEPS);

    private Bootstrap(IndexedCounts indexed, Likelihood fitted, double[] theta, boolean refitCentre) {
        this.fitted = fitted;
        this.theta = theta;
        this.refitCentre = refitCentre;
        long most = Math.max(FEWEST_BALLOTS, MOST_PLACEMENTS / fitted.stages());
        ballots = new long[fitted.stages()];
        Arrays.setAll(ballots, stage -> Math.min(most, indexed.ballots(stage)));
        drawn = new Likelihood(fitted.groups(), fitted.stages(), fitted.items(), StageGroups.untied(ballots));
        sampler = new StageDraws(
                fitted.items() == Likelihood.OPEN ? StageDraws.UNBOUNDED : fitted.items(),
                (stage, uniform, left) -> GeometricSkips.draw(theta[fitted.groupOf(stage)], uniform, left),
                Arrays.hashCode(theta));
    }

    /** Each θ less its bias, and never below 0. An infinite θ stays so. */
    static double[] corrected(IndexedCounts indexed, Likelihood likelihood, double[] theta, boolean refitCentre) {
        Bootstrap bootstrap = new Bootstrap(indexed, likelihood, theta, refitCentre);
        double[] errors = new double[theta.length];
        int polls = 0;
        for (; polls < FEWEST_POLLS || (polls < MOST_POLLS && bootstrap.steps.remain()); polls++) {
            bootstrap.addErrors(errors);
        }
        double[] corrected = new double[theta.length];
        for (int group = 0; group < theta.length; group++) {
            corrected[group] = Math.max(0, theta[group] - errors[group] / polls);
        }
        return corrected;
    }

    private void addErrors(double[] errors) {
        CountStore poll = draw();
        int[] places = poll.items().names().stream().mapToInt(Integer::parseInt).toArray();
        int span = Arrays.stream(places).max().orElseThrow() + 1;
        long[] againstTruth = drawn.pool(Inversions.byStage(poll, places, span, drawn.stages()));
        long[] againstFit = againstTruth;
        if (refitCentre) {
            IndexedCounts indexed = new IndexedCounts(poll, List.of());
            int[] centre = CentreSearch.find(indexed, drawn, Budget.QUICK).items();
            againstFit = drawn.pool(indexed.inversions(centre, drawn.stages()));
        }
        long cells = poll.placements() * (200 + drawn.stages()) + 200L * places.length * places.length;
        steps.spend(drawn.groups() == 1 ? cells : 4 * cells);
        for (int group = 0; group < theta.length; group++) {
            if (Double.isFinite(theta[group])) {
                errors[group] += error(group, againstFit[group], againstTruth[group]);
            }
        }
    }

    private double error(int group, long againstFit, long againstTruth) {
        InversionLaw law = drawn.law(group);
        // One infinite θ would swamp the mean, so no inversions count as half of one.
        double estimate = againstFit == 0 ? law.theta(1) + StrictMath.log(2) : law.theta(againstFit);
        double variance = law.variance(theta[group]);
        double linear = (law.mean(theta[group]) - againstTruth) / variance;
        return (estimate - theta[group] - linear) * variance / fitted.law(group).variance(theta[group]);
    }

    /** A poll whose items are named by their places in the true centre. */
    private CountStore draw() {
        CountStore poll = new CountStore();
        int length = ballots.length;
        for (int ballot = 0; ballot < ballots[0]; ballot++) {
            while (ballots[length - 1] <= ballot) {
                length--;
            }
            int[] ids = sampler.next(length);
            for (int stage = 0; stage < length; stage++) {
                ids[stage] = poll.items().findOrAdd(Integer.toString(ids[stage]));
            }
            poll.add(ids, length, 1);
        }
        return poll;
    }
}
