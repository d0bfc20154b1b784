package io.rankstream.streams.internal.snapshots;

import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** Tells whether stored counts would be published differently now, so that their windows must be refitted. */
public final class Recipe {
    /**
     * A digest of what this release computes from a fixed set of polls. {@code RecipeTest} fails until it is brought up
     * to date, so a release that computes otherwise cannot leave the snapshots of an earlier one in place.
     */
    static final String METHOD = "4d150638-52af-37e2-a122-dc653ce66a2e";

    private Recipe() {}

    /**
     * The digest of all that shapes a snapshot. It includes the snapshot topic's id, since a topic that was deleted and
     * made again must be filled again.
     */
    public static long of(Settings settings, @Nullable String title, Optional<CheckedTopics> topics) {
        ByteWriter parts = new ByteWriter();
        Stream.of(
                        METHOD,
                        Objects.toString(title, ""),
                        topics.map(checked -> checked.idOf(settings.get(Setting.TOPIC_SNAPSHOTS)))
                                .orElse(Uuid.ZERO_UUID),
                        settings.get(Setting.TOPIC_SNAPSHOTS),
                        settings.get(Setting.OUTPUT_FORMAT),
                        settings.get(Setting.SNAPSHOT_HISTORY),
                        settings.model().id(),
                        settings.get(Setting.BLOCS).orElse(0),
                        settings.get(Setting.MODEL_SIZE).orElse(0),
                        settings.get(Setting.CUTOFF),
                        settings.get(Setting.EFFORT).id(),
                        settings.get(Setting.CENTRE).size())
                .forEach(part -> parts.writeString(part.toString()));
        settings.get(Setting.CENTRE).forEach(parts::writeString);
        settings.get(Setting.ITEMS).forEach(parts::writeString);
        return UUID.nameUUIDFromBytes(parts.toBytes()).getMostSignificantBits();
    }
}
