package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.streams.internal.events.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** A simulated poll: voters draw from a Mallows model, and every so often its centre shifts. */
final class DemoFeed {
    static final List<String> DISHES = List.of("Ramen", "Tacos", "Pizza", "Curry", "Falafel", "Sushi", "Pho", "Salad");

    private static final int BALLOTS_PER_SECOND = 60;
    private static final int BALLOTS_PER_SHIFT = 25 * BALLOTS_PER_SECOND;
    private static final long SEED = 2019;

    private final String poll;
    private final List<String> centre = new ArrayList<>(DISHES);
    private final Sampler voters = Sampler.closed(centre.size(), StageLaw.geometrics(0.6), SEED);
    private final Random random = new Random(SEED);
    private long cast;

    DemoFeed(String poll) {
        this.poll = poll;
    }

    /** The ballots that are due, this long after the start. */
    List<Event> due(Duration elapsed) {
        List<Event> events = new ArrayList<>();
        // After the machine has slept, the missed hours are not made up.
        long target = elapsed.toMillis() * BALLOTS_PER_SECOND / 1_000;
        cast = Math.max(cast, target - 10 * BALLOTS_PER_SECOND);
        while (cast < target) {
            if (++cast % BALLOTS_PER_SHIFT == 0) {
                // One of the chasing items takes the lead.
                Collections.rotate(centre.subList(0, 3 + random.nextInt(4)), 1);
            }
            events.add(new Event(poll, voters.nextBallot(4 + random.nextInt(5), centre::get), null));
        }
        return events;
    }
}
