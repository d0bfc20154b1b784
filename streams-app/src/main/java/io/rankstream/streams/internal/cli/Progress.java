package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.report.Text;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on standard error for work that turns out to be long. It shows only on a terminal, and leaves no trace. */
final class Progress implements AutoCloseable {
    private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(700);
    private static final int COLUMNS = 79;
    private static final int TASK_COLUMNS = 24;
    private static final String ERASE_LINE = "\r\033[K";

    private final Terminal terminal;
    private final String task;
    private final long total;
    private final long start = System.nanoTime();
    private long done;
    private @Nullable ProgressBar bar;
    private boolean closed;

    /** {@code total} is -1 if it is not known. */
    Progress(Terminal terminal, String task, long total) {
        String safe = Text.safe(task);
        this.terminal = terminal;
        this.task = safe.length() > TASK_COLUMNS ? safe.substring(0, TASK_COLUMNS - 1) + "…" : safe;
        this.total = total;
    }

    /** One more unit is done. */
    void step() {
        stepTo(done + 1);
    }

    void stepTo(long units) {
        if (units == done || !terminal.interactive()) {
            return;
        }
        done = units;
        if (bar != null) {
            bar.stepTo(units);
        } else if (System.nanoTime() - start > QUIET_NANOS) {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .startsFrom(units, Duration.ofNanos(System.nanoTime() - start))
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(200)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
                    .build();
        }
    }

    /** Wraps an action that prints results, so that they and the bar do not share a line. */
    <T> Consumer<T> around(Consumer<T> print) {
        return terminal.interactive() ? value -> aside(() -> print.accept(value)) : print;
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            bar = null;
            erase();
        }
    }

    private synchronized void aside(Runnable print) {
        if (bar != null) {
            draw("");
        }
        print.run();
        terminal.out().flush();
    }

    private synchronized void draw(String line) {
        if (!closed) {
            terminal.err().print(ERASE_LINE + line);
            terminal.err().flush();
        }
    }

    private synchronized void erase() {
        draw("");
        closed = true;
    }
}
