package io.rankstream.streams.internal.polls;

import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.state.RuleRecords;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** When each poll must next be looked at, for its {@code closesAt} or its {@code ttl}. It is rebuilt from the states. */
final class Deadlines {
    private final Map<String, Long> byPoll = new HashMap<>();
    private final NavigableSet<Map.Entry<String, Long>> inOrder =
            new TreeSet<>(Map.Entry.<String, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()));

    private final RuleRecords records;
    private final long startedAt;

    Deadlines(RuleRecords records, long startedAt) {
        this.records = records;
        this.startedAt = startedAt;
    }

    /** An earlier time stays, since a poll that is looked at too soon is simply scheduled again. */
    void schedule(Poll poll) {
        noLaterThan(poll.name(), Math.min(closesAt(poll), expiresAt(poll)));
    }

    /** When the poll must be closed, or {@link Command#NEVER} if it has no such time or its closing has begun. */
    long closesAt(Poll poll) {
        long time = poll.rules().definition().closesAt();
        return time == Command.NEVER || records.closing(poll.name()).isPresent() ? Command.NEVER : time;
    }

    long expiresAt(Poll poll) {
        return poll.rules()
                .settings()
                .get(Setting.POLL_TTL)
                .filter(ttl -> heardAt(poll) != Command.NEVER)
                .map(ttl -> heardAt(poll) + ttl.toMillis())
                .orElse(Command.NEVER);
    }

    /** A poll that an earlier release stored has no such time, and its wait begins when this task did. */
    long heardAt(Poll poll) {
        return poll.life().heardAt() == 0 ? startedAt : poll.life().heardAt();
    }

    private void noLaterThan(String poll, long time) {
        if (time < byPoll.getOrDefault(poll, Command.NEVER)) {
            remove(poll);
            byPoll.put(poll, time);
            inOrder.add(Map.entry(poll, time));
        }
    }

    void remove(String poll) {
        Long time = byPoll.remove(poll);
        if (time != null) {
            inOrder.remove(Map.entry(poll, time));
        }
    }

    boolean isEmpty() {
        return byPoll.isEmpty();
    }

    boolean hasDue(long now) {
        return !isEmpty() && inOrder.first().getValue() <= now;
    }

    String takeFirst() {
        String poll = inOrder.first().getKey();
        remove(poll);
        return poll;
    }
}
