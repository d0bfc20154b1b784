package io.rankstream.estimator;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * The items of a ballot that has a tie. The tiers travel in the list, since {@link Ballot} is a released record and a
 * third component would break the programs that match it by pattern.
 */
final class TiedItems extends AbstractList<String> implements RandomAccess {
    private final List<String> items;
    private final List<Integer> tiers;

    TiedItems(List<String> items, List<Integer> tiers) {
        this.items = List.copyOf(items);
        this.tiers = List.copyOf(tiers);
    }

    List<Integer> tiers() {
        return tiers;
    }

    @Override
    public String get(int index) {
        return items.get(index);
    }

    @Override
    public int size() {
        return items.size();
    }
}
