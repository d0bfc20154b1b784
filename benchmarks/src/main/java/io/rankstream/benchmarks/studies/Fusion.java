package io.rankstream.benchmarks.studies;

import io.rankstream.estimator.Ballot;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** The usual ways to fuse search results, to set beside the models. An unlisted item scores 0, and ties go by name. */
final class Fusion {
    private static final int RECIPROCAL_OFFSET = 60;

    private Fusion() {}

    /** The last rank of the longest list scores 1, and each rank above it one more. */
    static List<String> borda(List<Ballot> lists) {
        int longest = lists.stream().mapToInt(list -> list.items().size()).max().orElse(0);
        return byPoints(lists, rank -> longest + 1 - rank);
    }

    /** Rank r scores 1/(60 + r). */
    static List<String> reciprocalRank(List<Ballot> lists) {
        return byPoints(lists, rank -> 1.0 / (RECIPROCAL_OFFSET + rank));
    }

    private static List<String> byPoints(List<Ballot> lists, IntToDoubleFunction points) {
        Map<String, Double> totals = new TreeMap<>();
        for (Ballot list : lists) {
            for (int rank = 1; rank <= list.items().size(); rank++) {
                totals.merge(
                        list.items().get(rank - 1), points.applyAsDouble(rank) * (double) list.weight(), Double::sum);
            }
        }
        return totals.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }
}
