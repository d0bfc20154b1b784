package io.rankstream.streams.internal.polls;

import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.shuffle.Batch;
import io.rankstream.streams.internal.shuffle.Delivery;
import io.rankstream.streams.internal.state.PieceStore;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Gives each poll its ballots and commands in an order that depends on the input topic alone. A command lies in every
 * partition, and is carried out once all its copies have come. What a partition sends after its copy is held until
 * then, in the {@code held-messages} store.
 *
 * <p>Copies can be missing, if retention has taken some, or lie in different orders, if two applications wrote commands
 * at once. So when every partition stands at some command, the earliest is carried out, and the partitions that did not
 * have it owe a copy, which is dropped if it comes.
 *
 * <pre>
 * 'h' | offset on the shuffle, 8 | the piece's number, 4   → a {@link Delivery}
 * 'o' | time, 8 | id, 8 | kind, 4 | partition, 4           → version, 1 byte | poll
 * </pre>
 */
final class CommandOrder {
    /** How long a command may lack copies before a {@link Command.Kind#PASS} is sent after it to every partition. */
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final StoredFormat OWED = new StoredFormat("copy of a command that is owed", 1);
    private static final int BYTES_PER_TURN = 2 << 20;
    private static final int OVERDUE_PER_TURN = 100;
    private static final int COST_OF_A_MESSAGE = 2_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final PieceStore messages;
    private final int inputPartitions;
    private final Taker taker;
    private final Map<String, Queues> waiting = new HashMap<>();

    /** The polls that have messages whose turn has come. */
    private final Set<String> unfinished = new LinkedHashSet<>();

    /** Takes what is next in a poll's order. */
    interface Taker {
        void take(Batch batch);

        /** {@code cut} has, for each partition, the offset before which its records have been taken. */
        void take(Command command, List<Long> cut);
    }

    /** @param mark null unless the message is a copy of a command that lies in {@code copies} partitions */
    private record Held(long key, Command.@Nullable Mark mark, int copies, long offset) {}

    private record Debt(Command.Mark mark, int partition) {}

    private static final class Queues {
        final Map<Integer, Deque<Held>> byPartition = new TreeMap<>();
        final Set<Debt> debts = new HashSet<>();
        long since;
        boolean passSent;

        Queues(long now) {
            since = now;
        }
    }

    CommandOrder(KeyValueStore<Bytes, byte[]> store, int inputPartitions, Taker taker, long now) {
        this.store = store;
        this.messages = new PieceStore(store);
        this.inputPartitions = inputPartitions;
        this.taker = taker;
        try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
            all.forEachRemaining(entry -> {
                ByteBuffer key = ByteBuffer.wrap(entry.key.get());
                if (key.get() == 'o') {
                    Debt debt = new Debt(new Command.Mark(key.getLong(), key.getLong(), key.getInt()), key.getInt());
                    queues(OWED.reader(entry.value).readString(), now).debts.add(debt);
                } else if (key.getInt(1 + Long.BYTES) == 0) {
                    long offset = key.getLong();
                    index(Delivery.fromBytes(messages.get(key(offset))), offset, now);
                }
            });
        }
        unfinished.addAll(waiting.keySet());
    }

    void offer(Delivery delivery, long shuffleOffset, long now) {
        if (delivery.kind() == Delivery.Kind.BALLOTS && !waiting.containsKey(delivery.poll())) {
            taker.take(delivery.batch());
            return;
        }
        messages.add(key(shuffleOffset), delivery.toBytes());
        index(delivery, shuffleOffset, now);
        release(delivery.poll(), BYTES_PER_TURN, now);
    }

    boolean isWaiting() {
        return !waiting.isEmpty();
    }

    boolean hasUnfinished() {
        return !unfinished.isEmpty();
    }

    /** Gives a transaction's worth of the messages whose turn has come. */
    void goOn(long now) {
        for (int budget = BYTES_PER_TURN; budget > 0 && !unfinished.isEmpty(); ) {
            budget = release(unfinished.iterator().next(), budget, now) - COST_OF_A_MESSAGE;
        }
    }

    /**
     * Names each poll that has waited too long and needs a {@link Command.Kind#PASS}. A poll is named only once for a
     * wait.
     */
    void forEachOverdue(long now, Consumer<String> action) {
        waiting.entrySet().stream()
                .filter(poll -> !poll.getValue().passSent && now - poll.getValue().since >= PATIENCE.toMillis())
                .limit(OVERDUE_PER_TURN)
                .forEach(poll -> {
                    poll.getValue().passSent = true;
                    action.accept(poll.getKey());
                });
    }

    private void index(Delivery delivery, long key, long now) {
        Command command = delivery.kind() == Delivery.Kind.COMMAND ? delivery.command() : null;
        Held held = command == null || command.partitions() == 0
                ? new Held(key, null, 0, 0)
                : new Held(key, command.mark(), Math.min(command.partitions(), inputPartitions), delivery.offset());
        queues(delivery.poll(), now)
                .byPartition
                .computeIfAbsent(delivery.partition(), each -> new ArrayDeque<>())
                .add(held);
    }

    /** Takes the poll's messages whose turn has come, and returns what is left of the budget. */
    private int release(String poll, int budget, long now) {
        Queues queues = queues(poll, now);
        unfinished.remove(poll);
        int left = budget;
        for (int cost = step(poll, queues, now); cost > 0; cost = step(poll, queues, now)) {
            left -= cost;
            if (left <= 0) {
                unfinished.add(poll);
                break;
            }
        }
        if (queues.byPartition.isEmpty() && queues.debts.isEmpty()) {
            waiting.remove(poll);
            unfinished.remove(poll);
        }
        return left;
    }

    /** Takes one message or one command, and gives its cost, or 0 if nothing can be taken. */
    private int step(String poll, Queues queues, long now) {
        Map<Integer, Held> heads = new TreeMap<>();
        queues.byPartition.forEach((partition, queue) -> heads.put(partition, queue.getFirst()));
        Held earliest = heads.values().stream()
                .filter(head -> head.mark() != null)
                .min(Comparator.comparing(Held::mark))
                .orElse(null);
        for (Map.Entry<Integer, Held> head : heads.entrySet()) {
            Command.Mark mark = head.getValue().mark();
            if (mark != null && queues.debts.remove(new Debt(mark, head.getKey()))) {
                store.put(key(new Debt(mark, head.getKey())), null);
                pop(queues, head.getKey());
                return COST_OF_A_MESSAGE;
            }
            // A partition that was added after a command was written has only later records.
            if (mark == null && (earliest == null || head.getKey() < earliest.copies())) {
                Delivery next = pop(queues, head.getKey());
                if (next.kind() == Delivery.Kind.BALLOTS) {
                    taker.take(next.batch());
                } else {
                    taker.take(next.command(), List.of());
                }
                return COST_OF_A_MESSAGE + next.bytes().length;
            }
        }
        if (earliest == null || !IntStream.range(0, earliest.copies()).allMatch(heads::containsKey)) {
            return 0;
        }
        carryOut(poll, queues, earliest, heads);
        queues.since = now;
        return COST_OF_A_MESSAGE;
    }

    private void carryOut(String poll, Queues queues, Held earliest, Map<Integer, Held> heads) {
        Command.Mark mark = Objects.requireNonNull(earliest.mark());
        Command command = Delivery.fromBytes(messages.get(key(earliest.key()))).command();
        List<Long> cut = new ArrayList<>();
        heads.forEach((partition, head) -> {
            if (mark.equals(head.mark())) {
                pop(queues, partition);
            } else if (partition < earliest.copies()) {
                queues.debts.add(new Debt(mark, partition));
                store.put(
                        key(new Debt(mark, partition)),
                        OWED.writer().writeString(poll).toBytes());
            }
            if (partition < earliest.copies()) {
                cut.add(head.offset());
            }
        });
        if (command.kind() == Command.Kind.PASS) {
            // Each partition is past where its owed copies would have been.
            queues.debts.removeIf(debt -> {
                boolean lost = debt.mark().compareTo(mark) < 0
                        && mark.equals(Objects.requireNonNull(heads.getOrDefault(debt.partition(), earliest))
                                .mark());
                if (lost) {
                    store.put(key(debt), null);
                }
                return lost;
            });
            queues.passSent = false;
        }
        taker.take(command, cut);
    }

    private Delivery pop(Queues queues, int partition) {
        Deque<Held> queue = Objects.requireNonNull(queues.byPartition.get(partition));
        Held held = queue.removeFirst();
        if (queue.isEmpty()) {
            queues.byPartition.remove(partition);
        }
        return Delivery.fromBytes(messages.remove(key(held.key())));
    }

    private Queues queues(String poll, long now) {
        return waiting.computeIfAbsent(poll, name -> new Queues(now));
    }

    private static Bytes key(long shuffleOffset) {
        return Bytes.wrap(ByteBuffer.allocate(1 + Long.BYTES)
                .put((byte) 'h')
                .putLong(shuffleOffset)
                .array());
    }

    private static Bytes key(Debt debt) {
        return Bytes.wrap(ByteBuffer.allocate(1 + 2 * Long.BYTES + 2 * Integer.BYTES)
                .put((byte) 'o')
                .putLong(debt.mark().time())
                .putLong(debt.mark().id())
                .putInt(debt.mark().kind())
                .putInt(debt.partition())
                .array());
    }
}
