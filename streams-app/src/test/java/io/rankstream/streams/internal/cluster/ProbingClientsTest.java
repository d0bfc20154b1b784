package io.rankstream.streams.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.rankstream.streams.internal.embedded.Loopback;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.common.metrics.Metrics;
import org.junit.jupiter.api.Test;

class ProbingClientsTest {
    @Test
    void shouldPassOnEveryOtherCallAsKafkasOwnAdminClientTakesIt() {
        Map<String, Object> config = Map.of("bootstrap.servers", "127.0.0.1:" + Loopback.claim(0, ""));
        Admin admin = new ProbingClients().getAdmin(config);
        try (Metrics metrics = new Metrics()) {
            KafkaMetric metric = metrics.metrics().values().iterator().next();

            assertThatNoException().isThrownBy(() -> admin.registerMetricForSubscription(metric));
            assertThat(admin.metrics()).isNotEmpty();
            assertThatIllegalArgumentException().isThrownBy(() -> admin.close(Duration.ofSeconds(-1)));
        } finally {
            admin.close(Duration.ZERO);
        }
    }
}
