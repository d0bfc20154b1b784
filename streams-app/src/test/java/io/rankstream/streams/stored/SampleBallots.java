package io.rankstream.streams.stored;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** The ballots behind the files in {@code stored/v2/counts}. Each file holds the first ballots of an endless series. */
enum SampleBallots {
    /** So few that they are kept as lists. */
    TIES_LISTED(Counts.Kind.STAGES, 4, 5, false),
    /** So many that they are kept as tables. */
    TIES_TABLED(Counts.Kind.STAGES, 3_000, 6, false),
    /** The short ballots are folded into pairs, and the long ones are not. */
    PAIRS(Counts.Kind.PAIRS, 40, 8, false),
    WHOLE(Counts.Kind.WHOLE, 40, 5, false),
    /** Ballots that came with an event's id are kept in a table, and in a sample too. */
    WHOLE_WITH_IDS(Counts.Kind.WHOLE, 40, 5, true),
    /** So many are distinct that only the sample is left. */
    WHOLE_SAMPLED(Counts.Kind.WHOLE, 7_000, 9, true);

    private static final List<String> NAMES = List.of("Ada", "Bo", "Zoë", "東京", "e", "f", "g", "h", "i");

    final Counts.Kind kind;
    final int stored;

    private final int items;
    private final boolean hasIds;

    SampleBallots(Counts.Kind kind, int stored, int items, boolean hasIds) {
        this.kind = kind;
        this.stored = stored;
        this.items = items;
        this.hasIds = hasIds;
    }

    Path file() {
        return Path.of(
                "src/test/resources/stored/v2/counts",
                name().toLowerCase(Locale.ROOT).replace('_', '-') + ".bin");
    }

    byte[] bytes() {
        try {
            return Files.readAllBytes(file());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Java specifies what {@link Random} and {@link Collections#shuffle} do, so the series is the same on every JDK. */
    List<Ballot> first(int count) {
        Random random = new Random(items);
        List<Ballot> ballots = new ArrayList<>();
        while (ballots.size() < count) {
            List<String> order = new ArrayList<>(NAMES.subList(0, items));
            Collections.shuffle(order.subList(random.nextInt(2), items), random);
            List<List<String>> groups = new ArrayList<>();
            for (String item : order.subList(0, 2 + random.nextInt(items - 1))) {
                if (groups.isEmpty() || random.nextInt(4) > 0) {
                    groups.add(new ArrayList<>());
                }
                groups.get(groups.size() - 1).add(item);
            }
            ballots.add(Ballot.ofGroups(groups, 1 + random.nextInt(3)));
        }
        return ballots;
    }

    /** Adds a stretch of the series to the counts. A ballot's id is its place in the series. */
    Counts add(Counts counts, int from, int to) {
        List<Ballot> ballots = first(to);
        for (int i = from; i < to; i++) {
            if (hasIds) {
                counts.accept(ballots.get(i), i);
            } else {
                counts.accept(ballots.get(i));
            }
        }
        return counts;
    }
}
