package io.rankstream.streams.internal.polls;

import io.rankstream.streams.internal.cluster.Predecessor;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.state.RuleRecords;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Gives a new count of the input the definitions, link keys and final results whose commands retention has deleted. A
 * definition is usually a poll's oldest record, and the ballots that outlive it would otherwise be counted without it.
 */
final class Inheritance {
    private Inheritance() {}

    /** Inherits for the polls that {@code isOurs} picks. A later command that has survived acts on them as on any poll. */
    static void take(Predecessor predecessor, Predicate<String> isOurs, Lifecycle lifecycle) {
        Map<String, byte[]> definitions = new HashMap<>();
        Map<String, byte[]> linkKeys = new HashMap<>();
        Map<String, byte[]> closings = new HashMap<>();
        Map<String, byte[]> finals = new HashMap<>();
        Map<Byte, Map<String, byte[]>> byKind = Map.of(
                RuleRecords.DEFINED,
                definitions,
                RuleRecords.LINK_KEY,
                linkKeys,
                RuleRecords.CLOSING,
                closings,
                RuleRecords.FINAL,
                finals);
        predecessor.readRules(record -> {
            String poll = RuleRecords.pollOf(record.key());
            Map<String, byte[]> values = byKind.get(record.key()[0]);
            if (values != null && isOurs.test(poll)) {
                values.compute(poll, (name, old) -> record.value());
            }
        });
        definitions.forEach((poll, bytes) -> {
            RuleRecords.Defined defined = RuleRecords.Defined.of(bytes);
            if (predecessor.hasLost(defined.since())) {
                lifecycle.take(
                        new Command(
                                Command.Kind.DEFINE,
                                poll,
                                defined.id(),
                                defined.time(),
                                defined.since().size(),
                                Command.NEVER,
                                defined.json()),
                        defined.since());
            }
        });
        linkKeys.forEach((poll, bytes) -> {
            RuleRecords.LinkKey key = RuleRecords.LinkKey.of(bytes);
            if (predecessor.hasLost(key.since())) {
                lifecycle.take(Command.of(Command.Kind.LINK, poll, Command.NEVER, key.secret()), key.since());
            }
        });
        closings.forEach((poll, bytes) -> {
            RuleRecords.Closing closing = RuleRecords.Closing.of(bytes);
            if (predecessor.hasLost(closing.cut()) && finals.containsKey(poll)) {
                lifecycle.inheritResult(poll, closing, RuleRecords.finalSnapshotOf(finals.get(poll)));
            }
        });
    }
}
