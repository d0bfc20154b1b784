package io.rankstream.formats.internal.ballots;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The words that stand where an item would, and are not items. */
public final class MarkWords {
    private static final Set<String> SKIPS = Set.of(
            "undervote",
            "under vote",
            "skipped",
            "(blank)",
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
    private static final Set<String> DOUBTFUL =
            Set.of("none", "abstain", "blank", "spoiled", "spoilt", "invalid", "?", "-1", "-99");

    private static final Set<String> OVERVOTES = Set.of("overvote", "over vote");
    private static final Set<String> SPREADSHEET_ERRORS =
            Set.of("#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!");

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
        }
        this.longest = Math.max(longest(this.skips), longest(this.overvotes));
    }

    /** Whether a trimmed cell is a skipped rank. */
    public boolean isSkip(String cell) {
        return cell.isEmpty()
                || (cell.length() <= longest
                        && (missing.contains(cell) || skips.contains(cell.toLowerCase(Locale.ROOT))));
    }

    public boolean isOvervote(String cell) {
        return cell.length() <= longest && overvotes.contains(cell.toLowerCase(Locale.ROOT));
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

    private static Set<String> lowered(List<String> words) {
        return words.stream().map(word -> word.strip().toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }

    private static int longest(Set<String> words) {
        return words.stream().mapToInt(String::length).max().orElse(0);
    }
}
