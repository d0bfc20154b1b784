package io.rankstream.streams.internal.ledger;

import io.rankstream.streams.internal.settings.Identity;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** One poll's ledger in memory, for a file or an export. */
public final class MemoryLedger {
    private final Identity identity;
    private final Map<String, Cast> byLabel = new HashMap<>();

    public MemoryLedger(Identity identity) {
        this.identity = identity;
    }

    public void offer(String label, Cast cast) {
        byLabel.merge(label, cast, (held, next) -> next.replaces(held, identity) ? next : held);
    }

    /** The ballots that count, in no order. A blank ballot has withdrawn its voter's earlier ballot, and is left out. */
    public Stream<Cast> counting() {
        return byLabel.values().stream().filter(cast -> !cast.ballot().isBlank());
    }
}
