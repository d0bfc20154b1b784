package io.rankstream.streams.internal.snapshots;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.schemas.FirstChoiceCount;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.settings.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SnapshotsTest {
    @Test
    void shouldGiveFirstChoicesByNumberAndHeadToHeadsInTheCentresOrder() {
        Counts counts = new Counts()
                .accept(new Ballot(List.of("a", "b", "c"), 52))
                .accept(new Ballot(List.of("a", "c"), 48))
                .accept(new Ballot(List.of("c"), 9));

        ModelSnapshot snapshot = new Snapshots(Settings.of(Map.of("centre", "c,b,a"))).of("poll", counts);

        assertThat(snapshot.getFirstChoices())
                .containsExactly(new FirstChoiceCount("a", 100L), new FirstChoiceCount("c", 9L));
        assertThat(snapshot.getHeadToHead())
                .containsExactly(List.of(0L, 57L, 9L), List.of(52L, 0L, 0L), List.of(100L, 100L, 0L));
    }

    @Test
    void shouldTallyOnlyTheLeadingItems() {
        Counts counts = new Counts();
        for (int item = 1; item <= 30; item++) {
            counts.accept(new Ballot(List.of("item " + item), item));
        }

        ModelSnapshot snapshot = new Snapshots(Settings.of(Map.of())).of("poll", counts);

        assertThat(snapshot.getFirstChoices()).hasSize(20).endsWith(new FirstChoiceCount("item 11", 11L));
        assertThat(snapshot.getHeadToHead()).hasSize(12).allMatch(row -> row.size() == 12);
    }
}
