package io.rankstream.formats.internal.ballots;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/** How one file was read, and what was found in it. Ballots are counted by weight. */
public final class Report {
    private static final int LONGEST_QUOTE = 80;
    private static final int MOST_LISTED = 6;
    private static final int MOST_WARNINGS = 10;

    private final List<String> description = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    long events;
    long ballots;
    long blank;
    long tied;
    long cut;
    long repeating;
    long skipping;
    long flawedRows;
    long badRows;
    boolean ignoredVoters;
    String firstBadRow = "";

    Report() {}

    /** Such as "1 ballot" or "5,738 ballots". */
    public static String count(long value, String noun) {
        return number(value) + " " + noun + (value == 1 ? "" : "s");
    }

    private static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** A user's value for a message, cut if it is long. */
    public static String quote(String value) {
        return "'" + (value.length() > LONGEST_QUOTE ? value.substring(0, LONGEST_QUOTE) + "…" : value) + "'";
    }

    /** Quoted names; a long list loses its middle. */
    public static String list(Collection<String> names) {
        List<String> quoted = names.stream().map(Report::quote).toList();
        if (quoted.size() <= MOST_LISTED) {
            return String.join(", ", quoted);
        }
        return String.join(", ", quoted.subList(0, MOST_LISTED - 2)) + " … " + quoted.get(quoted.size() - 1) + " ("
                + quoted.size() + " in all)";
    }

    /** Adds to the first line: the format, the layout, the encoding. */
    public void describe(String part) {
        description.add(part);
    }

    /** A choice that was made in reading. */
    public void note(String note) {
        notes.add(note);
    }

    /** Something that may make the result wrong. */
    public void warn(String warning) {
        if (warnings.size() < MOST_WARNINGS) {
            warnings.add(warning);
        }
    }

    /** Warns if the file's own count of its ballots, blank ones included, is not what was read. */
    public void expect(long stated) {
        if (badRows == 0 && stated != ballots + blank) {
            warn("the header says " + count(stated, "ballot") + ", but the file holds " + number(ballots + blank)
                    + "; it may have been cut short or edited");
        }
    }

    public long badRows() {
        return badRows;
    }

    /** How many events went to the consumer. */
    public long events() {
        return events;
    }

    /** Whether some event had a voter, and no identity was asked for. */
    public boolean ignoredVoters() {
        return ignoredVoters;
    }

    /** What to tell the user. The lines may hold any of the file's characters, so they are not yet safe for a terminal. */
    public List<String> lines(String file) {
        StringJoiner counts = new StringJoiner(", ");
        counts.add(number(blank) + " blank");
        if (tied > 0) {
            counts.add(number(tied) + " with ties");
        }
        if (cut > 0 || tied == 0) {
            counts.add(number(cut) + " cut at a tie");
        }
        counts.add(number(repeating) + " with repeats");
        if (skipping > 0) {
            counts.add(number(skipping) + " with skipped ranks");
        }
        List<String> lines = new ArrayList<>();
        lines.add(file + ": " + String.join(", ", description) + ": " + count(ballots, "ballot") + "; " + counts);
        notes.forEach(note -> lines.add("  " + note));
        if (badRows > 0) {
            lines.add(
                    "warning: " + file + ": skipped " + count(badRows, "bad row") + "; the first is at " + firstBadRow);
        }
        warnings.forEach(warning -> lines.add("warning: " + file + ": " + warning));
        return lines;
    }
}
