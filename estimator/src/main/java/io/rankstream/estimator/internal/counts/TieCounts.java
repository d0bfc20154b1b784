package io.rankstream.estimator.internal.counts;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** G[a][g], the weight of the groups of g tied items that start at stage a, for g of 2 or more. Stages are from 0. */
public final class TieCounts {
    private static final int SIZE_BITS = 16;

    private final NavigableMap<Integer, Long> weights = new TreeMap<>();

    /** Takes one cell of the table. */
    public interface Cell {
        void accept(int stage, int size, long weight);
    }

    public boolean isEmpty() {
        return weights.isEmpty();
    }

    /** Visits the cells that are not zero, by stage and then by size. */
    public void forEach(Cell cell) {
        weights.forEach((key, weight) -> cell.accept(key >> SIZE_BITS, key & ((1 << SIZE_BITS) - 1), weight));
    }

    int cells() {
        return weights.size();
    }

    void add(int stage, int size, long weight) {
        weights.merge(stage << SIZE_BITS | size, weight, (held, more) -> held + more == 0 ? null : held + more);
    }

    /** A value that is equal for equal tables. */
    public Map<Integer, Long> asMap() {
        return Collections.unmodifiableMap(weights);
    }
}
