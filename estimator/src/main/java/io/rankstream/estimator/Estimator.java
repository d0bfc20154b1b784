package io.rankstream.estimator;

import io.rankstream.estimator.internal.blocs.Blocs;
import io.rankstream.estimator.internal.centre.Budget;
import io.rankstream.estimator.internal.centre.Steps;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.evidence.EvidenceKind;
import io.rankstream.estimator.internal.evidence.TooManyPairsException;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/**
 * Fits a model to {@link Counts} by maximum likelihood. Immutable and thread-safe.
 *
 * <pre>{@code
 * Counts counts = new Counts().accept(Ballot.of("Ada", "Bo", "Cy")).accept(Ballot.of("Ada", "Cy"));
 * Estimate estimate = Estimator.of(Model.IGM).fit(counts);
 * }</pre>
 *
 * <p>An estimate depends on these settings and the counts alone: not on the order of the ballots, the clock or an
 * earlier fit.
 */
public final class Estimator {
    private static final int MOST_BLOCS = 10;

    private final Model model;
    private final FitOptions options;

    private Estimator(
            Model model, int t, double cutoff, Budget budget, List<String> centre, List<String> items, int blocs) {
        this.model = model;
        options = new FitOptions(t, cutoff, budget, centre, items, blocs);
    }

    /**
     * {@return an estimator with automatic t, a cutoff of 0.5 and normal effort}
     *
     * @param model the model to fit
     */
    public static Estimator of(Model model) {
        return new Estimator(
                Objects.requireNonNull(model), FitOptions.AUTOMATIC, 0.5, Budget.NORMAL, List.of(), List.of(), 1);
    }

    /**
     * Sets the model size, which is otherwise automatic. One past the stages that the ballots have is reduced, with a
     * warning.
     *
     * @param t how many stages to use, or for {@link Model#IGM_TIED} how many values of θ
     * @return a copy with this setting
     * @throws IllegalArgumentException if t is below 1
     */
    public Estimator withT(int t) {
        if (t < 1) {
            throw new IllegalArgumentException("t must be at least 1, not " + t);
        }
        return new Estimator(
                model, t, options.cutoff(), options.budget(), options.centre(), options.items(), options.blocs());
    }

    /**
     * Sets λ, which caps an automatic t at max(1, ⌊λ · tMax⌋).
     *
     * @param cutoff λ
     * @return a copy with this setting
     * @throws IllegalArgumentException unless 0 &lt; λ ≤ 1
     */
    public Estimator withCutoff(double cutoff) {
        if (!(cutoff > 0 && cutoff <= 1)) {
            throw new IllegalArgumentException("the cutoff must be above 0 and at most 1, not " + cutoff);
        }
        return new Estimator(
                model, options.t(), cutoff, options.budget(), options.centre(), options.items(), options.blocs());
    }

    /**
     * Sets how much work a fit may do.
     *
     * @param effort how long to search, and to try for a proof
     * @return a copy with this setting
     */
    public Estimator withEffort(Effort effort) {
        return new Estimator(
                model,
                options.t(),
                options.cutoff(),
                effort.budget(),
                options.centre(),
                options.items(),
                options.blocs());
    }

    /**
     * Holds the centre fixed, so that only θ and t are estimated. An item that no ballot lists keeps its
     * place. Items that the centre leaves out go below it, in the order that the ballots suggest. Either brings a
     * warning. No other centre is tried, so the estimate is not {@link Estimate#optimal() optimal} and has no gap.
     *
     * @param centre names, best first, which are cleaned as a {@link Ballot}'s are
     * @return a copy with this setting
     * @throws IllegalArgumentException if the list is empty or too long, or a name is empty, too long or repeated
     */
    public Estimator withCentre(List<String> centre) {
        List<String> names = clean(centre, "the centre");
        return new Estimator(
                model, options.t(), options.cutoff(), options.budget(), names, options.items(), options.blocs());
    }

    /**
     * Declares the items, so that those on no ballot are in the centre too, and count in the n of {@link Model#MALLOWS}
     * and {@link Model#GM}. An item that a ballot lists and this does not is added, with a warning.
     *
     * @param items names, in any order, which are cleaned as a {@link Ballot}'s are
     * @return a copy with this setting
     * @throws IllegalArgumentException if the list is empty or too long, or a name is empty, too long or repeated
     */
    public Estimator withItems(List<String> items) {
        List<String> names = clean(items, "the list of items");
        return new Estimator(
                model, options.t(), options.cutoff(), options.budget(), options.centre(), names, options.blocs());
    }

    /**
     * Also divides the voters into blocs, each a {@link Model#MALLOWS} model with its own centre. That needs counts of the kind
     * {@link Counts.Kind#WHOLE}. The blocs rank no more than the first 100 items of the centre, and a warning says if that leaves any out.
     *
     * @param blocs how many; 1, the default, is for none
     * @return a copy with this setting
     * @throws IllegalArgumentException unless it is from 1 to 10, or if the model is {@link Model#BRADLEY_TERRY}
     */
    public Estimator withBlocs(int blocs) {
        if (blocs < 1 || blocs > MOST_BLOCS) {
            throw new IllegalArgumentException("there may be from 1 to " + MOST_BLOCS + " blocs, not " + blocs);
        }
        return blocs(blocs);
    }

    /**
     * As {@link #withBlocs}, with the number of blocs, up to 6, chosen from the ballots. If the voters do not divide, the
     * estimate has a single bloc.
     *
     * @return a copy with this setting
     * @throws IllegalArgumentException if the model is {@link Model#BRADLEY_TERRY}
     */
    public Estimator withAutomaticBlocs() {
        return blocs(FitOptions.AUTOMATIC);
    }

    /** {@return the kind of counts that it fits, for {@code new Counts(estimator.needs())}} */
    public Counts.Kind needs() {
        return options.blocs() == 1 ? Counts.Kind.of(model.fitter().needs()) : Counts.Kind.WHOLE;
    }

    /**
     * Fits the model.
     *
     * @param counts the ballots, which stay as they are and must not change meanwhile
     * @return the estimate, which keeps no reference to the counts
     * @throws IllegalArgumentException if the counts hold no ballot, or lack what this estimator {@link #needs()}. Plain
     *     counts with no ties serve every model as far as they can, with a warning where they fall short
     * @throws LimitExceededException if items that no ballot lists take the total past {@link Limit#TOTAL}, or if the
     *     ballots are past {@link Limit#COMPARED_PAIRS}
     * @throws CancellationException if the thread is interrupted; its interrupt status stays set
     */
    public Estimate fit(Counts counts) {
        if (counts.ballots() == 0) {
            throw new IllegalArgumentException("there are no ballots to fit");
        }
        Steps.checkInterrupt();
        Evidence evidence = counts.evidence();
        Counts.checkTotal(
                counts.placements(),
                counts.itemCount() + options.unlisted(evidence.items()).size());
        Warnings warnings = new Warnings();
        Fitted fitted;
        try {
            fitted = model.fitter().fit(evidence, options, warnings);
        } catch (TooManyPairsException e) {
            throw new LimitExceededException(Limit.COMPARED_PAIRS, String.valueOf(e.getMessage()));
        }
        Blocs blocs = options.blocs() == 1
                ? Blocs.NONE
                : Blocs.fit(evidence, fitted.consensus().centre(), options, warnings);
        boolean sampled = needs() == Counts.Kind.WHOLE
                && counts.kind() == Counts.Kind.WHOLE
                && evidence.whole().isSampled();
        return new Estimate(
                model,
                fitted,
                blocs,
                sampled,
                warnings.all().stream().map(Warning::new).toList());
    }

    private Estimator blocs(int blocs) {
        if (blocs != 1 && model.fitter().needs() == EvidenceKind.PAIRS) {
            throw new IllegalArgumentException(
                    "blocs are Mallows models, which rank omitted items below the rest, so they" + " cannot go with "
                            + model.id());
        }
        return new Estimator(
                model, options.t(), options.cutoff(), options.budget(), options.centre(), options.items(), blocs);
    }

    private static List<String> clean(List<String> listed, String subject) {
        Limit.WINDOW_ITEMS.check(listed.size());
        List<String> names = listed.stream().map(Ballot::clean).toList();
        if (names.isEmpty() || names.contains("")) {
            throw new IllegalArgumentException(subject + (names.isEmpty() ? " is empty" : " has an empty name"));
        }
        Counts.requireDistinct(names);
        return names;
    }
}
