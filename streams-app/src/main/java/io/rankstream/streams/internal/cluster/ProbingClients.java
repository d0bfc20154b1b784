package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.settings.KafkaSettings;
import io.rankstream.streams.internal.state.StoreNames;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Kafka's own clients for Streams, except that the admin client finds the ends of Rankstream's changelogs with an
 * {@link EndProbe}. Streams restores each store up to the end that this client gives.
 */
public class ProbingClients implements KafkaClientSupplier, Configurable {
    private Map<String, ?> kafka = Map.of();

    /** Streams calls this with the app's settings. */
    @Override
    public void configure(Map<String, ?> settings) {
        kafka = settings;
    }

    @Override
    public Admin getAdmin(Map<String, Object> config) {
        // Kafka's ForwardingAdmin would be plainer, but it throws when Streams registers a metric.
        return (Admin) Proxy.newProxyInstance(
                Admin.class.getClassLoader(),
                new Class<?>[] {Admin.class},
                new ProbingAdmin(Admin.create(config), kafka));
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    private static final class ProbingAdmin implements InvocationHandler {
        private final Admin admin;
        private final EndProbe probe;
        private final Set<String> changelogs;

        ProbingAdmin(Admin admin, Map<String, ?> kafka) {
            this.admin = admin;
            probe = new EndProbe(admin, kafka);
            changelogs = StoreNames.ALL.stream()
                    .map(store -> TopicPlan.changelogTopic(KafkaSettings.applicationId(kafka), store))
                    .collect(Collectors.toSet());
        }

        @Override
        @SuppressWarnings("unchecked") // The first argument of either listOffsets is such a map.
        public @Nullable Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
            if (method.getName().equals("listOffsets")) {
                return listOffsets(
                        (Map<TopicPartition, OffsetSpec>) args[0],
                        args.length > 1 ? (ListOffsetsOptions) args[1] : new ListOffsetsOptions());
            }
            if (method.getName().equals("close")) {
                probe.close();
            }
            try {
                return method.invoke(admin, args);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        }

        private ListOffsetsResult listOffsets(Map<TopicPartition, OffsetSpec> question, ListOffsetsOptions options) {
            Map<TopicPartition, Long> ends = probe(question.keySet().stream()
                    .filter(partition -> changelogs.contains(partition.topic())
                            && question.get(partition) instanceof OffsetSpec.LatestSpec)
                    .toList());
            Map<TopicPartition, OffsetSpec> rest = new HashMap<>(question);
            rest.keySet().removeAll(ends.keySet());
            ListOffsetsResult asked = admin.listOffsets(rest, options);
            Map<TopicPartition, KafkaFuture<ListOffsetsResultInfo>> answers = new HashMap<>();
            rest.keySet().forEach(partition -> answers.put(partition, asked.partitionResult(partition)));
            ends.forEach((partition, end) -> answers.put(
                    partition, KafkaFuture.completedFuture(new ListOffsetsResultInfo(end, -1, Optional.empty()))));
            return new ListOffsetsResult(answers);
        }

        private Map<TopicPartition, Long> probe(List<TopicPartition> partitions) {
            try {
                return probe.ends(partitions);
            } catch (RetriableException e) {
                // A timeout is the one failure after which Streams asks again.
                throw new TimeoutException("the leader of a changelog did not confirm a write", e);
            }
        }
    }
}
