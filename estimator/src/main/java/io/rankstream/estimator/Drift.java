package io.rankstream.estimator;

import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.shown.ResultsChange;
import io.rankstream.estimator.internal.uncertainty.ChangePoint;
import io.rankstream.estimator.internal.uncertainty.Prominence;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A change of opinion between a poll's earlier panes and its later ones. Immutable.
 *
 * <p>It is found with no model, from the head-to-heads of the 32 items most often near the top. A share must move by
 * more than chance explains, and by at least 5 percentage points. Steady panes of independent ballots raise a false
 * alarm in about 0.5% of looks at most. A ballot of weight w counts as w independent voters.
 *
 * <p>Among {@link Counts.Kind#PAIRS} it is found from each item's results against the same opponents, where a tie is half a
 * win, for the 512 items that are compared most.
 */
public final class Drift {
    private static final int ITEMS = 32;
    private static final int CHANGES = 5;

    /** One item's gain on another, as its share of the ballots that list either. Immutable. */
    public static final class Change {
        private final String rising;
        private final String falling;
        private final double before;
        private final double after;

        Change(String rising, String falling, double before, double after) {
            this.rising = rising;
            this.falling = falling;
            this.before = before;
            this.after = after;
        }

        /** {@return the item that gained} */
        public String rising() {
            return rising;
        }

        /** {@return the item that lost} */
        public String falling() {
            return falling;
        }

        /** {@return the rising item's share in the earlier panes, from 0 to 1} */
        public double before() {
            return before;
        }

        /** {@return its share in the later panes} */
        public double after() {
            return after;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Change that
                    && rising.equals(that.rising)
                    && falling.equals(that.falling)
                    && Double.compare(before, that.before) == 0
                    && Double.compare(after, that.after) == 0;
        }

        @Override
        public int hashCode() {
            return Objects.hash(rising, falling, before, after);
        }

        @Override
        public String toString() {
            return "Change[rising=" + rising + ", falling=" + falling + ", before=" + before + ", after=" + after + "]";
        }
    }

    private final int since;
    private final List<Change> changes;
    private final double size;
    private final String message;

    private Drift(ChangePoint point, List<String> items) {
        since = point.since();
        size = point.size();
        changes = point.rises().stream()
                .limit(CHANGES)
                .map(rise -> new Change(
                        items.get(rise.rising()),
                        items.get(rise.falling()),
                        rise.shift().before(),
                        rise.shift().after()))
                .toList();
        message = describe(changes.get(0));
    }

    private Drift(ResultsChange change) {
        since = change.since();
        size = change.size();
        Set<Set<String>> pairs = new HashSet<>();
        changes = change.moves().stream()
                .filter(move -> pairs.add(Set.of(move.item(), move.opponent())))
                .limit(CHANGES)
                .map(move -> {
                    ResultsChange.Shares shares = move.againstOpponent();
                    return shares.after() > shares.before()
                            ? new Change(move.item(), move.opponent(), shares.before(), shares.after())
                            : new Change(move.opponent(), move.item(), 1 - shares.before(), 1 - shares.after());
                })
                .toList();
        ResultsChange.Move first = change.moves().get(0);
        boolean rose = first.overall().after() > first.overall().before();
        message = String.format(
                Locale.ROOT,
                "%s does %s against the same opponents: its share of the wins %s from %.0f%% to %.0f%%.",
                first.item(),
                rose ? "better" : "worse",
                rose ? "rose" : "fell",
                100 * first.overall().before(),
                100 * first.overall().after());
    }

    /**
     * {@return the surest change within these panes, if there is one} It depends on their counts alone, so it is
     * reported for as long as they hold ballots from both sides of it.
     *
     * @param panes a poll's last few panes, oldest first, such as 8, all of one kind
     * @throws IllegalArgumentException if some panes are of the kind {@link Counts.Kind#PAIRS} and others are not
     */
    public static Optional<Drift> detect(List<Counts> panes) {
        if (panes.size() < 2) {
            return Optional.empty();
        }
        List<Evidence> evidence = panes.stream().map(Counts::evidence).toList();
        if (panes.get(0).kind() == Counts.Kind.PAIRS) {
            return ResultsChange.find(evidence.stream().map(Evidence::pairs).toList())
                    .map(Drift::new);
        }
        List<String> items =
                Prominence.leading(evidence.stream().map(Evidence::stages).toList(), ITEMS);
        return ChangePoint.find(
                        panes.stream().map(pane -> pane.headToHead(items)).toList(),
                        panes.stream()
                                .mapToDouble(pane -> (double) pane.ballots())
                                .sum())
                .map(point -> new Drift(point, items));
    }

    /** {@return the index of the first changed pane, which is at least 1} */
    public int since() {
        return since;
    }

    /** {@return from one to five pairs that changed, strongest first} */
    public List<Change> changes() {
        return changes;
    }

    /**
     * {@return how far the head-to-heads moved, from 0 to 1} It is the mean shift in share of the pairs that were tested, with
     * those near the top counting most, and with a shift that is not sure counting as 0. Among {@link Counts.Kind#PAIRS} it is
     * the mean shift in an item's share of the wins, with the items that are compared most counting most.
     */
    public double size() {
        return size;
    }

    /**
     * {@return one sentence on the strongest change} It holds the items' names as they are, and its wording may change.
     */
    public String message() {
        return message;
    }

    private static String describe(Change change) {
        String verb;
        if (change.after() <= 0.5) {
            verb = "has gained on";
        } else {
            verb = change.before() < 0.5 ? "has overtaken" : "has pulled away from";
        }
        return String.format(
                Locale.ROOT,
                "%s %s %s: its share of their head-to-head rose from %.0f%% to %.0f%%.",
                change.rising(),
                verb,
                change.falling(),
                100 * change.before(),
                100 * change.after());
    }

    @Override
    public String toString() {
        return "Drift[since=" + since + ", changes=" + changes + "]";
    }
}
