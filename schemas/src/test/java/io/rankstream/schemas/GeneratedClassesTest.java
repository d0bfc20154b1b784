package io.rankstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.schemas.internal.GeneratedClasses;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;

/** Nothing here tells Avro to trust our classes. The snapshot holds every kind of nested record. */
class GeneratedClassesTest {
    private final ModelSnapshot snapshot = ModelSnapshot.newBuilder()
            .setPoll("mayor")
            .setModel("igm")
            .setBallots(3)
            .setItems(2)
            .setTMax(2)
            .setT(1)
            .setSelection(List.of(new SizeTrial(1, 0.5, null)))
            .setCentre(List.of("Ada", "Bo"))
            .setTheta(Arrays.asList(0.5, null))
            .setLogLikelihood(-2)
            .setInversions(1)
            .setOptimal(true)
            .setRanks(List.of(new ItemRank("Ada", 1, 1, 2)))
            .setFirstChoices(List.of(new FirstChoiceCount("Ada", 2L)))
            .setCentreErrorBounds(new ErrorBounds(0.1, 0.9))
            .setPanes(List.of(new PaneSummary("2026-03-01T12:00:00Z", 3L, 1L, 0.5)))
            .setDrift(new DriftReport("2026-03-01T12:00:00Z", "", List.of(new PairChange("Bo", "Ada", 0.2, 0.8))))
            .setWarnings(List.of(new SnapshotWarning("tie", "")))
            .build();

    @Test
    void shouldCopyThroughABuilder() {
        assertThat(ModelSnapshot.newBuilder(snapshot).build()).isEqualTo(snapshot);
    }

    @Test
    void shouldReadItsOwnSingleObjectEncoding() throws IOException {
        assertThat(ModelSnapshot.fromByteBuffer(snapshot.toByteBuffer())).isEqualTo(snapshot);
    }

    @Test
    void shouldBeReadByAvrosReaderThatIsGivenTheClass() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new SpecificDatumWriter<>(ModelSnapshot.class)
                .write(snapshot, EncoderFactory.get().directBinaryEncoder(bytes, null));

        ModelSnapshot read = new SpecificDatumReader<>(ModelSnapshot.class)
                .read(null, DecoderFactory.get().binaryDecoder(bytes.toByteArray(), null));

        assertThat(read).isEqualTo(snapshot);
    }

    @Test
    void shouldKnowTheClassOfEveryRecordInASnapshot() {
        assertThat(records(ModelSnapshot.getClassSchema()))
                .hasSizeGreaterThan(10)
                .allSatisfy(record ->
                        assertThat(GeneratedClasses.INSTANCE.getClass(record)).isNotNull());
    }

    private static Stream<Schema> records(Schema schema) {
        return switch (schema.getType()) {
            case RECORD ->
                Stream.concat(Stream.of(schema), schema.getFields().stream().flatMap(field -> records(field.schema())));
            case UNION -> schema.getTypes().stream().flatMap(GeneratedClassesTest::records);
            case ARRAY -> records(schema.getElementType());
            default -> Stream.empty();
        };
    }
}
