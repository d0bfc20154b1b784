package io.rankstream.streams.internal.polls;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.Recipe;
import io.rankstream.streams.internal.state.Life;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.PollStates;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.windows.Windows;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** Opens a task's polls: each one's state, with the rules that it is under. */
public final class PollStore {
    private static final int CACHED_DEFINITION_BYTES = 16 << 20;
    private static final int BULK_OF_RULES = 4_000;

    private final Settings settings;
    private final Optional<CheckedTopics> topics;
    private final PollStates states;
    private final RuleRecords records;
    private final Map<Counting, Prepared> undefined = new HashMap<>();
    private final Cache<Key, Prepared> defined = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(CACHED_DEFINITION_BYTES)
            .<Key, Prepared>weigher((key, prepared) ->
                    BULK_OF_RULES + prepared.rules().definition().json().length())
            .build();

    /** Whoever writes a command chooses its id, so the id alone must not decide whose rules a poll gets. */
    private record Key(String poll, long definition, Counting counting, Windows windows) {}

    private record Prepared(Rules rules, long recipe) {}

    public PollStore(ProcessingContext context, Settings settings, Optional<CheckedTopics> topics) {
        this.settings = settings;
        this.topics = topics;
        this.states = new PollStates(context.getStateStore(StoreNames.POLL_STATES));
        this.records = new RuleRecords(context.getStateStore(StoreNames.POLL_RULES));
    }

    public RuleRecords records() {
        return records;
    }

    public Optional<Poll> find(String name) {
        return Optional.ofNullable(states.get(name)).map(state -> open(name, state));
    }

    public void put(Poll poll) {
        states.put(poll.name(), poll.state());
    }

    /** Opens every poll, and so throws if any was stored with windows that the settings cannot serve. */
    public void forEach(Consumer<Poll> action) {
        states.forEach((name, state) -> action.accept(open(name, state)));
    }

    /** Opens a poll. A new poll has an empty state, and is under the settings. */
    Poll findOrBegin(String name) {
        return find(name).orElseGet(() -> {
            Prepared prepared = undefined(Counting.of(settings));
            return new Poll(
                    name,
                    new PollState(settings.windows(), prepared.rules().counting(), prepared.recipe()),
                    prepared.rules());
        });
    }

    boolean isEmpty() {
        return states.isEmpty();
    }

    void remove(String name) {
        states.remove(name);
        records.removeAll(name);
    }

    /** A poll whose snapshots were made by another recipe is opened with its windows marked for a refit. */
    private Poll open(String name, PollState state) {
        Life life = state.life();
        Prepared prepared = life.definition() == Life.UNDEFINED
                ? undefined(life.counting())
                : defined.get(
                        new Key(name, life.definition(), life.counting(), state.windows()),
                        key -> prepare(Definition.parse(records.defined(name).json()), life.counting()));
        PollStates.checkWindows(state.windows(), prepared.rules().settings().windows());
        state.adoptRecipe(prepared.recipe());
        return new Poll(name, state, prepared.rules());
    }

    private Prepared undefined(Counting counting) {
        return undefined.computeIfAbsent(counting, kept -> prepare(Definition.NONE, kept));
    }

    private Prepared prepare(Definition definition, Counting counting) {
        Rules rules = Rules.kept(settings, definition, counting);
        return new Prepared(rules, Recipe.of(rules.settings(), definition.title(), topics));
    }
}
