package io.rankstream.estimator.internal.fit;

import io.rankstream.estimator.internal.counts.ItemIds;
import io.rankstream.estimator.internal.uncertainty.PairTest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Gathers the warnings of one fit, and words those that every family of models may give. */
public final class Warnings {
    /** A tie further down the centre is usual wherever items are rare, and so is not worth a warning. */
    public static final int LEADING_PLACES = 3;

    private static final int EXAMPLES = 3;

    private final List<Entry> entries = new ArrayList<>();

    /** One warning. */
    public record Entry(WarningCode code, String message) {}

    /** The warnings, in the order in which they were added. */
    public List<Entry> all() {
        return List.copyOf(entries);
    }

    public void add(WarningCode code, String message) {
        entries.add(new Entry(code, message));
    }

    /** Adds the opening and a few of the items, unless there are none. */
    public void addOfItems(WarningCode code, String opening, List<String> items) {
        if (!items.isEmpty()) {
            add(code, opening + some(items.stream().map(Warnings::quoted).toList()) + ".");
        }
    }

    public void checkDeclared(FitOptions options, ItemIds listed) {
        if (!options.items().isEmpty()) {
            Set<String> declared = new HashSet<>(options.items());
            addOfItems(
                    WarningCode.UNDECLARED_ITEMS,
                    "The ballots list items that were not declared, which were added: ",
                    listed.names().stream()
                            .filter(item -> !declared.contains(item))
                            .sorted()
                            .toList());
        }
    }

    public void checkSize(int items, long ballots) {
        if (items == 1) {
            add(WarningCode.ONE_ITEM, "There is only one item, so there is nothing to rank.");
        }
        if (ballots == 1) {
            add(WarningCode.ONE_BALLOT, "There is only one ballot, which says nothing about how far people agree.");
        }
    }

    public void ignored(String model, String setting) {
        add(WarningCode.SETTING_IGNORED, model + " has no use for " + setting + ", which was ignored.");
    }

    /** Says that the ballots leave the item at a place, from 0, level with another. */
    public void tiedByName(int place, String item) {
        if (place < LEADING_PLACES) {
            add(
                    WarningCode.TIE,
                    "The ballots fit just as well with another item at place " + (place + 1) + " in place of "
                            + quoted(item) + ". Their names decided the order.");
        }
    }

    /** Warns of the item that beats the leader by most, with its wins and losses against the leader. */
    public void leaderBeaten(String leader, String rival, long wins, long losses, int items) {
        add(
                WarningCode.LEADER_BEATEN,
                quoted(rival) + " beats the leader, " + quoted(leader) + ", head to head by " + grouped(wins) + " to "
                        + grouped(losses)
                        + (new PairTest(items).showsWin(wins, losses)
                                ? ", which is more than chance explains."
                                : ", though that may be chance."));
    }

    /** With commas between the thousands. A formatter would add a twentieth to the time of a small fit. */
    private static String grouped(long count) {
        return count < 1_000 ? Long.toString(count) : String.format(Locale.ROOT, "%,d", count);
    }

    public static String some(List<String> words) {
        String examples = String.join(", ", words.subList(0, Math.min(EXAMPLES, words.size())));
        return words.size() > EXAMPLES ? examples + " and " + (words.size() - EXAMPLES) + " more" : examples;
    }

    public static String quoted(String item) {
        return '"' + item + '"';
    }
}
