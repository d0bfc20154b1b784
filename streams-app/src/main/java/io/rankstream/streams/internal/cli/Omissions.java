package io.rankstream.streams.internal.cli;

import io.rankstream.formats.internal.ballots.FileBallot;
import io.rankstream.formats.internal.ballots.MarkRules.Action;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Omitted;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How each poll in a user's files takes the items that a ballot leaves out, and so whether its ties are kept. The user's word
 * holds for every poll. Without it, omitted items are unseen in the polls whose files hold side-by-side results.
 */
final class Omissions {
    static final String IMPLIED =
            "Side-by-side results imply --omitted unseen: a ballot says nothing of the items that it leaves out.";

    private final Set<String> sideBySide = new LinkedHashSet<>();
    private final Set<String> ranked = new HashSet<>();
    private final Set<String> cutAtTies = new HashSet<>();
    private Set<String> definedAsUnseen = Set.of();
    private @Nullable Omitted given;

    /** Takes the value of {@code --omitted}, which is null if the flag is not given. */
    void give(@Nullable Omitted flag) {
        given = flag;
    }

    /** Takes what the settings say, unless the flag has been given. */
    void follow(Settings settings) {
        if (given == null && (settings.isSet(Setting.OMITTED) || settings.isSet(Setting.MODEL))) {
            given = settings.omitted();
        }
    }

    /** Refuses a poll that has both kinds of ballot, since either way of counting would be wrong for some of them. */
    void see(FileBallot ballot) {
        String poll = ballot.poll();
        if (given == null
                && (ballot.sideBySide() ? sideBySide : ranked).add(poll)
                && sideBySide.contains(poll)
                && ranked.contains(poll)) {
            throw new UserException("the poll '" + poll + "' has both side-by-side results and rankings;"
                    + " say how the items that a ballot leaves out count, with --omitted unseen or --omitted below");
        }
    }

    /** The polls whose files imply that omitted items are unseen. The set is a view, which grows as the files are read. */
    Set<String> impliedUnseen() {
        return Collections.unmodifiableSet(sideBySide);
    }

    /** Whether the files imply that omitted items are unseen in every poll. */
    boolean impliesUnseenInAll() {
        return !sideBySide.isEmpty() && ranked.isEmpty();
    }

    /** Keeps ties from now on in the polls that pass a test. Returns whether a ballot of such a poll was cut at a tie. */
    boolean keepTiesIn(Predicate<String> polls) {
        definedAsUnseen = cutAtTies.stream().filter(polls).collect(Collectors.toSet());
        return !definedAsUnseen.isEmpty();
    }

    /** What a tie does where {@code --on-tie} is not given. */
    Action onTie(String poll, boolean isSideBySide) {
        boolean unseen = given == null ? isSideBySide : given == Omitted.UNSEEN;
        if (unseen || definedAsUnseen.contains(poll)) {
            return Action.KEEP;
        }
        cutAtTies.add(poll);
        return Action.STOP;
    }
}
