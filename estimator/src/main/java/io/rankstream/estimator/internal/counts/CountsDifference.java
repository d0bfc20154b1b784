package io.rankstream.estimator.internal.counts;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Takes some ballots out of the counts that hold them. A ballot may be a list on one side and in the tables on the
 * other, so each list that could be in the other side's tables is moved to the tables before they are subtracted.
 */
public final class CountsDifference {
    private final ItemIds items = new ItemIds();

    // A weight here is that in the whole less that in the part, and may be negative until both forms are settled.
    private final BallotLists lists = new BallotLists();
    private final StageTables tables = new StageTables();

    private final StageTables tablesOfPart = new StageTables();

    private CountsDifference() {}

    /**
     * The ballots that are in {@code whole} and not in {@code part}. Items that are left on no ballot are gone.
     *
     * @throws IllegalArgumentException if a count would be negative
     */
    public static CountStore of(List<CountStore> whole, List<CountStore> part) {
        CountsDifference difference = new CountsDifference();
        whole.forEach(store -> difference.add(store, 1));
        part.forEach(store -> difference.add(store, -1));
        return difference.settle();
    }

    private void add(CountStore store, int sign) {
        int[] ids = store.items().names().stream().mapToInt(items::findOrAdd).toArray();
        tables.addAll(store.tables(), ids, sign);
        if (sign < 0) {
            tablesOfPart.addAll(store.tables(), ids, 1);
        }
        lists.addAll(store.lists(), item -> ids[item], sign);
    }

    private CountStore settle() {
        List<Integer> staying = new ArrayList<>();
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            int[] listed = lists.ids(ballot);
            long weight = lists.weight(ballot);
            if (weight > 0 && !tablesOfPart.covers(listed, listed.length)) {
                staying.add(ballot);
            } else if (weight != 0) {
                tables.add(listed, 0, listed.length, weight);
            }
        }
        CountStore rest = new CountStore();
        IntUnaryOperator idInRest = item -> rest.items().findOrAdd(items.name(item));
        for (int item = 0; item < tables.itemBound(); item++) {
            for (int stage = 0; stage < tables.rows(item).length; stage++) {
                StageRow row = tables.rows(item)[stage];
                if (row != null && isLeft(row.weight())) {
                    StageRow copy = rest.tables().row(idInRest.applyAsInt(item), stage);
                    copy.addWeight(row.weight());
                    row.forEach((earlier, weight) -> {
                        if (isLeft(weight)) {
                            copy.addEarlier(idInRest.applyAsInt(earlier), weight);
                        }
                    });
                }
            }
        }
        tables.ties().forEach((stage, size, weight) -> {
            if (isLeft(weight)) {
                rest.tables().ties().add(stage, size, weight);
            }
        });
        rest.noteTables(rest.tables(), item -> item);
        for (int ballot : staying) {
            rest.add(Entries.renumber(lists.ids(ballot), idInRest), lists.length(ballot), lists.weight(ballot));
        }
        return rest;
    }

    /** Whether a weight is above 0 after a subtraction, and throws if the subtraction took it below 0. */
    public static boolean isLeft(long weight) {
        if (weight < 0) {
            throw new IllegalArgumentException("the ballots to take out are not all among the counts");
        }
        return weight > 0;
    }
}
