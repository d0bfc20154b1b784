package io.rankstream.formats.internal.ballots;

import java.util.Map;
import java.util.Set;

/**
 * How the marks that a voter made become a ballot.
 *
 * @param onTie what a tie or an overvote does
 * @param onRepeat what an item's second mark does
 * @param mostSkipped the ranks in a row that may be skipped without ending the ballot
 * @param depth the most items kept
 * @param aliases the name under which another spelling is counted
 * @param excluded items that are left out, as if they had withdrawn
 */
public record MarkRules(
        TieRule onTie, Action onRepeat, int mostSkipped, int depth, Map<String, String> aliases, Set<String> excluded) {
    /** A repeat keeps its first place, a skipped rank is passed over, and a tie ends a ballot that is no side-by-side result. */
    public static final MarkRules USUAL = new MarkRules(
            (poll, sideBySide) -> sideBySide ? Action.KEEP : Action.STOP,
            Action.SKIP,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Map.of(),
            Set.of());

    /** What a tie does, which may depend on how its poll is counted. */
    @FunctionalInterface
    public interface TieRule {
        Action in(String poll, boolean sideBySide);
    }

    /** What a doubtful mark does to its ballot. */
    public enum Action {
        /** The ballot ends before it. */
        STOP,
        /** It is passed over. */
        SKIP,
        /** The tie stays on the ballot. An overvote that names no items still ends the ballot. */
        KEEP
    }
}
