package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.events.Reason;
import java.time.Duration;

/** Lets tests in other packages stand in for the topology. */
public final class Activities {
    private Activities() {}

    /** Records one ballot, one dead letter and one refit. */
    public static void record(Activity activity, long weight, Reason reason, Duration refit) {
        activity.counted(1, weight);
        activity.refused(reason);
        activity.refitted(refit);
    }
}
