package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.report.Text;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A bar on standard error for work that turns out to be long. It shows only on a terminal, and leaves no trace. */
final class Progress implements AutoCloseable {
    private static final long QUIET_MILLIS = 700;
    private static final long REDRAW_MILLIS = 200;
    private static final int BAR_COLUMNS = 20;
    private static final int TASK_COLUMNS = 22;
    private static final String ERASE_LINE = "\r\033[K";

    private final Terminal terminal;
    private final String task;
    private final long total;
    private final long start = System.nanoTime();
    private final AtomicLong done = new AtomicLong();
    private final @Nullable Timer timer;
    private boolean drawn;
    private boolean closed;

    /** {@code total} is -1 if it is not known. */
    Progress(Terminal terminal, String task, long total) {
        String safe = Text.safe(task);
        this.terminal = terminal;
        this.task = safe.length() > TASK_COLUMNS ? "…" + safe.substring(safe.length() - TASK_COLUMNS + 1) : safe;
        this.total = total;
        this.timer = terminal.showsProgress() ? new Timer("progress", true) : null;
        if (timer != null) {
            timer.schedule(new Redraw(), QUIET_MILLIS, REDRAW_MILLIS);
        }
    }

    /** One more unit is done. */
    void step() {
        done.incrementAndGet();
    }

    void stepTo(long units) {
        done.lazySet(units);
    }

    /** Wraps an action that prints results, so that they and the bar do not share a line. */
    <T> Consumer<T> around(Consumer<T> print) {
        return timer == null ? print : value -> aside(() -> print.accept(value));
    }

    @Override
    public synchronized void close() {
        closed = true;
        erase();
        if (timer != null) {
            timer.cancel();
        }
    }

    private synchronized void aside(Runnable print) {
        erase();
        print.run();
        terminal.out().flush();
    }

    private synchronized void draw() {
        if (!closed) {
            long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
            terminal.err()
                    .append(ERASE_LINE + task + "  " + amount() + "  " + seconds + " s")
                    .flush();
            drawn = true;
        }
    }

    private String amount() {
        if (total <= 0) {
            return Text.number(done.get());
        }
        double share = Math.min(1, (double) done.get() / total);
        int filled = (int) (share * BAR_COLUMNS);
        return "█".repeat(filled) + "░".repeat(BAR_COLUMNS - filled) + " " + (int) (100 * share) + "%";
    }

    private void erase() {
        if (drawn) {
            terminal.err().append(ERASE_LINE).flush();
            drawn = false;
        }
    }

    private final class Redraw extends TimerTask {
        @Override
        public void run() {
            draw();
        }
    }
}
