package io.rankstream.streams.internal.cli;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * Draws rankings of random subsets, for items whose scores fall in even steps. Each item's score gets Gumbel noise, so any
 * two are ordered with Bradley and Terry's chance, whatever else is shown.
 */
final class ShownSubsets {
    private final int items;
    private final double step;
    /** The algorithm of {@link Random} is specified, so a seed gives the same ballots on every JDK. */
    private final Random random;

    ShownSubsets(int items, double step, long seed) {
        this.items = items;
        this.step = step;
        this.random = new Random(seed);
    }

    /** Draws {@code size} items, and gives their places in the centre, with the best item first. */
    int[] next(int size) {
        Map<Integer, Double> penalties = new TreeMap<>();
        while (penalties.size() < size) {
            penalties.computeIfAbsent(
                    random.nextInt(items),
                    place -> place * step + StrictMath.log(-StrictMath.log1p(-random.nextDouble())));
        }
        return penalties.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .mapToInt(Map.Entry::getKey)
                .toArray();
    }
}
