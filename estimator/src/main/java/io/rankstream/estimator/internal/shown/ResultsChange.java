package io.rankstream.estimator.internal.shown;

import io.rankstream.estimator.internal.evidence.Comparisons;
import io.rankstream.estimator.internal.evidence.PairCounts;
import io.rankstream.estimator.internal.uncertainty.ChangePoint;
import io.rankstream.estimator.internal.uncertainty.Prominence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The boundary between panes at which some item's results changed most surely, among shown subsets.
 *
 * <p>Any one pair is shown too seldom to test. So an item's later results are set against its earlier ones, opponent by
 * opponent, and the differences are summed (Cochran, Mantel and Haenszel). A change in who is matched with whom, or in how
 * often an item is shown, is therefore no drift. The boundaries and the items share the false-alarm rate equally.
 *
 * @param since the first pane after the boundary
 * @param moves at least one, strongest first
 * @param size the mean shift in an item's share, by its comparisons, where a shift that is not sure counts as 0
 */
public record ResultsChange(int since, List<Move> moves, double size) {
    private static final int MOST_ITEMS = 512;

    /**
     * One item's change.
     *
     * @param overall its share of the points against the same opponents, where a tie is half a point
     * @param opponent the one against which it changed most
     * @param strength the log of the factor by which its p-value is below its share of the false-alarm rate
     */
    public record Move(String item, Shares overall, String opponent, Shares againstOpponent, double strength) {}

    /** An item's share of the points, from 0 to 1. */
    public record Shares(double before, double after) {}

    /** A pair's numbers, and the first item's record in each pane: its wins, losses and ties. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Series(int first, int second, double[][] panes) {}

    /** One item's sums over its opponents. */
    private static final class Results {
        private double weight;
        private double before;
        private double surplus;
        private double variance;

        // At 0, the opponent against which the item lost most. At 1, the opponent against which it gained most.
        private final double[] largest = new double[2];
        private final int[] opponents = new int[2];
        private final Shares[] against = {new Shares(0, 0), new Shares(0, 0)};

        void add(int other, double pairWeight, Shares shares, double pairVariance) {
            double gain = pairWeight * (shares.after() - shares.before());
            weight += pairWeight;
            before += pairWeight * shares.before();
            surplus += gain;
            variance += pairVariance;
            int side = gain > 0 ? 1 : 0;
            if (Math.abs(gain) > largest[side]) {
                largest[side] = Math.abs(gain);
                opponents[side] = other;
                against[side] = shares;
            }
        }

        /** −ln p, with a correction for continuity, and with Mills's ratio as a bound on the normal tail. */
        double surprise() {
            double beyond = Math.max(0, Math.abs(surplus) - 0.5);
            double half = variance > 0 ? beyond * beyond / (2 * variance) : 0;
            return half > 1 ? half + StrictMath.log(Math.PI * half) / 2 : 0;
        }
    }

    /** The change within these panes, oldest first, if there is one. */
    public static Optional<ResultsChange> find(List<PairCounts> panes) {
        List<String> items = mostCompared(panes);
        NavigableMap<Integer, Series> pairs = new TreeMap<>();
        for (int pane = 0; pane < panes.size(); pane++) {
            Comparisons comparisons =
                    new Comparisons(panes.get(pane), panes.get(pane).items().placesIn(items));
            for (int pair = 0; pair < comparisons.pairs(); pair++) {
                int first = comparisons.first(pair);
                int second = comparisons.second(pair);
                double[] outcomes = {comparisons.wins(pair), comparisons.losses(pair), comparisons.ties(pair)};
                pairs.computeIfAbsent(
                                first * MOST_ITEMS + second,
                                key -> new Series(first, second, new double[panes.size()][3]))
                        .panes()[pane] = outcomes;
            }
        }
        double level = StrictMath.log(ChangePoint.FALSE_ALARMS / (panes.size() - 1) / Math.max(1, items.size()));
        return IntStream.range(1, panes.size())
                .mapToObj(since -> at(since, pairs.values(), items, level))
                .filter(change -> !change.moves().isEmpty())
                .max(Comparator.comparingDouble(change -> change.moves().get(0).strength()));
    }

    private static ResultsChange at(int since, Collection<Series> pairs, List<String> items, double level) {
        Results[] results = new Results[items.size()];
        Arrays.setAll(results, item -> new Results());
        pairs.forEach(pair -> add(pair, since, results));
        List<Move> moves = new ArrayList<>();
        double moved = 0;
        double weight = 0;
        for (int item = 0; item < results.length; item++) {
            Results own = results[item];
            weight += own.weight;
            if (own.surprise() + level > 0 && Math.abs(own.surplus) >= ChangePoint.LEAST_SHIFT * own.weight) {
                int side = own.surplus > 0 ? 1 : 0;
                moved += Math.abs(own.surplus);
                moves.add(new Move(
                        items.get(item),
                        new Shares(own.before / own.weight, (own.before + own.surplus) / own.weight),
                        items.get(own.opponents[side]),
                        own.against[side],
                        own.surprise() + level));
            }
        }
        moves.sort(Comparator.comparingDouble(Move::strength).reversed());
        return new ResultsChange(since, moves, moves.isEmpty() ? 0 : moved / weight);
    }

    /** Adds a pair's table to both its items. The variance is that of dealing its outcomes at random to the two sides. */
    private static void add(Series pair, int since, Results[] results) {
        double[] games = new double[2];
        double[] points = new double[2];
        double ties = 0;
        for (int pane = 0; pane < pair.panes().length; pane++) {
            double[] outcomes = pair.panes()[pane];
            int side = pane < since ? 0 : 1;
            games[side] += outcomes[0] + outcomes[1] + outcomes[2];
            points[side] += outcomes[0] + outcomes[2] / 2;
            ties += outcomes[2];
        }
        if (games[0] > 0 && games[1] > 0) {
            double total = games[0] + games[1];
            double mean = (points[0] + points[1]) / total;
            double spread = Math.max(0, mean * (1 - mean) - ties / total / 4);
            double variance = games[0] * games[1] / Math.max(total - 1, total / 2) * spread;
            double weight = games[0] * games[1] / total;
            Shares shares = new Shares(points[0] / games[0], points[1] / games[1]);
            results[pair.first()].add(pair.second(), weight, shares, variance);
            results[pair.second()].add(
                    pair.first(), weight, new Shares(1 - shares.before(), 1 - shares.after()), variance);
        }
    }

    private static List<String> mostCompared(List<PairCounts> panes) {
        Map<String, Double> compared = new HashMap<>();
        for (PairCounts pane : panes) {
            long[] counts = new long[pane.items().size()];
            pane.forEach((size, better, worse, tied, weight) -> {
                counts[better] += weight;
                counts[worse] += weight;
            });
            for (int item = 0; item < counts.length; item++) {
                compared.merge(pane.items().name(item), (double) counts[item], Double::sum);
            }
        }
        return Prominence.highest(compared, MOST_ITEMS);
    }
}
