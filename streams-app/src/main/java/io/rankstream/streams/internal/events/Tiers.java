package io.rankstream.streams.internal.events;

import java.util.ArrayList;
import java.util.List;

/** An event's {@code tiers}: the number of each item's group, beside a flat list of the items. */
final class Tiers {
    /** The tiers of an event that gives none. */
    static final int[] NONE = {};

    private Tiers() {}

    /** The items in their groups. Throws {@link BadEventException} unless each has a tier, and the tiers never fall. */
    static List<List<String>> group(List<String> items, int[] tiers) {
        if (tiers.length != items.size()) {
            throw new BadEventException(
                    Reason.INVALID,
                    "tiers must have a number for each of the " + items.size() + " items, but has " + tiers.length);
        }
        List<List<String>> groups = new ArrayList<>();
        for (int start = 0, end = 1; end <= tiers.length; end++) {
            if (end < tiers.length && tiers[end] < tiers[start]) {
                throw new BadEventException(
                        Reason.INVALID,
                        "tiers must never fall, since items are listed best first, but item " + (end + 1) + " has "
                                + tiers[end] + " after " + tiers[start]);
            }
            if (end == tiers.length || tiers[end] > tiers[start]) {
                groups.add(items.subList(start, end));
                start = end;
            }
        }
        return groups;
    }
}
