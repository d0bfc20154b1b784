package io.rankstream.estimator;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.ItemIds;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.uncertainty.Agreement;
import io.rankstream.estimator.internal.uncertainty.SignificantWins;
import io.rankstream.estimator.internal.uncertainty.SubsetSigns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the ballots show with no model: how sure each rank is, and how far they agree. Immutable.
 *
 * <p>An item <em>beats</em> another if more voters prefer it, and is <em>shown</em> to once a sequential test says so.
 * For independent ballots on a fixed set of items in a growing window, the chance that any pair is ever wrongly shown is
 * at most 5%, however often one looks. A ballot of weight w counts as w independent voters.
 *
 * <p>Among {@link Counts.Kind#PAIRS} most pairs are seldom shown, so there an item is shown to beat another by the lead of its
 * {@link Score}. That test may be watched too, but its 5% is measured and not proven. There is then no agreement.
 */
public final class Standings {
    /** An item's place in the centre, and the ranks that its head-to-heads allow. All count from 1. Immutable. */
    public static final class Rank {
        private final String item;
        private final int rank;
        private final int low;
        private final int high;

        Rank(String item, int rank, int low, int high) {
            this.item = item;
            this.rank = rank;
            this.low = low;
            this.high = high;
        }

        /** {@return the item's name} */
        public String item() {
            return item;
        }

        /** {@return its place in the centre} */
        public int rank() {
            return rank;
        }

        /** {@return one more than the number of items shown to beat it, or its rank if that is less} */
        public int low() {
            return low;
        }

        /** {@return the number of items less those that it is shown to beat, or its rank if that is more} */
        public int high() {
            return high;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Rank that
                    && item.equals(that.item)
                    && rank == that.rank
                    && low == that.low
                    && high == that.high;
        }

        @Override
        public int hashCode() {
            return Objects.hash(item, rank, low, high);
        }

        @Override
        public String toString() {
            return "Rank[item=" + item + ", rank=" + rank + ", low=" + low + ", high=" + high + "]";
        }
    }

    private final List<Rank> ranks;
    private final boolean settled;
    private final OptionalDouble agreement;

    private Standings(CountStore store, List<String> centre, int[] ids) {
        SignificantWins shown = new SignificantWins(store, ids);
        ranks = intervals(centre, shown::wins, shown::losses);
        settled = ids.length > 1 && shown.wins(0) == ids.length - 1 && !SubsetSigns.areIn(store);
        agreement = Agreement.of(store, ids);
    }

    private Standings(List<Fitted.Scored> scores) {
        ranks = intervals(
                scores.stream().map(Fitted.Scored::item).toList(),
                place -> scores.get(place).wins(),
                place -> scores.get(place).losses());
        settled = scores.size() > 1 && scores.get(0).wins() == scores.size() - 1;
        agreement = OptionalDouble.empty();
    }

    /**
     * {@return the standings of these counts, in the order of a centre such as {@link Estimate#centre()}}
     *
     * @param counts the ballots, which stay as they are
     * @param centre every item of the counts as they spell it, best first, and any others that were on offer
     * @throws IllegalArgumentException if the centre leaves out an item of the counts, or names one twice
     * @throws LimitExceededException if its further items take the total past {@link Limit#TOTAL}
     */
    public static Standings of(Counts counts, List<String> centre) {
        List<String> order = List.copyOf(centre);
        int[] ids = ids(counts, order);
        if (counts.kind() != Counts.Kind.PAIRS) {
            return new Standings(counts.evidence().stages(), order, ids);
        }
        if (counts.ballots() == 0) {
            return new Standings(new CountStore(), order, ids);
        }
        Map<String, Fitted.Scored> scores =
                Estimator.of(Model.BRADLEY_TERRY).withItems(order).fit(counts).scored().stream()
                        .collect(Collectors.toMap(Fitted.Scored::item, score -> score));
        return new Standings(order.stream().map(scores::get).toList());
    }

    /**
     * {@return the standings of these counts, in the order of their estimate} The result is that of {@link #of} with the
     * estimate's centre, but for {@link Model#BRADLEY_TERRY} the scores are the estimate's own, which spares a second fit.
     *
     * @param counts the ballots, which stay as they are
     * @param estimate what was fitted to these counts
     * @throws IllegalArgumentException if an estimate with no scores leaves out an item of the counts
     */
    public static Standings ofEstimate(Counts counts, Estimate estimate) {
        return estimate.scored().isEmpty() ? of(counts, estimate.centre()) : new Standings(estimate.scored());
    }

    /**
     * {@return every item's 95% rank interval, in the centre's order} The intervals hold together. Only pairs with an
     * item among the centre's first 256 are tested, so a later item's interval reaches to the last rank.
     */
    public List<Rank> ranks() {
        return ranks;
    }

    /** {@return whether the centre's first item is shown to beat every other} False if there is no other, or if ballots that
     * are counted by stage look like comparisons of what was shown. */
    public boolean settled() {
        return settled;
    }

    /**
     * {@return the mean Spearman correlation between two different ballots, with the items that a ballot leaves out
     * tied last} It is 1 if all the ballots are the same. For noise it is 0 on average, so it may be a little below;
     * the least possible is −1/(ballots − 1). Empty for fewer than two ballots or two items.
     */
    public OptionalDouble agreement() {
        return agreement;
    }

    @Override
    public String toString() {
        return "Standings[settled=" + settled + ", agreement=" + agreement + ", ranks=" + ranks + "]";
    }

    private static List<Rank> intervals(List<String> centre, IntUnaryOperator wins, IntUnaryOperator losses) {
        List<Rank> ranks = new ArrayList<>(centre.size());
        for (int place = 0; place < centre.size(); place++) {
            int rank = place + 1;
            int low = Math.min(rank, 1 + losses.applyAsInt(place));
            int high = Math.max(rank, centre.size() - wins.applyAsInt(place));
            ranks.add(new Rank(centre.get(place), rank, low, high));
        }
        return List.copyOf(ranks);
    }

    /** The centre as ids. Items on no ballot take those after the counts' own. */
    private static int[] ids(Counts counts, List<String> centre) {
        Counts.requireDistinct(centre);
        Counts.checkTotal(counts.placements(), centre.size());
        int[] ids = new int[centre.size()];
        Arrays.fill(ids, ItemIds.UNKNOWN);
        int[] places = counts.placesIn(centre);
        for (int id = 0; id < places.length; id++) {
            ids[places[id]] = id;
        }
        for (int place = 0, next = places.length; place < ids.length; place++) {
            ids[place] = ids[place] == ItemIds.UNKNOWN ? next++ : ids[place];
        }
        return ids;
    }
}
