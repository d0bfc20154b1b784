package io.rankstream.streams.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class BacklogTest {
    @Test
    void shouldLeaveOutOnlyTheSnapshotsThatALaterRecordReplaces() {
        Random random = new Random(1);
        for (int run = 0; run < 200; run++) {
            List<ConsumerRecord<byte[], byte[]>> topic = IntStream.range(0, 30)
                    .mapToObj(offset -> record(
                            offset,
                            random.nextInt(10) == 0 ? null : new byte[] {(byte) random.nextInt(5)},
                            random.nextInt(4) == 0 ? null : new byte[1]))
                    .toList();
            Backlog backlog = new Backlog();
            List<ConsumerRecord<byte[], byte[]>> given = new ArrayList<>();

            topic.forEach(backlog::add);
            backlog.forEach(given::add);

            assertThat(given)
                    .isEqualTo(topic.stream()
                            .filter(record -> record.key() == null
                                    || record.value() == null
                                    || topic.stream()
                                            .skip(record.offset() + 1)
                                            .noneMatch(later -> Arrays.equals(later.key(), record.key())))
                            .toList());
        }
    }

    @Test
    void shouldFillUpOnlyWithWhatItKeeps() {
        byte[] mebibyte = new byte[1 << 20];
        Backlog backlog = new Backlog();

        IntStream.range(0, 100).forEach(offset -> backlog.add(record(offset, new byte[1], mebibyte)));
        assertThat(backlog.isFull()).isFalse();

        IntStream.range(1, 17).forEach(key -> backlog.add(record(100 + key, new byte[] {(byte) key}, mebibyte)));
        assertThat(backlog.isFull()).isTrue();
    }

    private static ConsumerRecord<byte[], byte[]> record(long offset, byte[] key, byte[] value) {
        return new ConsumerRecord<>(
                "snapshots",
                0,
                offset,
                0,
                TimestampType.CREATE_TIME,
                key == null ? -1 : key.length,
                value == null ? -1 : value.length,
                key,
                value,
                new RecordHeaders(),
                Optional.empty());
    }
}
