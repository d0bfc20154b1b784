package io.rankstream.streams.internal.tasks;

import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * A wall-clock timer that runs only while there is work for it. Each tick makes Streams commit, even when it is idle, and
 * halves the number of records that it takes at a time.
 */
public final class Ticker {
    private final ProcessingContext context;
    private final Activity activity;
    private final Duration interval;
    private final Punctuator action;
    private @Nullable Cancellable scheduled;

    public Ticker(ProcessingContext context, Activity activity, Duration interval, Punctuator action) {
        this.context = context;
        this.activity = activity;
        this.interval = interval;
        this.action = action;
    }

    public void runIf(boolean wanted) {
        if (wanted && scheduled == null) {
            scheduled = context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, action);
            activity.tickersRunning(1);
        } else if (!wanted && scheduled != null) {
            scheduled.cancel();
            scheduled = null;
            activity.tickersRunning(-1);
        }
    }
}
