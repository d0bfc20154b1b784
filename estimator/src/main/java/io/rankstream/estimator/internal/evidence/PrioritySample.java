package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.Bounds;
import io.rankstream.estimator.internal.counts.CountsLayout;
import io.rankstream.estimator.internal.counts.Entries;
import io.rankstream.estimator.internal.counts.Varints;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjDoubleConsumer;

/**
 * The events with the highest priority, weight / u, where u in (0, 1] is a hash of the event's id (Duffield, Lund and
 * Thorup, 2007). It does not depend on the order in which events are added or samples merged. The hash is never of a
 * ballot's content, which would keep or drop all the voters of one opinion together.
 */
final class PrioritySample {
    static final int SIZE = 4_096;

    private final PriorityQueue<Kept> kept =
            new PriorityQueue<>(Comparator.comparingDouble(Kept::priority).thenComparingLong(Kept::event));

    /** The highest priority of an event that was dropped. Every event above it is kept. */
    private double threshold;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Kept(double priority, long event, long weight, int[] entries) {}

    void add(int[] entries, long weight, long event) {
        // The top 53 bits, counted from 1. The constant keeps the id 0 from hashing to 0.
        double uniform = ((HashCommon.murmurHash3(event + 0x9E3779B97F4A7C15L) >>> 11) + 1) * 0x1p-53;
        double priority = weight / uniform;
        if (priority > threshold) {
            kept.add(new Kept(priority, event, weight, entries.clone()));
            trim();
        }
    }

    void addAll(PrioritySample other, IntUnaryOperator ids) {
        threshold = Math.max(threshold, other.threshold);
        trim();
        other.kept.forEach(event -> add(Entries.renumber(event.entries(), ids), event.weight(), event.event()));
    }

    /** Takes out the events of a part. The threshold stays, so the rest are still a fair sample, though a smaller one. */
    void removeAll(PrioritySample part) {
        LongSet events = new LongOpenHashSet();
        part.kept.forEach(event -> events.add(event.event()));
        kept.removeIf(event -> events.contains(event.event()));
    }

    /** Gives each event's ballot, with the weight that it stands for. */
    void forEach(ObjDoubleConsumer<int[]> action) {
        kept.forEach(event -> action.accept(event.entries(), Math.max((double) event.weight(), threshold)));
    }

    void write(int version, Varints.Writer out) {
        out.bits(Double.doubleToLongBits(threshold));
        out.number(kept.size());
        for (Kept event : kept) {
            out.bits(event.event());
            out.number(event.weight());
            CountsLayout.writeBallot(event.entries(), 0, event.entries().length, version, out);
        }
    }

    void read(Varints.Reader in, int version, int items) {
        threshold = Double.longBitsToDouble(in.bits());
        in.require(threshold >= 0 && Double.isFinite(threshold), "a number is out of range");
        int[] entries = new int[Math.min(items, Bounds.BALLOT_ITEMS)];
        for (int left = in.upTo(SIZE); left > 0; left--) {
            long event = in.bits();
            long weight = in.number(1, Bounds.TOTAL);
            add(Arrays.copyOf(entries, CountsLayout.readBallot(in, version, items, entries)), weight, event);
        }
    }

    private void trim() {
        while (!kept.isEmpty() && (kept.size() > SIZE || kept.element().priority() <= threshold)) {
            threshold = Math.max(threshold, kept.remove().priority());
        }
    }
}
