package io.rankstream.formats.internal.ballots;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.formats.internal.source.Unicode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Gives each item the name that it is counted under, and notices names that look like one item spelt two ways. */
public final class Spellings {
    /** Past this many names it starts afresh, so that memory stays bounded. */
    private static final int MOST_REMEMBERED = 100_000;

    private static final int PLAIN_SLOTS = 1 << 16;
    private static final int MOST_WARNINGS = 5;

    private final MarkRules rules;
    private final Map<String, String> counted = new HashMap<>();
    private final Map<String, String> firstByLook = new HashMap<>();
    private final Set<String> unused = new TreeSet<>();
    private final Set<String> lookalikes = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> pollsByLook = new HashMap<>();

    /**
     * By hash, names that are counted just as they are written. Among tens of thousands of names, a look-up in the map misses the
     * processor's cache several times, and a look-up here misses it once.
     */
    private @Nullable String[] plain = new String[1];

    private long namesSeen;
    private String lastPoll = "";
    private @Nullable String pollWarning;

    public Spellings(MarkRules rules) {
        this.rules = rules;
        unused.addAll(rules.aliases().keySet());
        unused.addAll(rules.excluded());
    }

    /** What the user should know once every file is read. */
    public List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        if (lookalikes.size() > MOST_WARNINGS) {
            all.add("more names differ from another only in case, spacing or a final stop");
        }
        if (pollWarning != null) {
            all.add(pollWarning);
        }
        unused.forEach(name -> all.add("no ballot lists " + Report.quote(name) + ", which --alias or --exclude names"));
        return all;
    }

    /** Rises with each name that is new. */
    long namesSeen() {
        return namesSeen;
    }

    /** The name to count, which is empty for an item that is left out. Equal names share a string, which saves memory. */
    String counted(String raw) {
        int slot = (raw.hashCode() ^ (raw.hashCode() >>> 16)) & (plain.length - 1);
        String name = plain[slot];
        return name != null && name.equals(raw) ? name : lookUp(raw, slot);
    }

    private String lookUp(String raw, int slot) {
        String name = counted.get(raw);
        if (name == null) {
            if (counted.size() == MOST_REMEMBERED) {
                counted.clear();
                firstByLook.clear();
                Arrays.fill(plain, null);
            }
            name = resolve(Names.item(Unicode.composed(raw)));
            counted.put(raw, name);
            namesSeen++;
        }
        if (plain.length < PLAIN_SLOTS && plain.length < 8 * counted.size()) {
            plain = new String[4 * plain.length];
        } else if (name.equals(raw)) {
            plain[slot] = name;
        }
        return name;
    }

    /** Notices a poll that is spelt like another. */
    void seePoll(String poll) {
        if (!poll.equals(lastPoll) && pollsByLook.size() < MOST_REMEMBERED && pollWarning == null) {
            lastPoll = poll;
            String first = pollsByLook.computeIfAbsent(look(poll), look -> poll);
            pollWarning = first.equals(poll) ? null : difference(first, poll) + ", and count as two polls";
        }
    }

    private static String difference(String first, String second) {
        return Report.quote(first) + " and " + Report.quote(second) + " differ only in "
                + (first.equalsIgnoreCase(second) ? "case" : "case, spacing or a final stop");
    }

    private String resolve(String given) {
        String name = rules.aliases().getOrDefault(given, given);
        unused.remove(given);
        unused.remove(name);
        if (name.isEmpty()
                || rules.excluded().contains(name)
                || rules.excluded().contains(given)) {
            return "";
        }
        String first = firstByLook.putIfAbsent(look(name), name);
        boolean lookalike =
                first != null && !first.equals(name) && lookalikes.size() <= MOST_WARNINGS && lookalikes.add(name);
        if (first != null && lookalike && lookalikes.size() <= MOST_WARNINGS) {
            warnings.add(difference(first, name)
                    + ", and count as two items; to join them add --alias "
                    + (name.length() + first.length() < 70 ? Report.quote(name + "=" + first) : "FROM=TO"));
        }
        return name;
    }

    private static String look(String name) {
        String folded = Unicode.plain(name).toLowerCase(Locale.ROOT);
        StringBuilder look = new StringBuilder(folded.length());
        for (int i = 0; i < folded.length(); i++) {
            char c = folded.charAt(i);
            if (c > ' ' && Character.getType(c) != Character.FORMAT && (c != '.' || i < folded.length() - 1)) {
                look.append(c);
            }
        }
        return look.toString();
    }
}
