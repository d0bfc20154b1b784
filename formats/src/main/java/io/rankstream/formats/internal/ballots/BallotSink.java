package io.rankstream.formats.internal.ballots;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.LimitExceededException;
import io.rankstream.estimator.internal.names.Names;
import io.rankstream.formats.internal.ballots.MarkRules.Action;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.BadLine;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where every reader puts its rows. It applies the rules for marks, keeps the counts, and passes events on. */
public final class BallotSink {
    private static final int SHORT = 16;

    private final String defaultPoll;
    private final MarkRules rules;
    private final Spellings spellings;
    private final boolean skipBadRows;
    private final Label identity;
    private final Consumer<FileBallot> consumer;
    private final Runnable onRow;
    private final Report report;
    private final Marks marks = new Marks();
    private final List<String> items = new ArrayList<>();
    private final StrayText strayText = new StrayText();
    private long line;
    private long casts;
    private long flawed;

    /** Where each group of tied items ends among the items. */
    private int[] groupEnds = new int[SHORT];

    private int groupCount;

    /** A bit for the hash of each item on the ballot. */
    private long hashBits;

    private final List<String> group = new ArrayList<>();
    private String rawPoll = "";
    private String pollName = "";

    private boolean sideBySide;
    private boolean tied;
    private boolean cut;
    private boolean repeating;
    private boolean skipping;

    /** {@code consumer} gets blank ballots only under an identity, and may refuse an event with a {@link BadRow}. */
    public BallotSink(
            String defaultPoll,
            MarkRules rules,
            Spellings spellings,
            boolean skipBadRows,
            Label identity,
            Consumer<FileBallot> consumer,
            Runnable onRow) {
        this.defaultPoll = defaultPoll;
        this.rules = rules;
        this.spellings = spellings;
        this.skipBadRows = skipBadRows;
        this.identity = identity;
        this.consumer = consumer;
        this.onRow = onRow;
        this.report = new Report();
    }

    public Report report() {
        return report;
    }

    public String defaultPoll() {
        return defaultPoll;
    }

    /** Which label each ballot must have. */
    public Label identity() {
        return identity;
    }

    /** Notes that the file has voters, who were not asked for. */
    public void ignoreVoters() {
        report.ignoredVoters = true;
    }

    /** Says that the file's ballots are results of contests between two sides. */
    public void takeAsSideBySide() {
        sideBySide = true;
    }

    /** Reads one row. If it is bad, reading stops, or the row is counted and skipped. */
    public void row(long line, Runnable read) {
        this.line = line;
        onRow.run();
        try {
            read.run();
        } catch (BadRow e) {
            if (!skipBadRows) {
                throw new BadLine(line, e.getMessage() + " (--skip-bad-rows passes over such rows)");
            }
            if (report.badRows++ == 0) {
                report.firstBadRow = "line " + line + ": " + e.getMessage();
            }
        }
    }

    /** Empty marks, to fill and then {@link #cast}. */
    public Marks newBallot() {
        return marks.clear();
    }

    /** Casts the marks in the default poll, at no time. */
    public void cast(long weight) {
        cast(defaultPoll, weight, null, null);
    }

    /** Casts the marks; to be called within {@link #row}. A weight of 0 casts nothing. */
    public void cast(String poll, long weight, @Nullable Instant time, @Nullable String label) {
        if (weight == 0) {
            return;
        }
        FileBallot event;
        long namesBefore = spellings.namesSeen();
        try {
            if (!poll.equals(rawPoll) || pollName.isEmpty()) {
                pollName = Names.poll(poll);
                rawPoll = poll;
            }
            applyRules(pollName);
            event = new FileBallot(
                    pollName,
                    groupCount < items.size() ? Ballot.ofGroups(groups(), weight) : new Ballot(items, weight),
                    time,
                    identity == Label.NONE ? null : label,
                    sideBySide);
        } catch (IllegalArgumentException e) {
            boolean tooLong = e instanceof LimitExceededException past && past.limit() == Limit.BALLOT_ITEMS;
            throw new BadRow(e.getMessage() + (tooLong ? "; --keep-top N keeps the first N" : ""));
        }
        if (items.isEmpty()) {
            report.blank = add(report.blank, weight);
            if (identity != Label.NONE) {
                deliver(event);
                report.events++;
            }
        } else {
            spellings.seePoll(event.poll());
            deliver(event);
            strayText.see(event.ballot().items(), spellings.namesSeen() > namesBefore);
            report.events++;
            report.ballots = add(report.ballots, weight);
        }
        casts++;
        flawed += tied || cut || repeating || skipping ? 1 : 0;
        report.tied += tied ? weight : 0;
        report.cut += cut ? weight : 0;
        report.repeating += repeating ? weight : 0;
        report.skipping += skipping && !items.isEmpty() ? weight : 0;
    }

    /** To be called at the end of the file. */
    public void finish() {
        if (report.ballots == 0 && report.blank == 0) {
            throw new BadFile(
                    report.badRows == 0
                            ? "it holds no ballots"
                            : "every row is bad; the first is at " + report.firstBadRow);
        }
    }

    /** To be called at the end, for formats in which any text would be a valid name. */
    public void warnOfStrayText() {
        strayText.warn(report);
    }

    /** The share of the rows that are bad, or have a tie, a repeat or a gap. */
    public double flawedShare() {
        return (double) (flawed + report.badRows) / Math.max(1, casts + report.badRows);
    }

    public boolean hasRepeats() {
        return report.repeating > 0;
    }

    /** Whether ties cut most ballots, as they would if the ranks were really scores. */
    public boolean mostlyTied() {
        return report.tied + report.cut > (report.ballots + report.blank) / 2;
    }

    /** Whether most ballots repeat an item, as they would if the cells were really answers on a scale. */
    public boolean mostlyRepeating() {
        return report.ballots > 2 && report.repeating > report.ballots / 2;
    }

    /** Whether most ballots skip ranks, as they would if part of each had not been read. */
    public boolean mostlySkipping() {
        return report.skipping > report.ballots / 2;
    }

    private void deliver(FileBallot event) {
        try {
            consumer.accept(event);
        } catch (LimitExceededException e) {
            throw new BadLine(line, "poll " + Report.quote(event.poll()) + ": " + e.getMessage());
        }
    }

    private long add(long total, long weight) {
        if (total > Long.MAX_VALUE / 4) {
            throw new BadLine(line, "the total weight is over the limit, past which counts would overflow");
        }
        return total + weight;
    }

    private void applyRules(String poll) {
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
            boolean named = gather(first, next);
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
    private boolean gather(int from, int to) {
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
