package io.rankstream.streams.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.streams.fuzzing.Fuzzer;
import io.rankstream.streams.internal.bytes.BrokenBytesException;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.windows.Windows;
import io.rankstream.streams.stored.StoredRecord;
import io.rankstream.streams.stored.VersionTwo;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layout topic as {@code serve} wrote it. The file {@code cluster.txt} is what Kafka said of that cluster. */
class VersionTwoLayoutTest {
    private final List<StoredRecord> layout = StoredRecord.read(VersionTwo.FOLDER.resolve("layout.records"));
    private final byte[] windows = layout.get(0).value();
    private final byte[] topics = layout.get(layout.size() - 1).value();

    @Test
    void shouldReadTheWindows() {
        Windows read = LayoutTopic.windowsOf(windows);

        assertThat(read.panes()).isEqualTo(40);
        // Each pane is a day from 06:00 in Paris, and this is the night that summer time begins.
        long pane = read.paneAt(Instant.parse("2026-03-29T00:00:00Z").toEpochMilli());
        assertThat(read.paneStart(pane)).isEqualTo("2026-03-28T05:00:00Z");
        assertThat(read.windowEnd(pane)).isEqualTo("2026-03-29T04:00:00Z");
    }

    @Test
    void shouldReadTheTopics() throws IOException {
        List<String> cluster = Files.readAllLines(VersionTwo.FOLDER.resolve("cluster.txt"));

        assertThat(LayoutTopic.topicsOf(topics, cluster.get(0)).entrySet())
                .map(topic -> topic.getKey() + " " + topic.getValue().id() + " "
                        + topic.getValue().partitions())
                .hasSizeGreaterThan(StoreNames.ALL.size())
                .isSubsetOf(cluster);
    }

    @Test
    void shouldReadOrRefuseMutations() throws IOException {
        String cluster =
                Files.readAllLines(VersionTwo.FOLDER.resolve("cluster.txt")).get(0);

        fuzzer(windows).run(LayoutTopic::windowsOf);
        fuzzer(topics).run(bytes -> LayoutTopic.topicsOf(bytes, cluster));
    }

    @Test
    void shouldRefuseTheNextVersionsByName() {
        windows[0]++;
        topics[0]++;

        assertThatThrownBy(() -> LayoutTopic.windowsOf(windows))
                .hasMessageContaining("layout of the counts has format version 3");
        assertThatThrownBy(() -> LayoutTopic.topicsOf(topics, "any"))
                .hasMessageContaining("list of topics has format version 2");
    }

    private static Fuzzer fuzzer(byte[] sample) {
        return Fuzzer.of(List.of(sample))
                .refusingWith(BrokenBytesException.class)
                .refusingWith(FailureException.class);
    }
}
