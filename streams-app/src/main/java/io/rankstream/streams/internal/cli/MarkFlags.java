package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.formats.internal.ballots.MarkRules;
import io.rankstream.formats.internal.ballots.MarkRules.Action;
import io.rankstream.formats.internal.ballots.MarkRules.TieRule;
import io.rankstream.formats.internal.source.Unicode;
import io.rankstream.streams.internal.faults.UserException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@link InputOptions} that say how marks become ballots. */
final class MarkFlags {
    @Option(
            names = "--on-tie",
            paramLabel = "stop|skip|keep",
            description =
                    "A tie ends the ballot, is passed over, or is kept. Default: stop, or keep where omitted items are unseen.")
    private @Nullable Action onTie;

    @Option(
            names = "--on-repeat",
            paramLabel = "skip|stop",
            description = "An item's second mark is passed over (default), or ends the ballot.")
    private Action onRepeat = MarkRules.USUAL.onRepeat();

    @Option(
            names = "--max-skipped",
            paramLabel = "N",
            description = "More than N skipped ranks in a row end the ballot. Default: no limit.")
    private int mostSkipped = MarkRules.USUAL.mostSkipped();

    @Option(names = "--keep-top", paramLabel = "N", description = "Keeps the first N items of each ballot.")
    private int depth = MarkRules.USUAL.depth();

    @Option(names = "--alias", paramLabel = "FROM=TO", description = "Counts one spelling as another. Repeatable.")
    private List<String> aliases = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "ITEM", description = "Leaves an item out, as if withdrawn. Repeatable.")
    private List<String> excluded = new ArrayList<>();

    @Option(
            names = "--skip-words",
            paramLabel = "A,B",
            description = "The words for a skipped rank, in place of undervote, skipped, n/a and the like.")
    private @Nullable String skipWords;

    @Option(names = "--overvote-words", paramLabel = "A,B", description = "The words to use in place of overvote.")
    private @Nullable String overvoteWords;

    /** {@code usual} decides on ties unless the flag does. */
    MarkRules rules(TieRule usual) {
        if (onRepeat == Action.KEEP) {
            throw new UserException("--on-repeat takes skip or stop");
        }
        Action tie = onTie;
        if (mostSkipped < 0 || depth < 1) {
            throw new UserException(depth < 1 ? "--keep-top must be 1 or more" : "--max-skipped must be 0 or more");
        }
        return new MarkRules(
                tie == null ? usual : (poll, sideBySide) -> tie,
                onRepeat,
                mostSkipped,
                depth,
                aliases(),
                excluded.stream().map(name -> name("--exclude", name)).collect(Collectors.toSet()));
    }

    @Nullable
    List<String> skipWords() {
        return words(skipWords);
    }

    @Nullable
    List<String> overvoteWords() {
        return words(overvoteWords);
    }

    private Map<String, String> aliases() {
        Map<String, String> names = new HashMap<>();
        for (String alias : aliases) {
            // Addresses hold = themselves, so a spaced one comes first.
            String[] sides = alias.split(alias.contains(" = ") ? " = " : "=", -1);
            if (sides.length != 2) {
                throw new UserException("--alias takes FROM=TO, or 'FROM = TO' if a name holds =, not '" + alias + "'");
            }
            String to = name("--alias", sides[1]);
            String earlier = names.put(name("--alias", sides[0]), to);
            if (earlier != null && !earlier.equals(to)) {
                throw new UserException("--alias gives '" + sides[0] + "' two names");
            }
        }
        for (String to : names.values()) {
            if (!names.getOrDefault(to, to).equals(to)) {
                throw new UserException("--alias renames '" + to + "' in its turn; give each spelling its final name");
            }
        }
        return names;
    }

    private static String name(String flag, String given) {
        String name;
        try {
            name = Names.item(Unicode.composed(given));
        } catch (IllegalArgumentException e) {
            throw new UserException(flag + ": " + e.getMessage(), e);
        }
        if (name.isEmpty()) {
            throw new UserException(flag + " has an empty name");
        }
        return name;
    }

    private static @Nullable List<String> words(@Nullable String list) {
        return list == null ? null : List.of(list.split(",", -1));
    }
}
