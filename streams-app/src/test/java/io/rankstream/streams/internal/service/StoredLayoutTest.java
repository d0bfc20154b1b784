package io.rankstream.streams.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.streams.internal.time.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredLayoutTest {
    private static final Path V1 = Path.of("src/test/resources/stored/v1");

    @Test
    void shouldReadVersionOnesLayoutAndRefuseAnother() throws IOException {
        byte[] layout = Files.readAllBytes(V1.resolve("layout.bin"));
        assertThat(StoredStateCheck.windowsOf(layout))
                .isEqualTo(Windows.sliding(Duration.ofMinutes(40), Duration.ofMinutes(1)));

        layout[0] = 2;
        assertThatThrownBy(() -> StoredStateCheck.windowsOf(layout))
                .hasMessageContaining("layout of the counts has format version 2");
    }

    @Test
    void shouldOpenVersionOnesDataFolderForOneUserAtATime(@TempDir Path root) throws IOException {
        Files.copy(V1.resolve("format"), root.resolve("format"));
        try (DataFolder data = DataFolder.open(root)) {
            assertThat(data.kafka()).isEqualTo(root.resolve("kafka"));
            assertThat(data.schemas()).isEqualTo(root.resolve("schemas.json"));
            assertThatThrownBy(() -> DataFolder.open(root)).hasMessageContaining("another Rankstream");
        }

        Files.writeString(root.resolve("format"), "2\n");
        assertThatThrownBy(() -> DataFolder.open(root)).hasMessageContaining("data folder has format version 2");
    }

    @Test
    void shouldSayWhyADataFolderCannotBeMade(@TempDir Path root) throws IOException {
        Path file = Files.createFile(root.resolve("ballots.csv"));

        assertThatThrownBy(() -> DataFolder.open(file))
                .hasMessage("cannot use data.dir %s: the file %s is in the way", file, file);
    }
}
