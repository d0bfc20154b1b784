package io.rankstream.streams.internal.polls;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Omitted;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.settings.Values;
import io.rankstream.streams.internal.shuffle.Batch;
import io.rankstream.streams.internal.text.Nearest;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one poll is counted and fitted by: its definition, over the settings. Immutable. */
public final class Rules {
    private final Definition definition;
    private final Settings settings;
    private final Counting counting;

    /** The items that a ballot may list, or none if it may list any. */
    private final Set<String> allowed;

    private Rules(Definition definition, Settings settings, Counting counting) {
        this.counting = counting;
        this.definition = definition;
        this.settings = settings;
        this.allowed = definition.isStrict() ? new LinkedHashSet<>(settings.get(Setting.ITEMS)) : Set.of();
    }

    /** The rules of a new definition. Throws {@link UserException} if the definition does not go with the settings. */
    public static Rules of(Settings base, Definition definition) {
        Settings settings = changed(base, definition.settings());
        Rules rules = new Rules(definition, settings, Counting.of(settings));
        if (definition.isStrict() && rules.allowed.isEmpty()) {
            throw new UserException("strict needs items, which are the names that a ballot may list");
        }
        return rules;
    }

    /** The rules of a poll that has begun with this counting, which the poll keeps whatever the settings now say. */
    public static Rules kept(Settings base, Definition definition, Counting counting) {
        Map<String, String> changes = new HashMap<>(definition.settings());
        changes.put(Setting.IDENTITY.key(), counting.identity().id());
        // The settings may since have made omitted items unseen, which a definition's blocs cannot go with.
        boolean inheritsUnseen = base.omitted() == Omitted.UNSEEN && counting.kind() != Counts.Kind.PAIRS;
        Settings wanted = changed(inheritsUnseen ? counting.servable(base) : base, changes);
        return new Rules(definition, counting.servable(wanted), counting);
    }

    private static Settings changed(Settings base, Map<String, String> changes) {
        try {
            return base.with(changes);
        } catch (UserException e) {
            throw new UserException(Definition.inFieldWords(String.valueOf(e.getMessage())), e);
        }
    }

    public Definition definition() {
        return definition;
    }

    public Settings settings() {
        return settings;
    }

    public Counting counting() {
        return counting;
    }

    public Identity identity() {
        return counting.identity();
    }

    /** Whether a record of this time came too late for the definition's {@code closesAt}. */
    public boolean isClosedAt(long sentAt) {
        return sentAt >= definition.closesAt();
    }

    /** Gives the label that a ballot counts under, if any. Throws {@link BadEventException} if it is refused. */
    public @Nullable String check(Ballot ballot, Labels labels) {
        return check(ballot, labels, true);
    }

    /** Checks a ballot, and may {@code suggest} the item nearest to a wrong name. That takes a pass over all the items. */
    public @Nullable String check(Ballot ballot, Labels labels, boolean suggest) {
        if (!allowed.isEmpty()) {
            for (String item : ballot.items()) {
                if (!allowed.contains(item)) {
                    throw new BadEventException(
                            Reason.INVALID,
                            BadEventException.quote(item) + " is not one of the poll's items"
                                    + (suggest
                                            ? "; did you mean " + BadEventException.quote(Nearest.to(item, allowed))
                                                    + "?"
                                            : ""));
                }
            }
        }
        return labels.required(identity());
    }

    /** Why the ballots that were counted by these rules cannot serve the next rules, if they cannot. */
    public Optional<String> conflictWith(Rules next) {
        if (identity() != next.identity()) {
            return Optional.of("the poll has ballots, so its identity must stay '"
                    + identity().id() + "'");
        }
        if (!counting.serves(next.counting.kind())) {
            return Optional.of(
                    next.settings.omitted() == settings.omitted()
                            ? "the poll has ballots that were not kept whole, so it cannot have blocs or the model multistage"
                            : "the poll has ballots, so its omitted items must stay '"
                                    + settings.omitted().id() + "'");
        }
        return settings.windows().equals(next.settings.windows())
                ? Optional.empty()
                : Optional.of("the poll has ballots, so its windowSize must stay '"
                        + settings.get(Setting.WINDOW_SIZE).map(Values::format).orElse("all") + "'");
    }

    /** Whether {@link #check} would pass every ballot of a batch, and none of them could replace another. */
    boolean takesWhole(Batch batch) {
        return identity() == Identity.NONE
                && !batch.hasBlanks()
                && !isClosedAt(batch.lastSent())
                && (allowed.isEmpty() || allowed.containsAll(batch.names()));
    }
}
