package io.rankstream.estimator;

import io.rankstream.estimator.internal.names.Names;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Distinct items, best first, with a weight. Items that it leaves out count as below all that it lists.
 *
 * <p>Names are trimmed and put in Unicode NFC. An item listed twice keeps its first place, and an empty name is a
 * skipped rank, which is passed over. A ballot with no items is blank, and is not counted.
 *
 * @param items the items, best first
 * @param weight how many times the ballot was cast
 */
public record Ballot(List<String> items, long weight) {
    /** Up to this length, scanning for a repeat beats hashing. */
    private static final int SHORT = 24;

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
        items = distinctNames(items);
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

    /** {@return whether it lists no item} */
    public boolean isBlank() {
        return items.isEmpty();
    }

    private static List<String> distinctNames(List<String> listed) {
        String[] names = new String[listed.size()];
        Set<String> seen = names.length > SHORT ? new HashSet<>(2 * names.length) : null;
        int size = 0;
        // One bit for each name so far: a name whose bit is clear is new, with no scan.
        long bits = 0;
        for (String raw : listed) {
            String name = Names.item(raw);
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
