package io.rankstream.streams.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.service.Service;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** Processing that hangs or keeps failing makes an instance unready, and loses nothing. */
class ReadinessIT {
    @Test
    void shouldGoUnreadyWhileAStreamThreadHangs() {
        try (Site site = new Site()) {
            site.settings.putAll(
                    Map.of("producer.interceptor.classes", Hang.class.getName(), "transaction.timeout.ms", "2000"));
            site.send(0, "not a ballot".getBytes(UTF_8));
            site.vote(12);
            try (Service service = site.serve()) {
                try {
                    Site.await().until(() -> service.notReady().orElse("").contains("has stood still at offset 0"));
                } finally {
                    Hang.OVER.complete(true);
                }
                site.awaitBallots("p", 12);
            }
        }
    }

    /** The broker refuses every dead letter for its time, so the transaction fails each time that it is tried. */
    @Test
    void shouldGoUnreadyWhileProcessingKeepsFailingAndThenBeExact() {
        try (Site site = new Site();
                Operator operator = new Operator(site)) {
            site.settings.put("producer.interceptor.classes", SlowClock.class.getName());
            operator.set(site.name + "-dead", "message.timestamp.before.max.ms", "30000");
            site.send(0, "not a ballot".getBytes(UTF_8));
            site.vote(12);
            try (Service service = site.serve()) {
                Site.await()
                        .until(() -> service.notReady()
                                .orElse("")
                                .matches(".*(keeps being rolled back|has failed \\d+ times).*"));
                assertThat(service.activity().faults().processingFailures()).isGreaterThanOrEqualTo(3);
                assertThat(service.activity().faults().rollbacks()).isPositive();

                operator.set(site.name + "-dead", "message.timestamp.before.max.ms", "3600000");
                site.awaitBallots("p", 12);
                assertThat(site.deadLetters()).hasSize(1);
            }
        }
    }

    /** Holds the thread that sends a dead letter. */
    public static final class Hang extends SlowClock {
        static final CompletableFuture<Boolean> OVER = new CompletableFuture<>();

        @Override
        public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
            if (record.topic().endsWith("-dead")) {
                OVER.join();
            }
            return record;
        }
    }

    /** Dates each dead letter a minute back. */
    public static class SlowClock implements ProducerInterceptor<byte[], byte[]> {
        @Override
        public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
            return record.topic().endsWith("-dead")
                    ? new ProducerRecord<>(
                            record.topic(),
                            record.partition(),
                            record.timestamp() - 60_000,
                            record.key(),
                            record.value(),
                            record.headers())
                    : record;
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }
}
