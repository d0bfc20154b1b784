package io.rankstream.estimator.sampling;

import io.rankstream.estimator.Ballot;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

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
 * <tr><td>Fligner and Verducci's multistage models<td>{@link #closed} with any laws
 * </table>
 *
 * <p>A seed gives the same rankings on every JDK. A sampler is for one thread.
 */
public final class Sampler {
    private final int items;
    private final StageLaw[] stages;
    private final UniformRandomProvider random;

    private Sampler(int items, List<StageLaw> stages, long seed) {
        if (stages.isEmpty()) {
            throw new IllegalArgumentException("a sampler needs the law of at least one stage");
        }
        this.items = items;
        this.stages = stages.toArray(StageLaw[]::new);
        this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        int drawn = items == StageLaw.UNBOUNDED ? stages.size() : items - 1;
        for (int stage = 0; stage < drawn; stage++) {
            law(stage).check(stage + 1, left(stage));
        }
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
        return new Sampler(StageLaw.UNBOUNDED, stages, seed);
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
        return new Sampler(items, stages, seed);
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
        int[] places = new int[depth];
        int[] taken = new int[depth];
        for (int stage = 0; stage < depth; stage++) {
            int left = left(stage);
            int skip = left == 1 ? 0 : law(stage).draw(random.nextDouble(), left);
            int above = takenAbove(taken, stage, skip);
            System.arraycopy(taken, above, taken, above + 1, stage - above);
            taken[above] = skip + above;
            places[stage] = skip + above;
        }
        return places;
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

    private StageLaw law(int stage) {
        return stages[Math.min(stage, stages.length - 1)];
    }

    private int left(int stage) {
        return items == StageLaw.UNBOUNDED ? items : items - stage;
    }

    /** How many of the sorted places in {@code taken} lie above the free place that has {@code skip} free ones above. */
    private static int takenAbove(int[] taken, int size, int skip) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (taken[middle] - middle > skip) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
