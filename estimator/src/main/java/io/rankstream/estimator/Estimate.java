package io.rankstream.estimator;

import io.rankstream.estimator.internal.blocs.Blocs;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.model.Likelihood;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A fitted model. Immutable and thread-safe. No number in it is NaN. */
public final class Estimate {
    private final Model model;
    private final Fitted fitted;
    private final Fitted.Shape shape;
    private final Fitted.Consensus consensus;
    private final Fitted.Dispersion dispersion;
    private final Blocs blocs;
    private final boolean sampled;
    private final List<Warning> warnings;

    /** Each item's place in the centre, worked out when first needed. */
    private volatile @Nullable Map<String, Integer> places;

    Estimate(Model model, Fitted fitted, Blocs blocs, boolean sampled, List<Warning> warnings) {
        this.model = model;
        this.fitted = fitted;
        this.shape = fitted.shape();
        this.consensus = fitted.consensus();
        this.dispersion = fitted.dispersion();
        this.blocs = blocs;
        this.sampled = sampled;
        this.warnings = warnings;
    }

    /** {@return the model that was fitted} */
    public Model model() {
        return model;
    }

    /** {@return the total weight of the ballots} */
    public long ballots() {
        return shape.ballots();
    }

    /** {@return the number of items in the centre: those on the ballots, and any that were declared or held fixed} */
    public int itemCount() {
        return centre().size();
    }

    /** {@return the length of the longest ballot} */
    public int tMax() {
        return shape.tMax();
    }

    /** {@return the model size: how many stages are used, or for {@link Model#IGM_TIED} how many values of θ} */
    public int t() {
        return shape.t();
    }

    /**
     * {@return the sizes tried in choosing t, smallest first} Empty if t was given, or the model has a closed set of
     * items.
     */
    public List<SizeTrial> selection() {
        return shape.selection().stream()
                .map(trial -> new SizeTrial(trial.t(), trial.theta()))
                .toList();
    }

    /** {@return every item, best first} */
    public List<String> centre() {
        return consensus.centre();
    }

    /** {@return the dispersion: one value, t of them, or none for {@link Model#BRADLEY_TERRY}} A value is infinite where its stages have no inversions. */
    public List<Double> theta() {
        return dispersion.theta();
    }

    /**
     * {@return each θ less its upward bias, and never below 0} The correction is analytic and takes the centre as
     * known; at {@link Effort#THOROUGH} it is by a bootstrap that refits the centre too.
     */
    public List<Double> thetaCorrected() {
        return dispersion.corrected();
    }

    /** {@return the standard error of each θ from its Fisher information, given the centre} Infinite where θ is. */
    public List<Double> thetaStdError() {
        return dispersion.stdError();
    }

    /**
     * {@return the log-likelihood at the estimate, over the stages used} {@link Model#SPEARMAN} has none for ballots that are
     * partial or tied: it then gives 0, with the warning {@code no-likelihood}.
     */
    public double logLikelihood() {
        return consensus.logLikelihood();
    }

    /** {@return the inversions against the centre, over the stages used} */
    public long inversions() {
        return consensus.inversions();
    }

    /** {@return whether it is proven that no centre, with any θ, is more likely at this t} */
    public boolean optimal() {
        return consensus.optimal();
    }

    /**
     * {@return the most log-likelihood that another centre could gain: 0 if {@link #optimal()}, empty if no bound is
     * known}
     */
    public OptionalDouble gap() {
        return consensus.gap();
    }

    /**
     * Bounds on the chance that the centre is wrong, with the estimated θ in place of the true one. That θ is biased
     * upward, so with few ballots they are too hopeful.
     *
     * @return empty unless the theorem applies: {@link Model#MALLOWS} over every stage, with the centre estimated, on
     *     two or more items, and with no ballot leaving out more than one. Empty too if θ is infinite, when they would
     *     call a single ballot certain
     */
    public Optional<CentreErrorBounds> centreErrorBounds() {
        return consensus.bounded()
                ? Optional.of(CentreErrorBounds.of(itemCount(), theta().get(0), ballots()))
                : Optional.empty();
    }

    /** {@return each item's score, in the centre's order} Empty but for {@link Model#BRADLEY_TERRY}. */
    public List<Score> scores() {
        return fitted.scores().stream().map(Score::new).toList();
    }

    /**
     * {@return for each stage, the chances that it skips 0, 1, … of the items that are left} The first stage comes first, and
     * its chances add up to 1. Empty but for {@link Model#MULTISTAGE}.
     */
    public List<List<Double>> stageLaws() {
        return fitted.stageLaws();
    }

    /**
     * {@return the voter blocs, largest first} Empty unless {@link Estimator#withBlocs} asked for them. There are never more
     * blocs than distinct ballots.
     */
    public List<Bloc> blocs() {
        return blocs.blocs().stream().map(Bloc::new).toList();
    }

    /** {@return the log-likelihood of the mixture of blocs} Empty if {@link #blocs()} is. */
    public OptionalDouble blocsLogLikelihood() {
        return blocs.blocs().isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(blocs.logLikelihood());
    }

    /** {@return whether the blocs or the stage laws come from a sample} See {@link Counts#accept(Ballot, long)}. */
    public boolean sampled() {
        return sampled;
    }

    /** {@return what to know before relying on the estimate} */
    public List<Warning> warnings() {
        return warnings;
    }

    /**
     * {@return the log of the probability that a ballot starts as this one does, over the stages that the model uses}
     * The weight plays no part. An item that is not in the centre counts as next after its end where the set of items
     * is open, and is impossible where it is closed. An impossible ballot gives negative infinity, and a blank one 0. For
     * {@link Model#BRADLEY_TERRY} it is the ballot's part in the log-likelihood, which for a decided pair is the same.
     *
     * @param ballot any ballot, whether or not it was counted
     * @throws IllegalArgumentException for {@link Model#SPEARMAN}, if the ballot is partial or has a tie
     */
    public double logProbability(Ballot ballot) {
        Map<String, Integer> known = places();
        if (!shape.open() && !known.keySet().containsAll(ballot.items())) {
            return Double.NEGATIVE_INFINITY;
        }
        int[] listed = new int[ballot.items().size()];
        int next = itemCount();
        for (int stage = 0; stage < listed.length; stage++) {
            Integer place = known.get(ballot.items().get(stage));
            listed[stage] = place == null ? next++ : place;
        }
        return ballot.isBlank() ? 0 : fitted.law().logProbability(ballot.markTies(listed));
    }

    /**
     * {@return the single θ of this model's law over the stages that it uses, for other ballots' totals against this
     * centre, such as one pane's} Infinite if they have no inversions. A model that is not one of the five Mallows models
     * gives the θ of {@link Model#MALLOWS}, which means nothing for totals of {@link Counts.Kind#PAIRS}.
     *
     * @param totals from {@link Counts#against} with this {@link #centre()}
     */
    public double pooledTheta(StageTotals totals) {
        return Likelihood.law(shape.open() ? Likelihood.OPEN : itemCount(), 0, stagesUsed(totals), totals.groups())
                .theta(inversions(totals));
    }

    /**
     * {@return the inversions in other ballots' totals against this centre, over the stages that this model uses}
     *
     * @param totals from {@link Counts#against} with this {@link #centre()}
     */
    public long inversions(StageTotals totals) {
        long sum = 0;
        for (int stage = 1; stage <= stagesUsed(totals); stage++) {
            sum += totals.inversions(stage);
        }
        return sum;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Estimate that && parts().equals(that.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }

    @Override
    public String toString() {
        return "Estimate" + parts();
    }

    List<Fitted.Scored> scored() {
        return fitted.scores();
    }

    private List<Object> parts() {
        return Arrays.asList(
                model, shape, consensus, dispersion, fitted.scores(), fitted.stageLaws(), blocs, sampled, warnings);
    }

    private int stagesUsed(StageTotals totals) {
        return Math.min(shape.reach(), totals.stages());
    }

    private Map<String, Integer> places() {
        Map<String, Integer> known = places;
        if (known == null) {
            known = new HashMap<>();
            for (String item : centre()) {
                known.put(item, known.size());
            }
            places = known;
        }
        return known;
    }
}
