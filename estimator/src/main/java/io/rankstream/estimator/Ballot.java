package io.rankstream.estimator;

import io.rankstream.estimator.internal.counts.Entries;
import io.rankstream.estimator.internal.spelling.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Distinct items, best first, with a weight. Items that it leaves out count as below all that it lists, except under
 * {@code bradley-terry}, where they were not shown.
 *
 * <p>Names are trimmed and put in Unicode NFC. An item listed twice keeps its first place, and an empty name is a
 * skipped rank, which is passed over. A ballot with no items is blank, and is not counted.
 *
 * <p>A ballot made by {@link #ofGroups} may have ties. Its {@link #items()} are still one flat list, with tied items in
 * order of name, and a ballot made from that very list has the same ties.
 *
 * @param items the items, best first
 * @param weight how many times the ballot was cast
 */
public record Ballot(List<String> items, long weight) {
    /** Up to this length, scanning for a repeat beats hashing. */
    private static final int SHORT = 24;

    private static final LongConsumer CHECK_NAME = Limit.ITEM_NAME::check;

    /**
     * Cleans the names and checks the ballot.
     *
     * @param items the items, best first
     * @param weight how many times the ballot was cast
     * @throws LimitExceededException if the weight, a name or the number of items is past its {@link Limit}
     * @throws IllegalArgumentException if the weight is not positive, or a name is not well-formed Unicode
     */
    public Ballot {
        if (weight < 1) {
            throw new IllegalArgumentException("weight must be a positive whole number, not " + weight);
        }
        Limit.WEIGHT.check(weight);
        items = items instanceof TiedItems ? items : distinctNames(items);
        Limit.BALLOT_ITEMS.check(items.size());
    }

    /**
     * {@return a ballot of weight 1}
     *
     * @param items the items, best first
     * @throws IllegalArgumentException as the constructor does
     */
    public static Ballot of(String... items) {
        return new Ballot(List.of(items), 1);
    }

    /**
     * {@return a ballot in which the items of each group are tied} Names are cleaned as usual, and a group that is left
     * with none is passed over.
     *
     * @param groups the groups, best first
     * @param weight how many times the ballot was cast
     * @throws IllegalArgumentException as the constructor does
     */
    public static Ballot ofGroups(List<? extends Collection<String>> groups, long weight) {
        Set<String> seen = new HashSet<>();
        List<String> items = new ArrayList<>();
        List<Integer> tiers = new ArrayList<>();
        int tier = 0;
        for (Collection<String> group : groups) {
            int start = items.size();
            for (String raw : group) {
                String name = clean(raw);
                if (!name.isEmpty() && seen.add(name)) {
                    items.add(name);
                    tiers.add(tier + 1);
                }
            }
            items.subList(start, items.size()).sort(null);
            tier += items.size() > start ? 1 : 0;
        }
        return new Ballot(tier == items.size() ? items : new TiedItems(items, tiers), weight);
    }

    /** {@return whether any two of its items are tied} */
    public boolean hasTies() {
        return items instanceof TiedItems;
    }

    /** {@return the number of each item's group, from 1, such as 1, 2, 2, 3} The numbers are in the order of {@link #items()}. */
    public List<Integer> tiers() {
        return items instanceof TiedItems tied
                ? tied.tiers()
                : IntStream.rangeClosed(1, items.size()).boxed().toList();
    }

    /** {@return the groups of tied items, best first} An item that is tied with no other is a group of one. */
    public List<List<String>> groups() {
        if (!hasTies()) {
            return items.stream().map(List::of).toList();
        }
        List<Integer> tiers = tiers();
        List<List<String>> groups = new ArrayList<>();
        for (int start = 0, end = 1; end <= items.size(); end++) {
            if (end == items.size() || !tiers.get(end).equals(tiers.get(start))) {
                groups.add(items.subList(start, end));
                start = end;
            }
        }
        return List.copyOf(groups);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ballot that
                && weight == that.weight
                && items.equals(that.items)
                && hasTies() == that.hasTies()
                && (!hasTies() || tiers().equals(that.tiers()));
    }

    @Override
    public int hashCode() {
        return 31 * items.hashCode() + Long.hashCode(weight);
    }

    @Override
    public String toString() {
        return "Ballot[items=" + (hasTies() ? groups() : items) + ", weight=" + weight + "]";
    }

    /** {@return whether it lists no item} */
    public boolean isBlank() {
        return items.isEmpty();
    }

    static String clean(String name) {
        return Spelling.clean(name, Limit.ITEM_NAME.max(), CHECK_NAME);
    }

    /** Marks the ties among numbers that stand for the items, as the internal packages take a ballot. */
    int[] markTies(int[] numbers) {
        if (items instanceof TiedItems tied) {
            for (int place = 1; place < numbers.length; place++) {
                numbers[place] |= tied.tiers().get(place).equals(tied.tiers().get(place - 1)) ? Entries.TIED : 0;
            }
        }
        return numbers;
    }

    private static List<String> distinctNames(List<String> listed) {
        String[] names = new String[listed.size()];
        Set<String> seen = names.length > SHORT ? new HashSet<>(2 * names.length) : null;
        int size = 0;
        // One bit for each name so far: a name whose bit is clear is new, with no scan.
        long bits = 0;
        for (String raw : listed) {
            String name = clean(raw);
            long bit = 1L << name.hashCode();
            if (!name.isEmpty() && (seen == null ? (bits & bit) == 0 || isNew(name, names, size) : seen.add(name))) {
                names[size++] = name;
                bits |= bit;
            }
        }
        return List.of(size == names.length ? names : Arrays.copyOf(names, size));
    }

    private static boolean isNew(String name, String[] names, int size) {
        int hash = name.hashCode();
        for (int i = 0; i < size; i++) {
            if (names[i].hashCode() == hash && names[i].equals(name)) {
                return false;
            }
        }
        return true;
    }
}
