package io.rankstream.formats.internal.ballots;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * In a format where any text is a valid name, looks for names that are really a remark, a footer, or an item with
 * something stuck to it. It holds the first ballots and those that bring a new name, up to a bound.
 */
final class StrayText {
    private static final int FIRST_BALLOTS = 200;
    private static final int MOST_NAMES = 20_000;
    private static final Pattern JOINT = Pattern.compile("[,;|=>\\t~&:#(){}\\[\\]]|\\s(?:--?|[–—]|//?|and|or)\\s");

    private final List<List<String>> ballots = new ArrayList<>();
    private int names;
    private long seen;

    /** The last ballot's only item, if no earlier ballot lists it. */
    private String lastNovelty = "";

    /** {@code novel} says whether no earlier ballot lists one of the items. */
    void see(List<String> items, boolean novel) {
        lastNovelty = novel && items.size() == 1 ? items.get(0) : "";
        if ((++seen <= FIRST_BALLOTS || novel) && names < MOST_NAMES) {
            ballots.add(items);
            names += items.size();
        }
    }

    void warn(Report report) {
        if (seen > 1 && (lastNovelty.contains(": ") || words(lastNovelty) > 3)) {
            report.warn(
                    "the last line, " + Report.quote(lastNovelty) + ", counts as a ballot; if it is a note, remove it");
            return;
        }
        Map<String, BitSet> listing = new LinkedHashMap<>();
        for (int i = 0; i < ballots.size(); i++) {
            for (String item : ballots.get(i)) {
                listing.computeIfAbsent(item, name -> new BitSet()).set(i);
            }
        }
        int usualWords = listing.entrySet().stream()
                .filter(name -> name.getValue().cardinality() > 1)
                .mapToInt(name -> words(name.getKey()))
                .max()
                .orElse(MOST_NAMES);
        boolean closed = 2 * listing.size() <= names;
        List<String> strays = listing.keySet().stream()
                .filter(name -> holdsAnother(name, listing) || (closed && words(name) > 2 * usualWords + 2))
                .toList();
        if (!strays.isEmpty()) {
            report.warn("counted as an item, though it may hold a remark, a voter or a tie: " + Report.list(strays)
                    + "; mend the file, or see --alias and --exclude");
        }
    }

    /** "Alien: Covenant" is no mistake for "Alien" if one ballot lists both. */
    private static boolean holdsAnother(String name, Map<String, BitSet> listing) {
        BitSet own = listing.getOrDefault(name, new BitSet());
        String[] parts = JOINT.split(name, -1);
        if (parts.length == 1) {
            parts = name.split("/", -1);
            if (parts.length == 1 || !Stream.of(parts).allMatch(listing::containsKey)) {
                return false;
            }
        }
        return Stream.of(parts)
                .map(part -> listing.get(part.strip()))
                .anyMatch(other -> other != null && !other.intersects(own));
    }

    private static int words(String name) {
        return 1 + (int) name.chars().filter(c -> c == ' ').count();
    }
}
