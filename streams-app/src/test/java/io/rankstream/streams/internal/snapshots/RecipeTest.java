package io.rankstream.streams.internal.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Model;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.settings.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecipeTest {
    private static final Pattern FRACTION = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

    /** A change that these polls do not show needs a poll here that does. */
    @Test
    void shouldChangeWheneverTheSameCountsGiveAnotherSnapshot() {
        StringBuilder all = new StringBuilder();
        for (Model model : Model.values()) {
            for (String setting : List.of(
                    "t=auto",
                    "t=2",
                    "centre=i1,i0,x",
                    "items=i0,i1,x",
                    "effort=quick",
                    "window.size=2m",
                    model == Model.MALLOWS ? "blocs=2" : "cutoff=1")) {
                Settings settings =
                        Settings.of(Map.of("model", model.id(), setting.split("=")[0], setting.split("=")[1]));
                for (int[] shape : new int[][] {{1, 1, 1}, {5, 5, 600}, {12, 4, 90}, {40, 10, 30}}) {
                    poll(settings, shape[0], shape[1], shape[2]).forEach(snapshot -> all.append(rounded(snapshot)));
                }
            }
        }

        assertThat(Recipe.METHOD)
                .as(
                        "Snapshots have changed. If that is meant, give Recipe.METHOD this value, which has stored windows refitted")
                .isEqualTo(
                        UUID.nameUUIDFromBytes(all.toString().getBytes(UTF_8)).toString());
    }

    @Test
    void shouldChangeWithEachSettingThatASnapshotDependsOn() {
        List<String> changes = List.of(
                "model=gm",
                "t=3",
                "cutoff=1",
                "effort=quick",
                "centre=A,B",
                "items=A,B",
                "items=\"A,B\"",
                "output.format=json",
                "snapshot.history=9",
                "topic.snapshots=other",
                "omitted=unseen",
                "blocs=2",
                "blocs=auto",
                "model=igm");

        assertThat(changes.stream().map(RecipeTest::recipe)).doesNotHaveDuplicates();
        assertThat(recipe("refit.interval=5s")).isEqualTo(recipe("model=igm"));
    }

    private static long recipe(String setting) {
        return Recipe.of(Settings.of(Map.of(setting.split("=")[0], setting.split("=")[1])), null, Optional.empty());
    }

    /** Three panes, in the last of which the voters turn round. */
    private static SnapshotSeries poll(Settings settings, int items, int length, int ballots) {
        SnapshotSeries series = new SnapshotSeries("p", settings);
        Random random = new Random(items);
        for (int ballot = 0; ballot < ballots; ballot++) {
            int pane = 3 * ballot / ballots;
            List<String> left = new ArrayList<>(IntStream.range(0, items)
                    .mapToObj(item -> "i" + (pane == 2 ? items - 1 - item : item))
                    .toList());
            List<String> listed = new ArrayList<>();
            while (listed.size() < length) {
                listed.add(left.remove(random.nextInt(1 + random.nextInt(left.size()))));
            }
            // The poll of twelve items has ties.
            List<List<String>> groups = items == 12 && ballot % 3 == 0
                    ? List.of(listed.subList(0, 2), listed.subList(2, length))
                    : listed.stream().map(List::of).toList();
            series.accept(Ballot.ofGroups(groups, 1 + random.nextInt(2)), Instant.EPOCH.plusSeconds(60L * pane));
        }
        return series;
    }

    /** The last digits of a logarithm may differ between machines. */
    private static String rounded(ModelSnapshot snapshot) {
        return FRACTION.matcher(SnapshotJson.write(snapshot))
                .replaceAll(number -> Long.toString(Math.round(1e4 * Double.parseDouble(number.group()) + 0.137)));
    }
}
