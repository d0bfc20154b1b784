package io.rankstream.streams.internal.ingest;

import io.rankstream.streams.internal.cluster.TaskGuard;
import io.rankstream.streams.internal.events.EventDecoder;
import io.rankstream.streams.internal.events.SourceRecord;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.state.AwaitingSchema;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.ReadPosition;
import io.rankstream.streams.internal.tasks.Step;
import io.rankstream.streams.internal.tasks.Ticker;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * The two processors around each task's {@link PartitionReader}. The first gives the reader every record and forwards
 * little, since each hop through Streams costs time. The second sends on what the reader holds. They cannot be one
 * processor, because the signal before a commit comes from a table between them.
 */
public final class Ingest {
    private final Settings settings;
    private final Supplier<EventDecoder> decoders;
    private final TaskGuard guard;
    private final Activity activity;
    private final Map<TaskId, Task> tasks = new ConcurrentHashMap<>();

    /** What the second processor is told. */
    public enum Signal {
        /** Records have been read, and the outbox may hold something. */
        READ,
        /** The transaction may be committed next, so nothing may stay in memory. */
        COMMIT
    }

    /** What a task's two processors share. After a failed transaction it is made anew, and the records come again. */
    private static final class Task {
        final PartitionReader reader;
        final ReadPosition position;
        final WaitingRecords waiting;

        /** Whether a {@link Signal#COMMIT} is sure to come before the next commit. */
        boolean signalled;

        Task(PartitionReader reader, ReadPosition position, WaitingRecords waiting) {
            this.reader = reader;
            this.position = position;
            this.waiting = waiting;
        }
    }

    public Ingest(Settings settings, TaskGuard guard, Activity activity) {
        this.settings = settings;
        this.decoders = EventDecoder.factory(settings);
        this.guard = guard;
        this.activity = activity;
    }

    /** A record that has no time is given the present, since Streams would stop at it. */
    public static long timeOf(ConsumerRecord<?, ?> record) {
        return record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
    }

    /** The first processor. It must keep each record's key, or Streams would repartition the signal's table. */
    public FixedKeyProcessor<SourceKey, byte[], Signal> reading() {
        return new Reading();
    }

    public Processor<SourceKey, Signal, String, Step> sending() {
        return new Sending();
    }

    @SuppressWarnings("NullAway.Init") // The guard sets the task, within init.
    private final class Reading implements FixedKeyProcessor<SourceKey, byte[], Signal> {
        private FixedKeyProcessorContext<SourceKey, Signal> context;
        private Task task;

        @Override
        public void init(FixedKeyProcessorContext<SourceKey, Signal> context) {
            this.context = context;
            guard.enter(context, topics -> {
                PartitionReader reader =
                        new PartitionReader(context.taskId().partition(), decoders.get(), settings.windows(), activity);
                task = new Task(
                        reader,
                        new ReadPosition(
                                context,
                                StoreNames.INPUT_POSITION,
                                settings.get(Setting.TOPIC_RANKINGS),
                                topics,
                                activity),
                        new WaitingRecords(
                                new AwaitingSchema(context.getStateStore(StoreNames.AWAITING_SCHEMA)),
                                reader,
                                activity));
                tasks.put(context.taskId(), task);
            });
        }

        @Override
        public void process(FixedKeyRecord<SourceKey, byte[]> record) {
            if (record.key().bundled().isEmpty()) {
                RecordMetadata place = context.recordMetadata().orElseThrow();
                read(
                        new SourceRecord(
                                place.partition(),
                                place.offset(),
                                record.timestamp(),
                                record.key().bytes(),
                                record.headers(),
                                record.value()),
                        record);
            }
            for (ConsumerRecord<byte[], byte[]> one : record.key().bundled()) {
                read(
                        new SourceRecord(
                                one.partition(), one.offset(), timeOf(one), one.key(), one.headers(), one.value()),
                        record);
            }
        }

        private void read(SourceRecord source, FixedKeyRecord<SourceKey, byte[]> record) {
            if (!task.position.advance(source.offset())) {
                return;
            }
            task.waiting.readOrSetAside(source, context.currentSystemTimeMs());
            if (!task.signalled || task.reader.hasOutgoing()) {
                task.signalled = true;
                context.forward(record.withValue(Signal.READ).withTimestamp(0).withHeaders(new RecordHeaders()));
            }
        }

        @Override
        public void close() {
            task.position.close();
            task.waiting.close();
            tasks.remove(context.taskId(), task);
            guard.leave(context);
        }
    }

    private final class Sending implements Processor<SourceKey, Signal, String, Step> {
        private static final Duration RETRY_INTERVAL = Duration.ofMillis(100);

        private ProcessorContext<String, Step> context;
        private Task task;
        private Ticker retries;

        @Override
        public void init(ProcessorContext<String, Step> context) {
            this.context = context;
            task = Objects.requireNonNull(tasks.get(context.taskId()), "a processor starts after its parent");
            retries = new Ticker(context, activity, RETRY_INTERVAL, this::retry);
            retries.runIf(!task.waiting.isEmpty());
        }

        @Override
        public void process(Record<SourceKey, Signal> record) {
            if (record.value() == Signal.COMMIT) {
                task.reader.closeBatches();
                task.position.save();
                task.signalled = false;
            }
            send();
        }

        @Override
        public void close() {
            retries.runIf(false);
        }

        private void retry(long now) {
            task.waiting.retry(now);
            // Retried ballots come from no new input record, so no commit signal will follow them.
            task.reader.closeBatches();
            send();
        }

        private void send() {
            task.reader.send(step -> context.forward(new Record<>("", step, context.currentSystemTimeMs())));
            retries.runIf(!task.waiting.isEmpty());
        }
    }
}
