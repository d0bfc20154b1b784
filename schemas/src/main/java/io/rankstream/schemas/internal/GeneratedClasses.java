package io.rankstream.schemas.internal;

import io.rankstream.schemas.DriftReport;
import io.rankstream.schemas.ErrorBounds;
import io.rankstream.schemas.FirstChoiceCount;
import io.rankstream.schemas.ItemRank;
import io.rankstream.schemas.ItemScore;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.PairChange;
import io.rankstream.schemas.PaneSummary;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.schemas.SizeTrial;
import io.rankstream.schemas.SnapshotWarning;
import io.rankstream.schemas.VoterBloc;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * Tells Avro the class of each of our records. Left alone it would load classes by name, which it refuses to do until
 * they are trusted for the whole process.
 */
public final class GeneratedClasses extends SpecificData {
    private static final Map<String, Class<?>> CLASSES = Stream.<Class<?>>of(
                    RankingEvent.class,
                    ModelSnapshot.class,
                    SizeTrial.class,
                    ItemRank.class,
                    FirstChoiceCount.class,
                    ErrorBounds.class,
                    PaneSummary.class,
                    DriftReport.class,
                    PairChange.class,
                    ItemScore.class,
                    VoterBloc.class,
                    SnapshotWarning.class)
            .collect(Collectors.toUnmodifiableMap(Class::getName, type -> type));

    public static final GeneratedClasses INSTANCE = new GeneratedClasses();

    /** Each generated class has one of its own, which it may add to: see {@code templates/record.vm}. */
    public GeneratedClasses() {
        addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
    }

    public static boolean includes(Class<?> type) {
        return CLASSES.containsValue(type);
    }

    @Override
    public @Nullable Class<?> getClass(Schema schema) {
        return schema.getType() == Schema.Type.RECORD ? CLASSES.get(schema.getFullName()) : super.getClass(schema);
    }
}
