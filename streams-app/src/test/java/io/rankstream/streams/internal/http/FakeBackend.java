package io.rankstream.streams.internal.http;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.desk.PollException;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.Voting;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.service.EventProducer;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.tasks.Activity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Keeps events in a list, in place of Kafka. */
final class FakeBackend implements Backend {
    final List<Event> stored = Collections.synchronizedList(new ArrayList<>());
    final Activity activity = new Activity();
    volatile CompletableFuture<Void> acknowledgement = CompletableFuture.completedFuture(null);
    volatile Optional<String> notReady = Optional.empty();
    volatile boolean started = true;
    volatile long lag;
    volatile long roomBeforeClosing = Long.MAX_VALUE;
    final Map<String, Definition> definitions = new ConcurrentHashMap<>();
    final List<String> changes = new CopyOnWriteArrayList<>();

    final Set<String> closed = ConcurrentHashMap.newKeySet();
    volatile Consumer<String> onClose = poll -> {};
    volatile BiConsumer<String, Optional<RuleRecords.Defined>> onDefine = (poll, defined) -> {};
    private final Map<String, Signer> signers = new ConcurrentHashMap<>();

    @Override
    public boolean hasStarted() {
        return started;
    }

    @Override
    public Posting post(String poll) {
        if (closed.contains(poll)) {
            throw new PollException(PollException.Kind.CLOSED, "the poll has closed");
        }
        Rules rules = rules(poll);
        return new Posting() {
            @Override
            public void check(Event event) {
                EventProducer.check(event);
                rules.check(event.ballot(), event.labels());
            }

            @Override
            public long store(List<Event> events) {
                stored.addAll(events);
                acknowledgement.join();
                return Math.min(events.size(), roomBeforeClosing);
            }
        };
    }

    @Override
    public Optional<Definition> definition(String poll) {
        return Optional.ofNullable(definitions.get(poll));
    }

    @Override
    public void define(String poll, Definition definition) {
        Rules.of(Settings.of(Map.of()), definition);
        definitions.put(poll, definition);
        onDefine.accept(poll, Optional.of(new RuleRecords.Defined(1, Counting.PLAIN, 0, List.of(), definition.json())));
    }

    @Override
    public void closePoll(String poll) {
        changes.add("close " + poll);
        onClose.accept(poll);
    }

    @Override
    public void delete(String poll) {
        changes.add("delete " + poll);
        signers.remove(poll);
        definitions.remove(poll);
        onDefine.accept(poll, Optional.empty());
    }

    @Override
    public Signer openLinks(String poll) {
        return signers.computeIfAbsent(poll, name -> new Signer(Signer.randomText()));
    }

    @Override
    public Optional<Voting> knownVoting(String poll) {
        return Optional.ofNullable(signers.get(poll))
                .map(signer -> new Voting(rules(poll), signer, closed.contains(poll)));
    }

    @Override
    public void catchUp(String poll) {}

    @Override
    public Export export(ModelSnapshot newest) {
        return new Export(stored.stream().map(Event::ballot).toList(), true);
    }

    @Override
    public Optional<String> notReady() {
        return notReady;
    }

    @Override
    public Activity activity() {
        return activity;
    }

    @Override
    public long lag() {
        return lag;
    }

    private Rules rules(String poll) {
        return Rules.of(Settings.of(Map.of()), definitions.getOrDefault(poll, Definition.NONE));
    }
}
