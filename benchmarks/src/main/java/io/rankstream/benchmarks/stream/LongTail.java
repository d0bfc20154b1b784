package io.rankstream.benchmarks.stream;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Model;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** What a real search log looks like: the top 10 of 30,000 items, drawn by Zipf's law. The same ballots come each time. */
final class LongTail {
    static final Model MODEL = Model.IGM_TIED;

    private static final int DEPTH = 10;
    private static final List<String> ITEMS =
            IntStream.range(0, 30_000).mapToObj(item -> "item" + item).toList();

    private final double[] sums = new double[ITEMS.size()];
    private final Random random = new Random(1);

    LongTail() {
        Arrays.setAll(sums, item -> 1.0 / (item + 1) + (item == 0 ? 0 : sums[item - 1]));
    }

    Ballot next() {
        Set<String> items = new LinkedHashSet<>();
        while (items.size() < DEPTH) {
            int found = Arrays.binarySearch(sums, random.nextDouble() * sums[sums.length - 1]);
            items.add(ITEMS.get(Math.max(found, ~found)));
        }
        return new Ballot(List.copyOf(items), 1);
    }
}
