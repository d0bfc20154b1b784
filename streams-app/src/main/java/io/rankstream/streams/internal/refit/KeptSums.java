package io.rankstream.streams.internal.refit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.rankstream.streams.internal.polls.Poll;
import io.rankstream.streams.internal.tasks.Step;
import io.rankstream.streams.internal.windows.Windows;
import io.rankstream.streams.internal.windows.Windows.Level;
import io.rankstream.streams.internal.windows.Windows.Range;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The decoded counts that one task's busy polls were last fitted from, so that the next refit decodes only new ballots.
 *
 * <p>Nothing here is the only copy. A poll's sums are used only if they have heard of every revision since they were read from
 * the stores, so anything else that changes the poll, such as a replaced ballot, has them read again.
 */
public final class KeptSums {
    /** Decoded counts take about this many times the memory of their stored form. */
    private static final int SWELLING = 8;
    /** Less than this is decoded in about a millisecond. */
    static final long FEWEST_BYTES = 64 << 10;

    private final Shelf shelf;

    /** Where all of a process's tasks keep their sums: up to a third of the heap, and only for polls that are still changing. */
    public static final class Shelf {
        /** Of the sums' stored size. */
        private final long mostBytes = Math.min(Runtime.getRuntime().maxMemory() / 3 / SWELLING, Integer.MAX_VALUE);

        private final Cache<Key, Held> held = Caffeine.newBuilder()
                .executor(Runnable::run)
                .scheduler(Scheduler.systemScheduler())
                .expireAfterAccess(Duration.ofMinutes(2))
                .maximumWeight(mostBytes)
                .<Key, Held>weigher((key, sums) -> sums.bytes)
                .build();
    }

    /** Comparable, so that the map stays fast when senders choose names whose hash codes collide. */
    private record Key(KeptSums owner, String poll) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            return poll.compareTo(other.poll);
        }
    }

    private static final class Held {
        final Map<List<Range>, RunningSum> sums = new HashMap<>();
        final Windows windows;
        final long generation;
        long revision;
        int bytes;

        Held(Poll poll) {
            windows = poll.state().windows();
            generation = poll.life().generation();
            revision = poll.state().revision();
        }
    }

    KeptSums(Shelf shelf) {
        this.shelf = shelf;
    }

    void hear(Step.Counted counted) {
        Held held = shelf.held.getIfPresent(new Key(this, counted.poll()));
        if (held == null) {
            return;
        }
        if (++held.revision != counted.revision()) {
            forget(counted.poll());
            return;
        }
        long block = held.windows.hasBlocks() ? held.windows.blockOf(counted.pane()) : 0;
        Predicate<Range> holdsIt = part -> part.first() == (part.level() == Level.PANE ? counted.pane() : block);
        held.sums
                .entrySet()
                .removeIf(sum -> sum.getKey().stream().anyMatch(holdsIt)
                        && !sum.getValue().hear(counted));
    }

    /** The poll's sums that are up to date, each under the single panes and blocks that it adds up. */
    Map<List<Range>, RunningSum> of(Poll poll) {
        Held held = shelf.held.getIfPresent(new Key(this, poll.name()));
        return held != null
                        && held.generation == poll.life().generation()
                        && held.revision == poll.state().revision()
                ? held.sums
                : Map.of();
    }

    /** Keeps, in place of the poll's earlier sums, as many of these as there is room for, in their order. */
    void keep(Poll poll, Map<List<Range>, RunningSum> sums) {
        Held held = new Held(poll);
        sums.forEach((parts, sum) -> {
            if (held.bytes + sum.storedBytes() <= shelf.mostBytes) {
                held.bytes += (int) sum.storedBytes();
                held.sums.put(parts, sum);
            }
        });
        if (held.bytes < FEWEST_BYTES) {
            forget(poll.name());
        } else {
            held.sums.values().forEach(RunningSum::keep);
            shelf.held.put(new Key(this, poll.name()), held);
        }
    }

    void forget(String poll) {
        shelf.held.invalidate(new Key(this, poll));
    }

    void forgetAll() {
        shelf.held.asMap().keySet().removeIf(key -> key.owner().equals(this));
    }
}
