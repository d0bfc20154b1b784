package io.rankstream.estimator.internal.uncertainty;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.NetWins;
import io.rankstream.estimator.internal.counts.Precedence;
import io.rankstream.estimator.internal.counts.StageGroups;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Whether ballots that are counted as the tops of rankings look like comparisons of whatever was shown.
 *
 * <p>In the top of a ranking, an item is listed because it is liked, so the items that are listed most also stand highest
 * within the lists. In shown subsets, the two have little to do with each other. So each item's mean standing within its
 * lists is regressed on how often it is listed, and the part that this explains is set against the rest.
 */
public final class SubsetSigns {
    /** Nobody is shown more items than this to compare. Longer lists are charts and search results. */
    private static final int LONGEST = 8;

    private static final int FEWEST_BALLOTS = 30;

    /** Real electorates have voters who list one item alone, and a comparison cannot. */
    private static final double MOST_SINGLES = 0.01;

    /** The share of pairs that are tied in side-by-side votes that allow it. A voter's top two seldom are. */
    private static final double FEWEST_DRAWS = 0.05;
    /** An item on nearly every ballot says nothing by how often it is listed. */
    private static final double UBIQUITOUS = 0.75;

    /** In a Mallows model, a standing from −1 to 1 rises by less than this with the log-odds of being listed. */
    private static final double STEEPEST = 0.75;

    /** The normal deviate that counts as beyond chance. */
    private static final double DEVIATE = 3.5;

    private int items;

    // Parts of the χ² of the items' standings.
    private double explained;
    private double unexplained;

    private record Item(double listed, double odds, double standing) {}

    private SubsetSigns(CountStore store, StageGroups groups) {
        double ballots = (double) store.ballots();
        double others = 0;
        double[] squares = {0};
        for (int place = 1; place < groups.longest(); place++) {
            others += 2.0 * place * (double) groups.reaching(place);
            squares[0] += place * (place + 1.0) * (double) groups.reaching(place);
        }
        groups.ties().forEach((stage, size, weight) -> squares[0] -= (double) weight * size * (size * size - 1) / 3);
        double scale = others / (double) store.placements();
        NetWins net = new NetWins(store, store.items().size());
        // Sorted, so that the sums do not depend on the order in which items came.
        List<Item> rare = IntStream.range(0, store.items().size())
                .filter(item -> net.listed(item) <= UBIQUITOUS * ballots)
                .mapToObj(item -> {
                    double listed = (double) net.listed(item);
                    return new Item(
                            listed,
                            StrictMath.log(listed / (ballots - listed)),
                            net.amongListed(item) / listed / scale);
                })
                .sorted(Comparator.comparingDouble(Item::listed).thenComparingDouble(Item::standing))
                .toList();
        if (squares[0] > 0) {
            regress(rare, squares[0] / (double) store.placements() / (scale * scale));
        }
    }

    public static boolean areIn(CountStore store) {
        int items = store.items().size();
        if (store.longest() > LONGEST || store.longest() >= items || store.ballots() < FEWEST_BALLOTS) {
            return false;
        }
        StageGroups groups = StageGroups.of(store);
        if (groups.reaching(1) < (1 - MOST_SINGLES) * (double) store.ballots()) {
            return false;
        }
        SubsetSigns signs = new SubsetSigns(store, groups);
        if (store.longest() > 2) {
            // Among few items, a divisive one is often listed and seldom in the middle, just as if it had been shown.
            return items >= 2 * store.longest() && signs.isLeftUnexplained(6) && listsMix(store);
        }
        // Few polls ask for exactly two of many items, so pairs must show that they are top choices.
        return (double) groups.singles(0) < (1 - FEWEST_DRAWS) * (double) store.ballots()
                || signs.isLeftUnexplained(0.5)
                || (signs.items == items && items > 4 && signs.explained < DEVIATE * DEVIATE);
    }

    /** {@code variance} is that of one listing's standing, if places within a list were drawn by lot. */
    private void regress(List<Item> rare, double variance) {
        double weight = sum(rare, item -> 1);
        double meanOdds = sum(rare, Item::odds) / weight;
        double meanStanding = sum(rare, Item::standing) / weight;
        double spread = sum(rare, item -> (item.odds() - meanOdds) * (item.odds() - meanOdds));
        double together = sum(rare, item -> (item.odds() - meanOdds) * item.standing());
        double total = sum(rare, item -> (item.standing() - meanStanding) * (item.standing() - meanStanding));
        double slope = together > 0 && spread > 0 ? Math.min(STEEPEST, together / spread) : 0;
        items = rare.size();
        explained = slope * (2 * together - slope * spread) / variance;
        unexplained = total / variance - explained;
    }

    /** Whether the rest is beyond chance, by Wilson and Hilferty's cube root, and over so many times what is explained. */
    private boolean isLeftUnexplained(double times) {
        double variance = 2.0 / (9 * items);
        return items > 1
                && StrictMath.cbrt(unexplained / items) > 1 - variance + DEVIATE * Math.sqrt(variance)
                && unexplained - items > times * explained;
    }

    /** Shown items meet many others. In a few fixed lists, such as a search's results over time, they do not. */
    private static boolean listsMix(CountStore store) {
        int items = store.items().size();

        Precedence.Rows rows = new Precedence(store, items).rows(store.everyStage());
        long[] orderedPairs = {0};
        for (int item = 0; item < items; item++) {
            rows.forEachEarlier(item, (earlier, weight) -> orderedPairs[0]++);
        }
        return orderedPairs[0] > 0.6 * items * Math.min(items - 1, 3 * (store.longest() - 1));
    }

    private static double sum(List<Item> items, ToDoubleFunction<Item> value) {
        double sum = 0;
        for (Item item : items) {
            sum += item.listed() * value.applyAsDouble(item);
        }
        return sum;
    }
}
