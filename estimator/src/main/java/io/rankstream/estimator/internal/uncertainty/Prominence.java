package io.rankstream.estimator.internal.uncertainty;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.Precedence;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Orders items by the sum of 1/stage over the ballots that list them. Unlike a mean rank, that lifts an item that has
 * reached the top in only the newest of several panes.
 */
public final class Prominence {
    /** 1/stage is counted in whole 4,096ths, so that no sum depends on the form of the counts. */
    private static final long SCALE = 1 << 12;

    private Prominence() {}

    /** The most prominent items of the panes together, most first and by name on a tie. */
    public static List<String> leading(List<CountStore> panes, int limit) {
        long most = panes.stream().mapToLong(CountStore::ballots).reduce(1, Math::max);
        long scale = Math.min(SCALE, Long.MAX_VALUE / most);
        Map<String, Double> scores = new HashMap<>();
        for (CountStore pane : panes) {
            long[] weights = new long[pane.longest()];
            Arrays.setAll(weights, stage -> scale / (stage + 1));
            List<String> names = pane.items().names();
            Precedence precedence = new Precedence(pane, names.size());
            for (int item = 0; item < names.size(); item++) {
                scores.merge(names.get(item), (double) precedence.listed(item, weights), Double::sum);
            }
        }
        return highest(scores, limit);
    }

    /** The names with the highest scores, highest first and by name on a tie. */
    public static List<String> highest(Map<String, Double> scores, int limit) {
        return scores.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue()
                        .reversed()
                        .thenComparing(Map.Entry.comparingByKey()))
                .limit(limit)
                .map(Map.Entry::getKey)
                .toList();
    }
}
