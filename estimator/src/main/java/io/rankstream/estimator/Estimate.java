package io.rankstream.estimator;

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
    /**
     * The model and its size.
     *
     * @param reach the last stage that the model describes, which may lie past the longest ballot
     */
    record Shape(Model model, long ballots, int tMax, int t, int reach, List<SizeTrial> selection) {}

    /**
     * The centre and how well it fits.
     *
     * @param bounded whether the theorem behind {@link CentreErrorBounds} speaks of it
     */
    record Consensus(
            List<String> centre,
            double logLikelihood,
            long inversions,
            boolean optimal,
            OptionalDouble gap,
            boolean bounded) {}

    /** A value for each θ of the model. */
    record Dispersion(List<Double> theta, List<Double> corrected, List<Double> stdError) {}

    private final Shape shape;
    private final Consensus consensus;
    private final Dispersion dispersion;
    private final List<Warning> warnings;
    private final Likelihood likelihood;

    /** Each item's place in the centre, worked out when first needed. */
    private volatile @Nullable Map<String, Integer> places;

    Estimate(Shape shape, Consensus consensus, Dispersion dispersion, List<Warning> warnings, Likelihood likelihood) {
        this.shape = shape;
        this.consensus = consensus;
        this.dispersion = dispersion;
        this.warnings = List.copyOf(warnings);
        this.likelihood = likelihood;
    }

    /** {@return the model that was fitted} */
    public Model model() {
        return shape.model();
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
        return shape.selection();
    }

    /** {@return every item, best first} */
    public List<String> centre() {
        return consensus.centre();
    }

    /** {@return the dispersion: one value, or t of them} A value is infinite where its stages have no inversions. */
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

    /** {@return the log-likelihood at the estimate, over the stages used} */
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

    /** {@return what to know before relying on the estimate} */
    public List<Warning> warnings() {
        return warnings;
    }

    /**
     * {@return the log of the probability that a ballot starts as this one does, over the stages that the model uses}
     * The weight plays no part. An item that is not in the centre counts as next after its end where the set of items
     * is open, and is impossible where it is closed. An impossible ballot gives negative infinity, and a blank one 0.
     *
     * @param ballot any ballot, whether or not it was counted
     */
    public double logProbability(Ballot ballot) {
        Map<String, Integer> known = places();
        if (model().hasClosedItems() && !known.keySet().containsAll(ballot.items())) {
            return Double.NEGATIVE_INFINITY;
        }
        int[] listed = new int[Math.min(shape.reach(), ballot.items().size())];
        int next = itemCount();
        double sum = 0;
        for (int stage = 0; stage < listed.length; stage++) {
            Integer place = known.get(ballot.items().get(stage));
            listed[stage] = place == null ? next++ : place;
            int skipped = listed[stage];
            for (int earlier = 0; earlier < stage; earlier++) {
                skipped -= listed[earlier] < listed[stage] ? 1 : 0;
            }
            double theta = theta().get(likelihood.groupOf(stage));
            sum += likelihood.law(stage, stage + 1, any -> 1).logLikelihood(theta, skipped);
        }
        return sum;
    }

    /**
     * {@return the single θ of this model's law over the stages that it uses, for other ballots' totals against this
     * centre, such as one pane's} Infinite if they have no inversions.
     *
     * @param totals from {@link Counts#against} with this {@link #centre()}
     */
    public double pooledTheta(StageTotals totals) {
        return likelihood
                .law(0, stagesUsed(totals), stage -> totals.ballots(stage + 1))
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

    private List<Object> parts() {
        return Arrays.asList(shape, consensus, dispersion, warnings);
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
