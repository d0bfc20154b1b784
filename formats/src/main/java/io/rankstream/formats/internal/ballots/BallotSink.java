package io.rankstream.formats.internal.ballots;

import io.rankstream.estimator.Limit;
import io.rankstream.estimator.LimitExceededException;
import io.rankstream.estimator.internal.names.Names;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.BadLine;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where every reader puts its rows. The sink makes each row's marks a ballot, counts it in the report, and passes it on. */
public final class BallotSink {

    private final String defaultPoll;
    private final MarkResolver resolver;
    private final Spellings spellings;
    private final boolean skipBadRows;
    private final Label identity;
    private final Consumer<FileBallot> consumer;
    private final Runnable onRow;
    private final Report report = new Report();
    private final Marks marks = new Marks();

    private final StrayText strayText = new StrayText();
    private long line;
    private long casts;
    private String rawPoll = "";
    private String pollName = "";

    private boolean sideBySide;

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
        this.resolver = new MarkResolver(rules, spellings);
        this.spellings = spellings;
        this.skipBadRows = skipBadRows;
        this.identity = identity;
        this.consumer = consumer;
        this.onRow = onRow;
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

            event = new FileBallot(
                    pollName,
                    resolver.resolve(marks, pollName, sideBySide, weight),
                    time,
                    identity == Label.NONE ? null : label,
                    sideBySide);
        } catch (IllegalArgumentException e) {
            boolean tooLong = e instanceof LimitExceededException past && past.limit() == Limit.BALLOT_ITEMS;
            throw new BadRow(e.getMessage() + (tooLong ? "; --keep-top N keeps the first N" : ""));
        }
        if (event.ballot().isBlank()) {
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
        resolver.countFlaws(report, weight);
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
        return (double) (report.flawedRows + report.badRows) / Math.max(1, casts + report.badRows);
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
}
