package io.rankstream.estimator.sampling;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.draws.SpearmanDraws;
import io.rankstream.estimator.internal.draws.StageDraws;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Draws rankings stage by stage: each stage draws a skip from its {@link StageLaw}, and takes the item that many places
 * down among those left. The last law given serves every later stage.
 *
 * <table>
 * <caption>The models, as samplers</caption>
 * <tr><th>Model<th>Sampler
 * <tr><td>{@code igm-single}, the q-shuffle with q = e^−θ<td>{@link #open} with one geometric law
 * <tr><td>{@code igm}, {@code igm-tied}<td>{@link #open} with a geometric law for each θ
 * <tr><td>p-shifted, P-shifted<td>{@link #open} with any one law, or any laws
 * <tr><td>{@code mallows}<td>{@link #closed} with one geometric law
 * <tr><td>{@code gm}<td>{@link #closed} with a geometric law for each θ
 * <tr><td>{@code multistage}, after Fligner and Verducci<td>{@link #closed} with any laws
 * <tr><td>{@code spearman}, which has no stages<td>{@link #spearman}
 * </table>
 *
 * <p>A seed gives the same rankings on every JDK. A sampler is for one thread.
 */
public final class Sampler {
    private final int items;
    private final IntFunction<int[]> draws;

    private Sampler(int items, IntFunction<int[]> draws) {
        this.items = items;
        this.draws = draws;
    }

    private static Sampler byStage(int items, List<StageLaw> stages, long seed) {
        if (stages.isEmpty()) {
            throw new IllegalArgumentException("a sampler needs the law of at least one stage");
        }
        StageLaw[] laws = stages.toArray(StageLaw[]::new);
        IntFunction<StageLaw> law = stage -> laws[Math.min(stage, laws.length - 1)];
        boolean open = items == StageLaw.UNBOUNDED;
        for (int stage = 0; stage < (open ? laws.length : items - 1); stage++) {
            law.apply(stage).check(stage + 1, open ? items : items - stage);
        }
        return new Sampler(
                items,
                new StageDraws(items, (stage, uniform, left) -> law.apply(stage).draw(uniform, left), seed)::next);
    }

    /**
     * Draws the start of a ranking of infinitely many items: a P-shifted permutation, whose rows are {@code stages}.
     *
     * @param stages the law of each stage; the last serves every later one
     * @param seed any number
     * @return a new sampler
     * @throws IllegalArgumentException if there is no law, or a geometric one has θ below 10⁻⁶
     */
    public static Sampler open(List<StageLaw> stages, long seed) {
        return byStage(StageLaw.UNBOUNDED, stages, seed);
    }

    /**
     * Draws rankings of a closed set of items. Each law is cut to the items that are left at its stage.
     *
     * @param items how many items there are
     * @param stages the law of each stage; the last serves every later one
     * @param seed any number
     * @return a new sampler
     * @throws IllegalArgumentException if there is no item or no law, or a law has no weight on the items left
     */
    public static Sampler closed(int items, List<StageLaw> stages, long seed) {
        if (items < 1) {
            throw new IllegalArgumentException("a closed set needs at least one item, not " + items);
        }
        return byStage(items, stages, seed);
    }

    /**
     * Draws rankings from Spearman's model, in which a ranking's probability falls as e^−θD with the sum D of its squared
     * differences in rank from the centre. Up to 16 items the draws are exact and independent. Beyond that they are the
     * states of a Markov chain, far enough apart to be nearly independent.
     *
     * @param items how many items there are, from 1 to 2,000
     * @param theta the dispersion, 0 or more
     * @param seed any number
     * @return a new sampler
     * @throws IllegalArgumentException if the items or θ are out of range
     */
    public static Sampler spearman(int items, double theta, long seed) {
        if (items < 1 || items > Limit.BALLOT_ITEMS.max()) {
            throw new IllegalArgumentException("Spearman's model takes from 1 to 2,000 items, not " + items);
        }
        SpearmanDraws draws = new SpearmanDraws(items, StageLaw.checkTheta(theta), seed);
        return new Sampler(items, depth -> Arrays.copyOf(draws.next(), depth));
    }

    /**
     * {@return the first {@code depth} items of a new ranking, as places in the centre, from 0}
     *
     * @param depth how many items to list
     * @throws IllegalArgumentException if {@code depth} is negative, or more than a closed set has
     */
    public int[] next(int depth) {
        if (depth < 0 || depth > items) {
            throw new IllegalArgumentException(
                    depth < 0
                            ? "depth must be 0 or more, not " + depth
                            : "cannot list " + depth + " of " + items + " items");
        }
        return draws.apply(depth);
    }

    /**
     * {@return the {@link #next} ranking, as a ballot of weight 1}
     *
     * @param depth how many items to list
     * @param centre the name of the item at each place, from 0, such as {@code names::get}. An open set has no last
     *     place
     * @throws IllegalArgumentException as {@link #next} and {@link Ballot} do
     */
    public Ballot nextBallot(int depth, IntFunction<String> centre) {
        int[] places = next(depth);
        String[] names = new String[depth];
        Arrays.setAll(names, stage -> centre.apply(places[stage]));
        return new Ballot(Arrays.asList(names), 1);
    }
}
