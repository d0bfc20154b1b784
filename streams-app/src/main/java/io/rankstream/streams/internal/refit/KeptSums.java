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
 * <p>Nothing here is the only copy. A poll's sums are used only if they have heard of every revision since they were
 * read from the stores, so anything else that changes the poll, such as a replaced ballot, has them read again.
 */
public final class KeptSums {
    /** Decoded counts take about this many times the memory of their stored form. */
    private static final int DECODED_SIZE_RATIO = 8;
    /** Smaller counts are not kept, since they are decoded in about a millisecond. */
    static final long FEWEST_BYTES = 64 << 10;

    private final SharedCache cache;

    /** Holds the sums of all a process's tasks, in up to a third of the heap, for as long as their polls keep changing. */
    public static final class SharedCache {
        /** The limit, measured by the sums' stored size. */
        private final long mostBytes =
                Math.min(Runtime.getRuntime().maxMemory() / 3 / DECODED_SIZE_RATIO, Integer.MAX_VALUE);

        private final Cache<Key, PollSums> byPoll = Caffeine.newBuilder()
                .executor(Runnable::run)
                .scheduler(Scheduler.systemScheduler())
                .expireAfterAccess(Duration.ofMinutes(2))
                .maximumWeight(mostBytes)
                .<Key, PollSums>weigher((key, sums) -> sums.bytes)
                .build();
    }

    /** Comparable, so that the map stays fast when senders choose names whose hash codes collide. */
    private record Key(KeptSums owner, String poll) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            return poll.compareTo(other.poll);
        }
    }

    private static final class PollSums {
        final Map<List<Range>, RunningSum> sums = new HashMap<>();
        final Windows windows;
        final long generation;
        long revision;
        int bytes;

        PollSums(Poll poll) {
            windows = poll.state().windows();
            generation = poll.life().generation();
            revision = poll.state().revision();
        }
    }

    KeptSums(SharedCache cache) {
        this.cache = cache;
    }

    void add(Step.Counted counted) {
        PollSums held = cache.byPoll.getIfPresent(new Key(this, counted.poll()));
        if (held == null) {
            return;
        }
        if (++held.revision != counted.revision()) {
            forget(counted.poll());
            return;
        }
        long block = held.windows.hasBlocks() ? held.windows.blockOf(counted.pane()) : 0;
        Predicate<Range> holdsPane = part -> part.first() == (part.level() == Level.PANE ? counted.pane() : block);
        held.sums
                .entrySet()
                .removeIf(sum -> sum.getKey().stream().anyMatch(holdsPane)
                        && !sum.getValue().add(counted));
    }

    /** The poll's sums that are up to date, each under the single panes and blocks that it adds up. */
    Map<List<Range>, RunningSum> of(Poll poll) {
        PollSums held = cache.byPoll.getIfPresent(new Key(this, poll.name()));
        return held != null
                        && held.generation == poll.life().generation()
                        && held.revision == poll.state().revision()
                ? held.sums
                : Map.of();
    }

    /** Replaces the poll's kept sums with as many of the given sums as there is room for, in their order. */
    void keep(Poll poll, Map<List<Range>, RunningSum> sums) {
        PollSums held = new PollSums(poll);
        sums.forEach((parts, sum) -> {
            if (held.bytes + sum.storedBytes() <= cache.mostBytes) {
                held.bytes += (int) sum.storedBytes();
                held.sums.put(parts, sum);
            }
        });
        if (held.bytes < FEWEST_BYTES) {
            forget(poll.name());
        } else {
            held.sums.values().forEach(RunningSum::keep);
            cache.byPoll.put(new Key(this, poll.name()), held);
        }
    }

    void forget(String poll) {
        cache.byPoll.invalidate(new Key(this, poll));
    }

    void forgetAll() {
        cache.byPoll.asMap().keySet().removeIf(key -> key.owner().equals(this));
    }
}
