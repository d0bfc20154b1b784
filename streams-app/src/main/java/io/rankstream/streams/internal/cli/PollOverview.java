package io.rankstream.streams.internal.cli;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.PairChange;
import io.rankstream.streams.internal.http.catalogue.DriftSummary;
import io.rankstream.streams.internal.http.catalogue.PollSummary;
import io.rankstream.streams.internal.report.SnapshotTable;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The polls that {@code watch} finds at its start: a table for each of a few, or a short list of many. */
final class PollOverview {
    private static final int MOST_TABLES = 10;
    private static final int MOST_LINES = 20;
    private static final int NAME_COLUMNS = 24;

    private final boolean drifted;
    private final Map<String, PollSummary> polls = new TreeMap<>();
    private final Map<String, ModelSnapshot> firstFew = new TreeMap<>();

    /** With {@code drifted}, it is always a list, of the polls that drifted. */
    PollOverview(boolean drifted) {
        this.drifted = drifted;
    }

    void accept(PublishedSnapshot published, ModelSnapshot snapshot) {
        String poll = published.key().poll();
        PollSummary summary = PollSummary.of(published.key(), published.publishedAt(), snapshot);
        if (polls.merge(poll, summary, PollSummary::newer).equals(summary) && polls.size() <= MOST_TABLES) {
            firstFew.put(poll, snapshot);
        }
    }

    /** With {@code all}, a list has every poll. */
    void print(Terminal terminal, boolean all) {
        PrintWriter out = terminal.out();
        if (!drifted && polls.size() <= MOST_TABLES) {
            for (ModelSnapshot snapshot : firstFew.values()) {
                SnapshotTable.lines(snapshot, SnapshotTable.DEFAULT_ROWS).forEach(out::println);
                out.println();
            }
            return;
        }
        List<PollSummary> shown = polls.values().stream()
                .sorted(PollSummary.LARGEST_DRIFT_FIRST.thenComparing(
                        PollSummary::publishedAt, Comparator.reverseOrder()))
                .limit(all ? Long.MAX_VALUE : MOST_LINES)
                .toList();
        shown.forEach(poll -> out.println(line(poll)));
        out.flush();
        long drifting =
                polls.values().stream().filter(poll -> poll.drift() != null).count();
        terminal.err()
                .println(Text.count(polls.size(), "poll") + (drifted ? "" : ", of which " + Text.number(drifting))
                        + " drifted."
                        + (shown.size() < polls.size()
                                ? " These are the first " + shown.size()
                                        + ", by the size of their drift; --all lists the rest."
                                : "")
                        + " --poll NAME shows one.");
    }

    private static String line(PollSummary poll) {
        String summary =
                SnapshotTable.summary(poll.poll(), poll.ballots(), poll.leader(), poll.settled(), poll.isFinal());
        DriftSummary drift = poll.drift();
        if (drift == null) {
            return summary;
        }
        PairChange change = drift.change();
        return summary
                + String.format(Locale.ROOT, "%n    drift %.2f since %s", drift.size(), Text.safe(drift.since()))
                + (change == null
                        ? ""
                        : String.format(
                                Locale.ROOT,
                                ": %s from %.0f%% to %.0f%% against %s",
                                Text.shorten(change.getRising(), NAME_COLUMNS),
                                100 * change.getBefore(),
                                100 * change.getAfter(),
                                Text.shorten(change.getFalling(), NAME_COLUMNS)));
    }
}
