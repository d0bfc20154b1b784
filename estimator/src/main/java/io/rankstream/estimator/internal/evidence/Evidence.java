package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.ItemIds;
import io.rankstream.estimator.internal.counts.Precedence;
import io.rankstream.estimator.internal.counts.StageGroups;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** All that is kept of some ballots, over one numbering of their items. The caller keeps within the limits. */
public final class Evidence {
    private final @Nullable CountStore stages;
    private final @Nullable PairCounts pairs;
    private final @Nullable WholeBallots whole;

    public Evidence(EvidenceKind kind) {
        this(
                kind == EvidenceKind.PAIRS ? null : new CountStore(),
                kind == EvidenceKind.PAIRS ? new PairCounts() : null,
                kind == EvidenceKind.WHOLE ? new WholeBallots() : null);
    }

    Evidence(@Nullable CountStore stages, @Nullable PairCounts pairs, @Nullable WholeBallots whole) {
        this.stages = stages;
        this.pairs = pairs;
        this.whole = whole;
    }

    public EvidenceKind kind() {
        if (pairs != null) {
            return EvidenceKind.PAIRS;
        }
        return whole == null ? EvidenceKind.STAGES : EvidenceKind.WHOLE;
    }

    /** Like {@link #pairs} and {@link #whole}, this throws {@link IllegalArgumentException} if this kind does not keep the part. */
    public CountStore stages() {
        return require(stages, "the stage counts");
    }

    public PairCounts pairs() {
        return require(pairs, "the pair counts");
    }

    public WholeBallots whole() {
        return require(whole, "whole ballots");
    }

    public ItemIds items() {
        return pairs == null ? stages().items() : pairs.items();
    }

    public long ballots() {
        return pairs == null ? stages().ballots() : pairs.ballots();
    }

    public long placements() {
        return pairs == null ? stages().placements() : pairs.placements();
    }

    public int longest() {
        return pairs == null ? stages().longest() : pairs.longest();
    }

    /** The weight of the groups of tied items, or among pair counts that of the tied pairs. */
    public long ties() {
        long[] sum = {0};
        if (pairs != null) {
            pairs.forEach((size, better, worse, tied, weight) -> sum[0] += tied ? weight : 0);
        } else if (stages().hasTies()) {
            StageGroups.of(stages()).ties().forEach((stage, size, weight) -> sum[0] += weight);
        }
        return sum[0];
    }

    /** At [a][b], the weight that prefers {@code ids[a]} to {@code ids[b]}. Every id is below {@code bound}. */
    public long[][] headToHead(int[] ids, int bound) {
        if (pairs != null) {
            return pairs.headToHead(ids, bound);
        }

        return new Precedence(stages(), bound).preferences(ids, stages().everyStage());
    }

    /** Counts a ballot of one or more {@link Entries}. A ballot with an event's id is kept whole only if it is sampled. */
    public void add(int[] entries, long weight, OptionalLong event) {
        if (pairs != null) {
            pairs.add(entries, weight);
            return;
        }
        stages().add(entries, entries.length, weight);
        if (whole != null) {
            whole.add(entries, weight, event);
        }
    }

    /** Counts the ballots of other evidence of this kind, whose item i is {@code ids[i]} here. */
    public void addAll(Evidence other, int[] ids) {
        if (pairs != null) {
            pairs.addAll(other.pairs(), ids, 1);
            return;
        }
        stages().addAll(other.stages(), ids);
        if (whole != null) {
            whole.addAll(other.whole(), ids);
        }
    }

    private <T> T require(@Nullable T part, String what) {
        if (part == null) {
            throw new IllegalArgumentException("this needs " + what + ", which counts of the kind " + kind()
                    + " do not keep; make them with new Counts(estimator.needs())");
        }
        return part;
    }
}
