package io.rankstream.streams.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.Snapshots;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CsvExportTest {
    @Test
    void shouldKeepTheScoresOfAPollThatComesAfterOneWithNone() {
        StringWriter text = new StringWriter();
        CsvExport export = new CsvExport(text, true);

        for (String model : List.of("igm", "bradley-terry")) {
            Settings settings = Settings.of(Map.of("model", model));
            export.accept(new Snapshots(settings)
                    .of("p", new Counts(settings.estimator().needs()).accept(Ballot.of("A", "B"))));
        }

        assertThat(text.toString())
                .containsPattern(",A,.*,igm,\\d,,,,\n")
                .containsPattern(",A,.*,bradley-terry,\\d,0\\.75\\d+,");
    }
}
