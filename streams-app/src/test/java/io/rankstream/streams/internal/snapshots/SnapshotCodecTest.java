package io.rankstream.streams.internal.snapshots;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.bytes.Pieces;
import io.rankstream.streams.internal.settings.Settings;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnapshotCodecTest {
    @ParameterizedTest
    @CsvSource({"omitted, unseen", "model, multistage"})
    void shouldCutEveryListOfItemsToFitARecord(String key, String value) {
        Settings settings = Settings.of(Map.of(key, value, "effort", "quick"));
        Counts counts = new Counts(settings.estimator().needs());
        for (int item = 0; item < 300; item++) {
            counts.accept(Ballot.of(item + "x".repeat(2_000), item + 1 + "x".repeat(2_000)));
        }

        byte[] bytes = SnapshotCodec.Writer.JSON
                .write(new Snapshots(settings).of("p", counts))
                .value();

        ModelSnapshot cut = SnapshotJson.read(bytes);
        assertThat(bytes).hasSizeLessThanOrEqualTo(Pieces.LARGEST_VALUE);
        assertThat(cut.getItems()).isEqualTo(301);
        assertThat(cut.getCentre()).hasSizeBetween(100, 300);
        assertThat(cut.getScores() == null ? cut.getStageLaws().get(0) : cut.getScores())
                .hasSameSizeAs(cut.getCentre());
    }
}
