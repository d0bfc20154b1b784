package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.CountsLayout;
import io.rankstream.estimator.internal.counts.Varints;
import java.util.List;

/**
 * The stored form of evidence. {@link CountsLayout} has the parts that are not drawn here. Stage counts with no ties are
 * written in version 1, so a poll that uses nothing newer is stored as it always was.
 *
 * <pre>
 * version 1 = 1 | names | stages
 * version 2 = 2 | 0 | names | stages
 *           | 2 | 1 | names | sizes | (size | ballots | 1 if folded into pairs, else 0 | lists) × sizes
 *           | 2 | 2 | names | stages | lists, of the ballots with no id | table | sample
 * table     = 0, once it is dropped | 1, then lists
 * sample    = threshold | events | (id | weight | ballot) × events
 * </pre>
 *
 * The threshold, which is a double, and an id are each 64 bits as two numbers, the high half first.
 */
public final class EvidenceLayout {
    private static final int VERSION = 2;

    /** In the order of their stored numbers. */
    private static final List<EvidenceKind> KINDS =
            List.of(EvidenceKind.STAGES, EvidenceKind.PAIRS, EvidenceKind.WHOLE);

    private EvidenceLayout() {}

    public static byte[] write(Evidence evidence) {
        EvidenceKind kind = evidence.kind();
        if (kind == EvidenceKind.STAGES && !evidence.stages().hasTies()) {
            return CountsLayout.writePlain(evidence.stages());
        }
        Varints.Writer out = new Varints.Writer(256);
        out.number(VERSION);
        out.number(KINDS.indexOf(kind));
        CountsLayout.writeNames(evidence.items(), out);
        if (kind == EvidenceKind.PAIRS) {
            evidence.pairs().write(VERSION, out);
        } else {
            CountsLayout.writeStages(evidence.stages(), VERSION, out);
        }
        if (kind == EvidenceKind.WHOLE) {
            evidence.whole().write(VERSION, out);
        }
        return out.toBytes();
    }

    public static Evidence read(byte[] bytes) {
        if (bytes.length > 0 && (bytes[0] < 1 || bytes[0] > VERSION)) {
            throw new IllegalArgumentException("the stored counts have format version " + Byte.toUnsignedInt(bytes[0])
                    + ", and this release reads up to version " + VERSION);
        }
        Varints.Reader in = new Varints.Reader(bytes);
        int version = (int) in.number(1, VERSION);
        EvidenceKind kind = version == CountsLayout.PLAIN ? EvidenceKind.STAGES : KINDS.get(in.upTo(KINDS.size() - 1));
        Evidence evidence = new Evidence(kind);
        CountsLayout.readNames(in, evidence.items());
        if (kind == EvidenceKind.PAIRS) {
            evidence.pairs().read(in, version);
        } else {
            CountsLayout.readStages(in, version, evidence.stages());
        }
        if (kind == EvidenceKind.WHOLE) {
            evidence.whole().read(in, version, evidence.stages());
        }
        in.end();
        return evidence;
    }
}
