package io.rankstream.streams.internal.snapshots;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class SnapshotFieldsTest {
    @Test
    void shouldAllBeDocumentedInOrder() throws IOException {
        String page = Files.readString(Prerequisites.projectRoot().resolve("docs/snapshots.md"));

        assertThat(Pattern.compile("(?m)^\\| `(\\w+)` \\|")
                        .matcher(page)
                        .results()
                        .map(row -> row.group(1)))
                .containsExactlyElementsOf(ModelSnapshot.getClassSchema().getFields().stream()
                        .map(Schema.Field::name)
                        .toList());
    }
}
