package io.rankstream.estimator.internal.mallows;

import io.rankstream.estimator.internal.centre.Centre;
import io.rankstream.estimator.internal.centre.CentreSearch;
import io.rankstream.estimator.internal.centre.TrialCentres;
import io.rankstream.estimator.internal.counts.Entries;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.StageGroups;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.fit.StageFit;
import io.rankstream.estimator.internal.fit.Warnings;
import io.rankstream.estimator.internal.model.Likelihood;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** One fit of a Mallows model, in order: the items, the size t, the centre, θ and its uncertainty, the warnings. */
final class MallowsFit {
    private final MallowsFitter model;
    private final FitOptions options;
    private final StageFit stageFit;
    private final IndexedCounts indexed;
    private final MallowsWarnings ownWarnings;
    private final int @Nullable [] fixedCentre;

    MallowsFit(MallowsFitter model, Evidence evidence, FitOptions options, Warnings warnings) {
        this.model = model;
        this.options = options;
        stageFit = new StageFit(evidence, options, warnings);
        indexed = stageFit.indexed();
        ownWarnings = new MallowsWarnings(stageFit, warnings);
        fixedCentre = stageFit.fixedCentre();
    }

    Fitted fit() {
        Fitted.Shape shape = shape();
        Likelihood likelihood = new Likelihood(
                model.hasOneTheta() ? 1 : shape.t(),
                Math.min(shape.reach(), indexed.stages()),
                model.hasClosedItems() ? indexed.items() : Likelihood.OPEN,
                indexed.groups());
        Centre centre = fixedCentre == null
                ? CentreSearch.find(indexed, likelihood, options.budget())
                : Centre.given(fixedCentre);
        long[] inversions = likelihood.pool(indexed.inversions(centre.items(), likelihood.stages()));
        double[] theta = likelihood.theta(inversions);
        Fitted.Dispersion dispersion = new Fitted.Dispersion(
                byGroup(likelihood, group -> theta[group]),
                byGroup(likelihood, corrected(likelihood, theta)),
                byGroup(likelihood, group -> likelihood.law(group).standardError(theta[group])));
        Fitted.Consensus consensus = new Fitted.Consensus(
                stageFit.names(centre.items()),
                likelihood.profile(inversions),
                Arrays.stream(inversions).sum(),
                centre.optimal(),
                centre.gap(),
                isBounded(shape, theta));
        ownWarnings.examine(centre, theta, fixedCentre != null);
        if (shape.reach() < indexed.stages() && !shape.selection().isEmpty() && fixedCentre == null) {
            ownWarnings.examineLists(shape.t());
        }
        return new Fitted(shape, consensus, dispersion, law(likelihood, theta, shape.reach(), indexed.items()));
    }

    /** Static, so that an estimate keeps no reference to the counts. */
    private static Fitted.BallotLaw law(Likelihood likelihood, double[] theta, int reach, int items) {
        return places -> {
            int[] skips = Entries.skips(places);
            StageGroups groups = StageGroups.of(places).among(items);
            double sum = 0;
            for (int stage = 0; stage < Math.min(reach, places.length); stage++) {
                sum += Likelihood.law(likelihood.items(), stage, stage + 1, groups)
                        .logLikelihood(theta[likelihood.groupOf(stage)], skips[stage]);
            }
            return sum;
        };
    }

    private Fitted.Shape shape() {
        // The last of n items is no choice. One item alone still gets a stage, so that there is a θ.
        int lastChoice = model.hasClosedItems() ? Math.max(1, indexed.items() - 1) : Integer.MAX_VALUE;
        int t = Math.min(indexed.stages(), lastChoice);
        List<Fitted.Trial> trials = List.of();
        boolean automatic = options.t() == FitOptions.AUTOMATIC;
        if (options.t() > t) {
            ownWarnings.sizeReduced(options.t(), t);
        } else if (!automatic) {
            t = options.t();
        } else if (!model.hasClosedItems()) {
            SizeSelection selection = new SizeSelection(indexed, options.cutoff(), inversionsBySize());
            t = selection.t();
            trials = selection.trials();
        }
        int reach = model == MallowsFitter.IGM_TIED || (model == MallowsFitter.MALLOWS && automatic) ? lastChoice : t;
        return new Fitted.Shape(
                indexed.store().ballots(), indexed.groups().longest(), t, reach, !model.hasClosedItems(), trials);
    }

    /** The theorem needs complete ballots with no ties, and a finite θ, which one item alone does not have. */
    private boolean isBounded(Fitted.Shape shape, double[] theta) {
        return model == MallowsFitter.MALLOWS
                && fixedCentre == null
                && Double.isFinite(theta[0])
                && shape.t() == indexed.items() - 1
                && indexed.groups().ties().isEmpty()
                && indexed.ballots(shape.t() - 1) == shape.ballots();
    }

    private IntToLongFunction inversionsBySize() {
        if (fixedCentre == null) {
            return new TrialCentres(indexed, options.isThorough())::inversions;
        }
        long[] inversions = indexed.inversions(fixedCentre, indexed.stages());
        return t -> Arrays.stream(inversions, 0, t).sum();
    }

    /** The bootstrap draws ballots with no ties, which would not stand for ballots that have them. */
    private IntToDoubleFunction corrected(Likelihood likelihood, double[] theta) {
        if (!options.isThorough() || !indexed.groups().ties().isEmpty() || indexed.ballots(0) == 0) {
            return group -> likelihood.law(group).corrected(theta[group]);
        }
        double[] corrected = Bootstrap.corrected(indexed, likelihood, theta, fixedCentre == null);
        return group -> corrected[group];
    }

    private static List<Double> byGroup(Likelihood likelihood, IntToDoubleFunction value) {
        Double[] values = new Double[likelihood.groups()];
        Arrays.setAll(values, value::applyAsDouble);
        return List.of(values);
    }
}
