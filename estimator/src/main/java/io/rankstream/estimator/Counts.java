package io.rankstream.estimator;

import io.rankstream.estimator.internal.counts.Inversions;
import io.rankstream.estimator.internal.counts.ItemIds;
import io.rankstream.estimator.internal.counts.StageGroups;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.evidence.EvidenceKind;
import io.rankstream.estimator.internal.evidence.EvidenceLayout;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What a model needs to know of a set of ballots, in exact integers that can be merged. Most models need the plain
 * {@link Kind#STAGES}, and {@link Estimator#needs()} says which do not.
 *
 * <p>Ballots are kept as distinct lists with weights while that is smaller, and as stage-wise tables after, so a poll
 * over a fixed set of items takes bounded memory however many ballots it has. No result depends on the form, nor on the
 * order in which ballots were accepted or counts combined.
 *
 * <p>Not thread-safe, though any number of threads may read and fit counts that none is changing.
 */
public final class Counts {
    /** What is kept of each ballot. A later release may add more kinds. */
    public enum Kind {
        /** The stage counts, for the Mallows models and {@link Model#SPEARMAN}. */
        STAGES,
        /** The wins and ties of the pairs that a ballot lists, for {@link Model#BRADLEY_TERRY}. */
        PAIRS,
        /** The stage counts and also whole ballots, for blocs and {@link Model#MULTISTAGE}. */
        WHOLE;

        static Kind of(EvidenceKind kind) {
            return valueOf(kind.name());
        }
    }

    private final Evidence evidence;

    /** Plain counts of no ballots. */
    public Counts() {
        this(new Evidence(EvidenceKind.STAGES));
    }

    /**
     * Counts of no ballots, which keep what some model needs.
     *
     * @param kind what is to be kept of each ballot, as {@link Estimator#needs()} gives it
     */
    public Counts(Kind kind) {
        this(new Evidence(EvidenceKind.valueOf(kind.name())));
    }

    private Counts(Evidence evidence) {
        this.evidence = evidence;
    }

    /**
     * Reads what {@link #toBytes()} wrote, in this release or an earlier one.
     *
     * @param bytes the stored form
     * @return new counts
     * @throws IllegalArgumentException if the bytes have an unknown format version, or do not follow the format
     */
    public static Counts fromBytes(byte[] bytes) {
        return new Counts(EvidenceLayout.read(bytes));
    }

    /**
     * Counts a ballot, unless it is blank.
     *
     * @param ballot the ballot, which counts as often as its weight
     * @return these counts
     * @throws LimitExceededException past {@link Limit#WINDOW_ITEMS} or {@link Limit#TOTAL}; nothing has then changed
     */
    public Counts accept(Ballot ballot) {
        return accept(ballot, OptionalLong.empty());
    }

    /**
     * Counts a ballot in bounded memory, even where whole ballots are kept. Once over 4,096 of the ballots that came this way
     * are distinct, only a sample of 4,096 events is kept whole, and {@link Estimate#sampled()} says so. The sample depends on the
     * events' numbers and weights alone. For any kind but {@link Kind#WHOLE} this is the same as {@link #accept(Ballot)}.
     *
     * @param ballot the ballot, which counts as often as its weight
     * @param event a number that no other event has, such as its position in a log. It must not be derived from the
     *     ballot's items, or the sample would keep or drop all the voters of one opinion together
     * @return these counts
     * @throws LimitExceededException past {@link Limit#WINDOW_ITEMS} or {@link Limit#TOTAL}; nothing has then changed
     */
    public Counts accept(Ballot ballot, long event) {
        return accept(ballot, OptionalLong.of(event));
    }

    /**
     * Adds the ballots of other counts, which stay as they are and share nothing with these.
     *
     * @param other any counts of the same kind, these included
     * @return these counts
     * @throws IllegalArgumentException if they are of another kind
     * @throws LimitExceededException past {@link Limit#WINDOW_ITEMS} or {@link Limit#TOTAL}; nothing has then changed
     */
    public Counts combine(Counts other) {
        if (other.kind() != kind()) {
            throw new IllegalArgumentException("counts of the kind " + other.kind() + " cannot be added to " + kind());
        }
        Evidence source = other.evidence == evidence ? EvidenceLayout.read(toBytes()) : other.evidence;
        evidence.addAll(source, admit(source.items().names(), source.placements()));
        return this;
    }

    /** {@return what is kept of each ballot} */
    public Kind kind() {
        return Kind.of(evidence.kind());
    }

    /** {@return the weight of the groups of tied items, or for {@link Kind#PAIRS} that of the tied pairs} A ballot with two
     * such groups counts twice. */
    public long ties() {
        return evidence.ties();
    }

    /** {@return the total weight, blank ballots left out} */
    public long ballots() {
        return evidence.ballots();
    }

    /** {@return the sum of weight × length over the ballots} */
    public long placements() {
        return evidence.placements();
    }

    /** {@return the number of distinct items} */
    public int itemCount() {
        return evidence.items().size();
    }

    /** {@return the distinct items, in order of name} Each call sorts them anew. */
    public List<String> items() {
        return evidence.items().names().stream().sorted().toList();
    }

    /** {@return the length of the longest ballot, or 0 if there is none} */
    public int longestBallot() {
        return evidence.longest();
    }

    /**
     * {@return the weight of the ballots that put this item first, alone or tied, in constant time} It is 0 for an unknown
     * name, and for {@link Kind#PAIRS}.
     *
     * @param item a name as a {@link Ballot} spells it
     */
    public long firstChoices(String item) {
        return evidence.kind() == EvidenceKind.PAIRS
                ? 0
                : evidence.stages().firstChoices(evidence.items().find(item));
    }

    /**
     * For each pair, at [a][b], the weight of the ballots that list {@code items.get(a)} and list {@code items.get(b)}
     * later or not at all. For {@link Kind#PAIRS} they must list both. A tie is for neither.
     * The diagonal is 0, and an unknown name counts as never listed. A call reads all the counts,
     * so ask for many items at once.
     *
     * @param items names as a {@link Ballot} spells them
     * @return a new square matrix
     * @throws IllegalArgumentException if an item is named twice
     */
    public long[][] headToHead(List<String> items) {
        requireDistinct(items);
        int[] ids = new int[items.size()];
        int known = itemCount();
        int next = 0;
        for (String item : items) {
            int id = evidence.items().find(item);
            ids[next++] = id == ItemIds.UNKNOWN ? known++ : id;
        }
        return evidence.headToHead(ids, known);
    }

    /**
     * {@return S_j and N_j at every stage against a centre} {@link Kind#PAIRS} has one stage, with all the ballots and every
     * comparison that goes against the centre.
     *
     * @param centre every item of these counts, best first, and any others
     * @throws IllegalArgumentException if the centre leaves out an item of these counts, or names one twice
     * @throws LimitExceededException if its further items take the total past {@link Limit#TOTAL}
     */
    public StageTotals against(List<String> centre) {
        requireDistinct(centre);
        checkTotal(placements(), centre.size());
        int[] places = placesIn(centre);
        if (kind() == Kind.PAIRS) {
            long[] upsets = {0};
            evidence.pairs()
                    .forEach((size, better, worse, tied, weight) ->
                            upsets[0] += !tied && places[better] > places[worse] ? weight : 0);
            return new StageTotals(upsets, StageGroups.untied(ballots()));
        }
        StageGroups groups = StageGroups.of(evidence.stages()).among(centre.size());
        return new StageTotals(Inversions.byStage(evidence.stages(), places, centre.size(), groups.stages()), groups);
    }

    /** {@return a compact form that starts with its format version} Equal counts need not have equal bytes. */
    public byte[] toBytes() {
        return EvidenceLayout.write(evidence);
    }

    @Override
    public String toString() {
        return "Counts[ballots=" + ballots() + ", items=" + itemCount() + ", longestBallot=" + longestBallot() + "]";
    }

    Evidence evidence() {
        return evidence;
    }

    /** By id, each item's place in a centre of distinct names, which must have them all. */
    int[] placesIn(List<String> centre) {
        int[] places = evidence.items().placesIn(centre);
        IntStream.range(0, places.length)
                .filter(id -> places[id] == ItemIds.UNKNOWN)
                .mapToObj(evidence.items()::name)
                .min(Comparator.naturalOrder())
                .ifPresent(missing -> {
                    throw new IllegalArgumentException("the centre leaves out \"" + missing + "\"");
                });
        return places;
    }

    /** Refuses a total past {@link Limit#TOTAL}; a negative number of placements is a sum that has overflowed. */
    static void checkTotal(long placements, int items) {
        long total = placements * items;
        Limit.TOTAL.check(total < 0 || Math.multiplyHigh(placements, items) != 0 ? Long.MAX_VALUE : total);
    }

    static void requireDistinct(List<String> items) {
        Set<String> seen = new HashSet<>(2 * items.size());
        for (String item : items) {
            if (!seen.add(item)) {
                throw new IllegalArgumentException("\"" + item + "\" is named twice");
            }
        }
    }

    private Counts accept(Ballot ballot, OptionalLong event) {
        if (!ballot.isBlank()) {
            int[] ids = admit(ballot.items(), ballot.weight() * ballot.items().size());
            evidence.add(ballot.markTies(ids), ballot.weight(), event);
        }
        return this;
    }

    /** The ids of distinct names. New names get theirs only once the limits are known to hold. */
    private int[] admit(List<String> names, long morePlacements) {
        ItemIds items = evidence.items();
        int[] ids = new int[names.size()];
        int itemCount = items.size();
        for (int i = 0; i < ids.length; i++) {
            ids[i] = items.find(names.get(i));
            if (ids[i] == ItemIds.UNKNOWN) {
                itemCount++;
            }
        }
        Limit.WINDOW_ITEMS.check(itemCount);
        checkTotal(placements() + morePlacements, itemCount);
        items.expect(itemCount);
        for (int i = 0; items.size() < itemCount; i++) {
            if (ids[i] == ItemIds.UNKNOWN) {
                ids[i] = items.add(names.get(i));
            }
        }
        return ids;
    }
}
