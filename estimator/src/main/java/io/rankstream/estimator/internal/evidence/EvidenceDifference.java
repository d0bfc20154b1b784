package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.CountsDifference;
import io.rankstream.estimator.internal.counts.ItemIds;
import java.util.List;

/** Takes some ballots out of the evidence that holds them. */
public final class EvidenceDifference {
    private final ItemIds items = new ItemIds();
    private final List<Evidence> whole;
    private final List<Evidence> part;

    private EvidenceDifference(List<byte[]> whole, List<byte[]> part) {
        this.whole = whole.stream().map(EvidenceLayout::read).toList();
        this.part = part.stream().map(EvidenceLayout::read).toList();
    }

    /**
     * The encoded evidence of the ballots that are in {@code whole} and not in {@code part}. Items that are left on no
     * ballot are gone.
     *
     * @param whole encoded evidence of one kind, which adds up to some ballots
     * @param part the same, for some of those ballots
     * @throws IllegalArgumentException if a count would be negative
     */
    public static byte[] of(List<byte[]> whole, List<byte[]> part) {
        return EvidenceLayout.write(new EvidenceDifference(whole, part).rest());
    }

    private Evidence rest() {
        EvidenceKind kind = whole.isEmpty() ? EvidenceKind.STAGES : whole.get(0).kind();
        if (kind == EvidenceKind.PAIRS) {
            PairCounts pairs = new PairCounts();
            whole.forEach(more -> pairs.addAll(more.pairs(), idsIn(pairs.items(), more), 1));
            part.forEach(less -> pairs.addAll(less.pairs(), idsIn(pairs.items(), less), -1));
            return new Evidence(null, pairs.settled(), null);
        }
        CountStore stages = CountsDifference.of(
                whole.stream().map(Evidence::stages).toList(),
                part.stream().map(Evidence::stages).toList());
        return new Evidence(stages, null, kind == EvidenceKind.WHOLE ? wholeBallots(stages.items()) : null);
    }

    private WholeBallots wholeBallots(ItemIds left) {
        WholeBallots ballots = new WholeBallots();
        whole.forEach(more -> ballots.addAll(more.whole(), idsIn(items, more)));
        part.forEach(less -> ballots.removeAll(less.whole(), idsIn(items, less)));
        return ballots.settled(item -> left.find(items.name(item)));
    }

    private static int[] idsIn(ItemIds items, Evidence evidence) {
        return evidence.items().names().stream().mapToInt(items::findOrAdd).toArray();
    }
}
