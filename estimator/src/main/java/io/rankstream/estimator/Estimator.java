package io.rankstream.estimator;

import io.rankstream.estimator.internal.names.Names;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/**
 * Fits a Mallows model to {@link Counts} by maximum likelihood. Immutable and thread-safe.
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
    private final FitOptions options;

    private Estimator(Model model, int t, double cutoff, Effort effort, List<String> centre, List<String> items) {
        options =
                new FitOptions(Objects.requireNonNull(model), t, cutoff, Objects.requireNonNull(effort), centre, items);
    }

    /**
     * {@return an estimator with automatic t, a cutoff of 0.5 and normal effort}
     *
     * @param model the model to fit
     */
    public static Estimator of(Model model) {
        return new Estimator(model, FitOptions.AUTOMATIC, 0.5, Effort.NORMAL, List.of(), List.of());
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
        return new Estimator(options.model(), t, options.cutoff(), options.effort(), options.centre(), options.items());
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
        return new Estimator(options.model(), options.t(), cutoff, options.effort(), options.centre(), options.items());
    }

    /**
     * Sets how much work a fit may do.
     *
     * @param effort how long to search, and to try for a proof
     * @return a copy with this setting
     */
    public Estimator withEffort(Effort effort) {
        return new Estimator(options.model(), options.t(), options.cutoff(), effort, options.centre(), options.items());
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
        return new Estimator(options.model(), options.t(), options.cutoff(), options.effort(), names, options.items());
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
        return new Estimator(options.model(), options.t(), options.cutoff(), options.effort(), options.centre(), names);
    }

    /**
     * Fits the model.
     *
     * @param counts the ballots, which stay as they are and must not change meanwhile
     * @return the estimate, which keeps no reference to the counts
     * @throws IllegalArgumentException if the counts hold no ballot
     * @throws LimitExceededException if items that no ballot lists take the total past {@link Limit#TOTAL}
     * @throws CancellationException if the thread is interrupted; its interrupt status stays set
     */
    public Estimate fit(Counts counts) {
        if (counts.ballots() == 0) {
            throw new IllegalArgumentException("there are no ballots to fit");
        }
        return new Fit(options, counts).estimate();
    }

    private static List<String> clean(List<String> listed, String subject) {
        Limit.WINDOW_ITEMS.check(listed.size());
        List<String> names = listed.stream().map(Names::item).toList();
        if (names.isEmpty() || names.contains("")) {
            throw new IllegalArgumentException(subject + (names.isEmpty() ? " is empty" : " has an empty name"));
        }
        Counts.requireDistinct(names);
        return names;
    }
}
