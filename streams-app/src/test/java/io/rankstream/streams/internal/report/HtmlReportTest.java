package io.rankstream.streams.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.SnapshotSeries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlReportTest {
    @Test
    void shouldDropTheOldestWindowsThatHaveNoRoomAndThoseAfterTheResult(@TempDir Path folder) throws IOException {
        SnapshotSeries series = new SnapshotSeries("p", Settings.of(Map.of("window.size", "1m")));
        IntStream.range(0, 6)
                .forEach(minute -> series.accept(Ballot.of("a", "b"), Instant.ofEpochSecond(60L * minute)));
        List<ModelSnapshot> windows = new ArrayList<>();
        series.forEach(windows::add);
        int room = SnapshotJson.write(windows.get(5)).length() * 7 / 2;
        HtmlReport report = new HtmlReport(2, 2L * room);

        windows.forEach(report);
        report.finishPoll(windows.get(4));
        report.write(folder.resolve("page.html"));

        assertThat(report.windowsLeftOut()).isEqualTo(3);
        assertThat(Files.readAllLines(folder.resolve("page.html")))
                .filteredOn(line -> line.startsWith("{\"poll\""))
                .containsExactly(SnapshotJson.write(windows.get(3)), SnapshotJson.write(windows.get(4)));
    }
}
