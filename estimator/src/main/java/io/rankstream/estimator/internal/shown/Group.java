package io.rankstream.estimator.internal.shown;

import io.rankstream.estimator.internal.evidence.Comparisons;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Items that a chain of comparisons connects, numbered from 0 in their own order, with the pairs among them. */
final class Group {
    private final Comparisons comparisons;
    private final IntArrayList items = new IntArrayList();
    private final IntArrayList pairs = new IntArrayList();

    // The members of each pair.
    private final IntArrayList firsts = new IntArrayList();
    private final IntArrayList seconds = new IntArrayList();

    private Group(Comparisons comparisons) {
        this.comparisons = comparisons;
    }

    /** The groups of so many items: largest first, and then by their first item. */
    static List<Group> of(Comparisons comparisons, int items) {
        int[] parents = IntStream.range(0, items).toArray();
        for (int pair = 0; pair < comparisons.pairs(); pair++) {
            parents[root(parents, comparisons.first(pair))] = root(parents, comparisons.second(pair));
        }
        int[] numbers = new int[items];
        Map<Integer, Group> byRoot = new LinkedHashMap<>();
        Group[] byItem = new Group[items];
        for (int item = 0; item < items; item++) {
            byItem[item] = byRoot.computeIfAbsent(root(parents, item), root -> new Group(comparisons));
            numbers[item] = byItem[item].size();
            byItem[item].items.add(item);
        }
        for (int pair = 0; pair < comparisons.pairs(); pair++) {
            Group group = byItem[comparisons.first(pair)];
            group.pairs.add(pair);
            group.firsts.add(numbers[comparisons.first(pair)]);
            group.seconds.add(numbers[comparisons.second(pair)]);
        }
        return byRoot.values().stream()
                .sorted(Comparator.comparingInt(Group::size).reversed())
                .toList();
    }

    int size() {
        return items.size();
    }

    /** The item's number in the whole poll. */
    int item(int member) {
        return items.getInt(member);
    }

    int pairs() {
        return pairs.size();
    }

    /** The member whose wins and losses a pair's are. */
    int first(int pair) {
        return firsts.getInt(pair);
    }

    int second(int pair) {
        return seconds.getInt(pair);
    }

    double wins(int pair) {
        return comparisons.wins(pairs.getInt(pair));
    }

    double losses(int pair) {
        return comparisons.losses(pairs.getInt(pair));
    }

    double ties(int pair) {
        return comparisons.ties(pairs.getInt(pair));
    }

    private static int root(int[] parents, int item) {
        int root = item;
        while (parents[root] != root) {
            parents[root] = parents[parents[root]];
            root = parents[root];
        }
        return root;
    }
}
