package io.rankstream.formats.internal.ballots;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The words that stand where an item would, and are not items. */
public final class MarkWords {
    private static final Set<String> SKIPS = Set.of(
            "undervote",
            "-",
            "--",
            "–",
            "—",
            "n/a",
            "#n/a",
            "unranked",
            "not ranked",
            "no preference",
            "no selection",
            "no choice");
    /** What R, pandas and SQL write for a missing value. In another case they may be names, such as Na or Nan. */
    private static final Set<String> MISSING = Set.of("NA", "NaN", "nan", "NULL", "null", "\\N", "blank", "BLANK");

    /** These often mean no choice, but some ballots offer them as one. */
    private static final Set<String> DOUBTFUL = Set.of(
            "none", "abstain", "blank", "spoiled", "spoilt", "invalid", "no vote", "over", "under", "?", "-1", "-99");

    private static final Set<String> OVERVOTES = Set.of("overvote");

    /** Voting systems dress their marks so that no name is like them: $OVERVOTE, [skipped], under_vote. */
    private static final Pattern DRESSED = Pattern.compile(
            "(?i)[\\W_]{0,2}+(?:(over|under)[ _-]?vote[ds]?|skipped(?:[ _]rank(?:ing)?)?)[\\W_]{0,2}+|[$<\\[(_*]++(?:blank|skip|empty)[>\\])_*]*+");

    private static final Set<String> SPREADSHEET_ERRORS =
            Set.of("#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!");

    private static final int LONGEST_DRESSED = 19;
    private static final int MOST_REMEMBERED = 10_000;

    /** Cells that have proved to be names, which spares most cells every other test. */
    private final Set<String> names = new HashSet<>();

    private final Set<String> skips;
    private final Set<String> missing;
    private final Set<String> overvotes;
    private final int longest;
    private final Set<String> skipsSeen = new TreeSet<>();
    private final Set<String> doubtsSeen = new TreeSet<>();
    private final Set<String> doubtful = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    /** A list, matched in any case, replaces the usual words of its kind. */
    public MarkWords(@Nullable List<String> skips, @Nullable List<String> overvotes) {
        this.skips = skips == null ? SKIPS : lowered(skips);
        this.missing = skips == null ? MISSING : Set.of();
        this.overvotes = overvotes == null ? OVERVOTES : lowered(overvotes);
        doubtful.addAll(DOUBTFUL);
        if (skips != null) {
            // The user may have meant to add to the usual words.
            doubtful.addAll(SKIPS);
            doubtful.addAll(MISSING);
            doubtful.add("skipped");
        }
        this.longest = Math.max(LONGEST_DRESSED, Math.max(longest(this.skips), longest(this.overvotes)));
    }

    /** Whether a trimmed cell is a skipped rank. */
    public boolean isSkip(String cell) {
        return cell.isEmpty()
                || (cell.length() <= longest && (missing.contains(cell) || skips.contains(plain(cell, skips))));
    }

    public boolean isOvervote(String cell) {
        return cell.length() <= longest && overvotes.contains(plain(cell, overvotes));
    }

    /** Adds what a trimmed cell says about a rank. */
    public void mark(Marks marks, int rank, String cell) {
        if (names.contains(cell)) {
            marks.add(rank, cell);
        } else if (isSkip(cell)) {
            if (!cell.isEmpty()) {
                skipsSeen.add(cell);
            }
        } else if (isOvervote(cell)) {
            marks.addOvervote(rank);
        } else if (cell.charAt(0) == '#' && SPREADSHEET_ERRORS.contains(cell)) {
            throw new BadRow("a cell holds the spreadsheet error " + cell);
        } else {
            marks.add(rank, cell);
            if (doubtful.contains(cell)) {
                doubtsSeen.add(cell);
            }
            if (names.size() < MOST_REMEMBERED) {
                names.add(cell);
            }
        }
    }

    /** Forgets the words that trials have met. */
    public void forget() {
        names.clear();
        skipsSeen.clear();
        doubtsSeen.clear();
    }

    /** Says which words were passed over, since one of them could be an item's name. */
    public void explain(Report report) {
        if (!skipsSeen.isEmpty()) {
            report.note("taken for a skipped rank: " + Report.list(skipsSeen) + " (see --skip-words)");
        }
        if (!doubtsSeen.isEmpty()) {
            report.warn("counted as an item: " + Report.list(doubtsSeen)
                    + "; if that means no choice, add it to --skip-words");
        }
    }

    /** In lower case and, unless the user gave the words, with a dressed mark as its usual word. */
    private static String plain(String cell, Set<String> words) {
        Matcher dressed = cell.length() > 5
                        && !Character.isDigit(cell.charAt(0))
                        && (words.equals(SKIPS) || words.equals(OVERVOTES))
                ? DRESSED.matcher(cell)
                : null;
        if (dressed == null || !dressed.matches()) {
            return cell.toLowerCase(Locale.ROOT);
        }
        return "over".equalsIgnoreCase(dressed.group(1)) ? "overvote" : "undervote";
    }

    private static Set<String> lowered(List<String> words) {
        return words.stream().map(word -> word.strip().toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }

    private static int longest(Set<String> words) {
        return words.stream().mapToInt(String::length).max().orElse(0);
    }
}
