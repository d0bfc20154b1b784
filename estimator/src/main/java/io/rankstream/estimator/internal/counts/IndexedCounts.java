package io.rankstream.estimator.internal.counts;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;

/**
 * What one fit reads: the counts, and any further items that are on no ballot. The store is not changed. Ids follow
 * arrival, so whatever must be reproducible starts from the order of names. Stages are from 0.
 */
public final class IndexedCounts {
    private final CountStore store;
    private final String[] names;
    private final int[] byName;
    private final int[] nameRank;
    private final int[] firstStages;
    private final StageGroups groups;
    private final Precedence precedence;

    /** The unlisted items take the ids after the store's own. */
    public IndexedCounts(CountStore store, Collection<String> unlisted) {
        this.store = store;
        int known = store.items().size();
        Iterator<String> further = unlisted.iterator();
        names = new String[known + unlisted.size()];
        Arrays.setAll(names, item -> item < known ? store.items().name(item) : further.next());
        byName = new int[names.length];
        Arrays.setAll(byName, item -> item);
        IntArrays.mergeSort(byName, (a, b) -> names[a].compareTo(names[b]));
        nameRank = places(byName);
        groups = StageGroups.of(store).among(names.length);
        precedence = new Precedence(store, names.length);
        firstStages = new int[names.length];
        Arrays.setAll(firstStages, item -> Math.min(precedence.firstStage(item), groups.stages()));
    }

    public int items() {
        return names.length;
    }

    public int stages() {
        return groups.stages();
    }

    public long placements() {
        return store.placements();
    }

    /** N_j. */
    public long ballots(int stage) {
        return groups.ballots(stage);
    }

    public StageGroups groups() {
        return groups;
    }

    public CountStore store() {
        return store;
    }

    public long firstChoices(int item) {
        return store.firstChoices(item);
    }

    public Precedence precedence() {
        return precedence;
    }

    public String name(int item) {
        return names[item];
    }

    /** The items whose earliest stage on any ballot is from {@code first} up to {@code end}, in order of name. */
    public int[] firstListedAt(int first, int end) {
        int[] items = new int[byName.length];
        int size = 0;
        for (int item : byName) {
            // The item is kept if it is in range, with no branch to mispredict.
            items[size] = item;
            size += (~(firstStages[item] - first) & (firstStages[item] - end)) >>> 31;
        }
        return Arrays.copyOf(items, size);
    }

    /** The items that are on no ballot, in order of name. */
    public int[] unlisted() {
        return firstListedAt(stages(), stages() + 1);
    }

    /** The item's place in the order of names. */
    public int nameRank(int item) {
        return nameRank[item];
    }

    /** S_j for the first stages, against a centre that holds every item listed at those stages. */
    public long[] inversions(int[] centre, int stages) {
        return Inversions.byStage(store, places(centre), names.length, stages);
    }

    /** Each item's place in an order, by id. */
    public int[] places(int[] order) {
        int[] places = new int[names.length];
        for (int place = 0; place < order.length; place++) {
            places[order[place]] = place;
        }
        return places;
    }
}
