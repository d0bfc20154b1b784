package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.ballots.MarkRules;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.ballots.Spellings;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.BadLine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A reading of a table's first rows that counts nothing. It runs the code that the real reading would, so what it shows
 * of a layout or a flag is what the user would get.
 *
 * @param ballots each as it is shown, such as {@code Ada > Bo = Cy}
 * @param flawed the share of them that have a tie, a gap or a repeat, or that are bad rows
 */
record Trial(TableLayout layout, List<String> ballots, double flawed, long badRows) {
    private static final int MOST_OFFERS = 4;
    private static final MarkRules KEEPING_TIES = new MarkRules(
            (poll, sideBySide) -> MarkRules.Action.KEEP,
            MarkRules.Action.SKIP,
            Integer.MAX_VALUE,
            1_000,
            Map.of(),
            Set.of());

    /** Throws a {@link Doubt} if the layout's audit objects to these rows. */
    static Trial of(Table table, TableLayout layout) {
        List<String> ballots = new ArrayList<>();
        BallotSink sink = new BallotSink(
                "trial",
                KEEPING_TIES,
                new Spellings(KEEPING_TIES),
                true,
                Label.NONE,
                cast -> ballots.add(cast.ballot().groups().stream()
                        .map(group -> String.join(" = ", group))
                        .collect(Collectors.joining(" > "))),
                () -> {});
        try {
            Sheet rows = new Sheet.Held("", table.body());
            new TableReader(rows, new Plan(table, layout), sink, TimeOptions.NONE).read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Trial(layout, ballots, sink.flawedShare(), sink.report().badRows());
    }

    /** The refusal: the cause, and each offer that gives ballots, with the first of them. */
    static BadFile explain(Doubt doubt, Sheet upright, TableOptions options, MarkWords words) throws IOException {
        Sheet sheet = upright.sample();
        Set<String> readings = new LinkedHashSet<>();
        Deque<List<String>> offers = new ArrayDeque<>(doubt.offers());
        for (int tried = 0; tried < 4 * MOST_OFFERS && readings.size() < MOST_OFFERS && !offers.isEmpty(); tried++) {
            List<String> flags = offers.remove();
            try {
                TableOptions changed = options.with(flags);
                Plan plan = Plan.of(sheet.turned(changed), changed, words);
                Trial trial = of(plan.table(), plan.layout());
                if (trial.ballots.size() > trial.badRows) {
                    readings.add(typed(flags) + " reads " + plan.layout().description() + ", and the first ballot as "
                            + Report.quote(trial.ballots.get(0)));
                }
            } catch (Doubt next) {
                next.offers().stream()
                        .filter(more -> !flags.contains(more.get(0)))
                        .forEach(more -> offers.add(
                                Stream.concat(flags.stream(), more.stream()).toList()));
            } catch (BadFile | BadLine e) {
                // The flags lead to no reading, so they are not offered.
            }
        }
        return new BadFile(
                Stream.concat(Stream.of(doubt.getMessage()), readings.stream()).collect(Collectors.joining(". ")),
                doubt);
    }

    /** Whether the ballots are rankings beyond chance: flawless, not all alike, and long or many. */
    boolean isConvincing() {
        return flawed == 0
                && ballots.stream().distinct().count() > 1
                && ballots.stream()
                                .mapToInt(ballot -> ballot.split(" > ", -1).length - 1)
                                .sum()
                        >= Math.min(2 * ballots.size(), Math.max(10, ballots.size() / 2));
    }

    /** Whether the ballots are so flawed that the numbers were more likely answers to other questions. */
    boolean isChance() {
        return flawed > (layout.columns().size() > 2 ? 0.5 : 0);
    }

    /** The flags as they are typed in a shell. */
    static String typed(List<String> flags) {
        return flags.stream()
                .map(word -> word.matches("[\\p{L}\\p{N}_.,-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}
