package io.rankstream.streams.internal.tasks;

import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.cluster.ReadingWatch;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.state.StoreNames;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How far a task has read its partition, stored in the transaction that holds the work. Kafka forgets a group's offsets
 * after a while, lets operators move them, and passes over deleted records in silence. With a position of its own, a
 * task counts no record twice, and knows if it has missed some.
 *
 * <pre>
 * key:   the topic's id, as two numbers
 * value: version, 1 byte | the next offset
 * </pre>
 */
public final class ReadPosition {
    private static final Logger LOG = LoggerFactory.getLogger(ReadPosition.class);
    private static final StoredFormat FORMAT = new StoredFormat("position of a task", 1);
    private static final long UNKNOWN = -1;

    private final KeyValueStore<Bytes, byte[]> store;
    private final TopicPartition partition;
    private final boolean isInput;
    private final Activity activity;
    private final @Nullable CheckedTopics topics;
    private final Bytes key;
    private final boolean wasKnown;
    private final Ticker firstSave;
    private ReadingWatch.@Nullable Attempt attempt;
    private long next;

    /** Whether the group's offset is behind, so that records which were counted come again. */
    private boolean replaying;

    /** The first offset that did not come, since the last save. It may have been no more than a transaction's marker. */
    private long gap = UNKNOWN;

    /** Opens the task's position in the input topic or in the shuffle, depending on which store is named. */
    public ReadPosition(
            ProcessingContext context,
            String storeName,
            String topic,
            Optional<CheckedTopics> checked,
            Activity activity) {
        this.store = context.getStateStore(storeName);
        this.partition = new TopicPartition(topic, context.taskId().partition());
        this.isInput = storeName.equals(StoreNames.INPUT_POSITION);
        this.activity = activity;
        this.topics = checked.orElse(null);
        Uuid id = topics == null ? Uuid.ZERO_UUID : topics.idOf(topic);
        key = Bytes.wrap(new ByteWriter()
                .writeLong(id.getMostSignificantBits())
                .writeLong(id.getLeastSignificantBits())
                .toBytes());
        byte[] bytes = store.get(key);
        long stored = bytes == null ? UNKNOWN : FORMAT.reader(bytes).readLong();
        long committed = topics == null ? UNKNOWN : topics.offsets().committed(partition);
        next = Math.max(stored, committed);
        wasKnown = next != UNKNOWN;
        replaying = committed < stored;
        firstSave = new Ticker(context, activity, Duration.ofMillis(100), now -> save());
        if (topics != null) {
            // Each transaction on the shuffle ends in a marker, which is not worth a look.
            if (stored != UNKNOWN && committed > stored + (isInput ? 0 : 1)) {
                noteLoss(topics.reading().skipped(partition, stored, committed));
            }
            begin(topics, committed != UNKNOWN);
            // A partition that stays empty needs a position too, or what it lost during a standstill could not be told.
            firstSave.runIf(next > stored);
        }
    }

    /** Whether the store or the group knew where to go on from. */
    public boolean wasKnown() {
        return wasKnown;
    }

    /** Moves past a record, and says whether it is yet to be counted. */
    public boolean advance(long offset) {
        if (offset < next) {
            if (!replaying) {
                throw wentBack(offset);
            }
            return false;
        }
        if (offset > next && gap == UNKNOWN && isInput) {
            gap = next;
        }
        replaying = false;
        next = offset + 1;
        return true;
    }

    /** Must be called before each commit that follows an {@link #advance}. */
    public void save() {
        firstSave.runIf(false);
        if (topics != null && gap != UNKNOWN) {
            noteLoss(topics.reading().lost(partition, gap));
        }
        gap = UNKNOWN;
        store.put(key, FORMAT.writer().writeLong(next).toBytes());
        if (attempt != null) {
            attempt.reach(next);
        }
    }

    public void close() {
        firstSave.runIf(false);
        if (attempt != null) {
            attempt.reach(next);
            attempt.close();
        }
    }

    private void begin(CheckedTopics checked, boolean hasOffset) {
        if (!wasKnown) {
            next = checked.offsets().start(partition);
            if (next > 0 && isInput) {
                LOG.warn(
                        "The topic '{}', partition {}, begins at offset {}. Earlier records are deleted, and are not in the counts",
                        partition.topic(),
                        partition.partition(),
                        next);
            }
        } else {
            checked.offsets().endBefore(partition, next).ifPresent(end -> {
                throw wentBack(end);
            });
            // The shuffle is purged up to the group's offset, so without that a gap there says nothing.
            if ((isInput || hasOffset) && noteLoss(checked.reading().lost(partition, next))) {
                next = checked.offsets().start(partition);
            }
        }
        attempt = checked.reading().begin(partition, next);
        if (attempt.followsRollback()) {
            activity.faults().rolledBack();
        }
    }

    private boolean noteLoss(long records) {
        if (records > 0) {
            activity.lost(records);
            LOG.error(
                    "Up to {} records of the topic '{}', partition {}, were deleted or skipped before they were read. Going on without them",
                    records,
                    partition.topic(),
                    partition.partition());
        }
        return records > 0;
    }

    private FailureException wentBack(long offset) {
        return new FailureException("the topic '" + partition.topic() + "', partition " + partition.partition()
                + ", was counted up to offset " + next + " and has gone back to " + offset
                + ", so Kafka has lost records that it had acknowledged; " + FailureException.RECOUNT);
    }
}
