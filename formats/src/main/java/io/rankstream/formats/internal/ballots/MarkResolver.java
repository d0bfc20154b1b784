package io.rankstream.formats.internal.ballots;

import io.rankstream.estimator.Ballot;
import io.rankstream.formats.internal.ballots.MarkRules.Action;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Turns a voter's marks into a ballot by the {@link MarkRules}, and remembers the flaws of the last marks that it was given. */
final class MarkResolver {
    /** Up to this many marks, searching the ballot for a repeat is faster than a set. */
    private static final int SHORT = 16;

    private final MarkRules rules;
    private final Spellings spellings;
    private final List<String> items = new ArrayList<>();

    /** The items of the rank that is being read. */
    private final List<String> group = new ArrayList<>();

    /** Where each group of tied items ends among the items. */
    private int[] groupEnds = new int[SHORT];

    private int groupCount;

    /** A bit for the hash of each item on the ballot. */
    private long hashBits;

    private boolean tied;
    private boolean cut;
    private boolean repeating;
    private boolean skipping;

    MarkResolver(MarkRules rules, Spellings spellings) {
        this.rules = rules;
        this.spellings = spellings;
    }

    /** Throws {@link IllegalArgumentException} for a name, a length or a weight that no ballot can have. */
    Ballot resolve(Marks marks, String poll, boolean sideBySide, long weight) {
        applyRules(marks, poll, sideBySide);
        return groupCount < items.size() ? Ballot.ofGroups(groups(), weight) : new Ballot(items, weight);
    }

    /** Adds the last ballot's flaws to the report's counts. */
    void countFlaws(Report report, long weight) {
        report.flawedRows += tied || cut || repeating || skipping ? 1 : 0;
        report.tied += tied ? weight : 0;
        report.cut += cut ? weight : 0;
        report.repeating += repeating ? weight : 0;
        report.skipping += skipping && !items.isEmpty() ? weight : 0;
    }

    private void applyRules(Marks marks, String poll, boolean sideBySide) {
        marks.sort();
        items.clear();
        groupCount = 0;
        hashBits = 0;
        tied = false;
        cut = false;
        repeating = false;
        skipping = false;
        Set<String> listed = marks.size() > SHORT ? new HashSet<>(2 * marks.size()) : null;
        int lastRank = 0;
        int next = 0;
        while (next < marks.size() && items.size() < rules.depth()) {
            int first = next;
            int rank = marks.rank(first);
            while (next < marks.size() && marks.rank(next) == rank) {
                next++;
            }
            skipping |= rank - lastRank > 1;
            if (rank - lastRank - 1 > rules.mostSkipped()) {
                return;
            }
            // After a tie for 2nd the next rank may be written 3rd or 4th.
            lastRank = rank + (next - first - 1);
            boolean named = gather(marks, first, next);
            if (!named || group.size() > 1) {
                Action action = rules.onTie().in(poll, sideBySide);
                cut = action == Action.STOP || (action == Action.KEEP && !named);
                tied = !cut;
                if (cut) {
                    return;
                }
                if (action == Action.SKIP) {
                    continue;
                }
            }
            int start = items.size();
            for (int i = 0; i < group.size(); i++) {
                if (listed == null ? isNew(group.get(i)) : listed.add(group.get(i))) {
                    items.add(group.get(i));
                }
            }
            boolean repeats = items.size() - start < group.size();
            repeating |= repeats;
            // A tie is never split, since nothing says which of its items would stay.
            if ((repeats && rules.onRepeat() == Action.STOP) || items.size() > rules.depth()) {
                items.subList(start, items.size()).clear();
                return;
            }
            if (items.size() > start) {
                groupEnds = groupCount < groupEnds.length ? groupEnds : Arrays.copyOf(groupEnds, 2 * groupCount);
                groupEnds[groupCount++] = items.size();
            }
        }
    }

    /** Fills {@link #group} with the distinct items that these marks name. Returns false if one mark is an overvote. */
    private boolean gather(Marks marks, int from, int to) {
        group.clear();
        Set<String> seen = to - from > 1 ? new HashSet<>() : null;
        for (int i = from; i < to; i++) {
            String raw = marks.name(i);
            if (raw == null) {
                return false;
            }
            String name = spellings.counted(raw);
            if (!name.isEmpty() && (seen == null || seen.add(name))) {
                group.add(name);
            } else {
                repeating |= !name.isEmpty();
            }
        }
        return true;
    }

    /** Whether the ballot has yet to list the name. Its bit spares nearly every search, and the ballot needs its hash anyway. */
    private boolean isNew(String name) {
        long before = hashBits;
        hashBits |= 1L << name.hashCode();
        return hashBits != before || !items.contains(name);
    }

    private List<List<String>> groups() {
        return IntStream.range(0, groupCount)
                .mapToObj(i -> items.subList(i == 0 ? 0 : groupEnds[i - 1], groupEnds[i]))
                .toList();
    }
}
