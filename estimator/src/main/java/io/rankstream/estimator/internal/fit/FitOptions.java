package io.rankstream.estimator.internal.fit;

import io.rankstream.estimator.internal.centre.Budget;
import io.rankstream.estimator.internal.counts.ItemIds;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The settings of a fit.
 *
 * @param centre empty unless it is held fixed
 * @param items empty unless they are declared
 */
public record FitOptions(int t, double cutoff, Budget budget, List<String> centre, List<String> items, int blocs) {
    /** The value of t, or of the number of blocs, that leaves it to the fit. */
    public static final int AUTOMATIC = 0;

    public boolean isThorough() {
        return budget.equals(Budget.THOROUGH);
    }

    /** The items of the centre and the declared items that no ballot lists. */
    public Set<String> unlisted(ItemIds listed) {
        Set<String> unlisted = new LinkedHashSet<>(centre);
        unlisted.addAll(items);
        unlisted.removeIf(item -> listed.find(item) != ItemIds.UNKNOWN);
        return unlisted;
    }
}
