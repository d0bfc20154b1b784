package io.rankstream.streams.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ItemScore;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code simulate} and {@code fit} print for the models that have more than a centre and a θ. */
class ModelOutputTest {
    @Test
    void shouldPrintTheScoresOfEachGroupApart() {
        // Three wins to one is a lead of ln 3, which the anchor shrinks only a little.
        String votes = vote(3_000, "=Ada", "Bo") + vote(1_000, "Bo", "=Ada");

        assertThat(fit(votes, "--omitted unseen"))
                .containsPattern("Rank +Item +95% range +Score +Error +Comparisons\n"
                        + " +1 +=Ada .* 0\\.55 +±0\\.02 +4,000\n +2 +Bo .* -0\\.55 +±0\\.02 +4,000\n");
        assertThat(fit(votes + vote(1, "Cy", "Di"), "--omitted unseen"))
                .containsPattern("Group 1 · 2 items\n.*\n +2 +=Ada .*\n +3 +Bo ")
                .containsPattern("Group 2 · 2 items\n.*\n +1 +Cy .* 1 +provisional\n");
        assertThat(fit(votes, "--omitted unseen --csv"))
                .contains("model,t,score,stdError,comparisons,group\n")
                .containsPattern(",1,'=Ada,.*,bradley-terry,\\d,0\\.54\\d+,0\\.01\\d+,4000,1\n");
    }

    @Test
    void shouldPrintBlocsSideBySide() {
        String votes = simulate("--model mallows --items A,B,C,D,E --theta 2 --ballots 3000")
                + simulate("--model mallows --items E,D,C,B,A --theta 2 --ballots 1000 --seed 2");

        assertThat(fit(votes, "--blocs auto"))
                .containsPattern("Bloc 1, 75\\.\\d% +Bloc 2, 2[45]\\.\\d%\n.*\n +1 +A +E\n +2 +B +D\n");
        assertThat(fit(simulate("--model mallows --items 5"), "--blocs auto")).contains("do not divide into blocs");
    }

    @Test
    void shouldRecoverTheModelsThatItSimulates() {
        ModelSnapshot spearman = snapshot("--model spearman --items 6 --theta 0.2", "--model spearman");
        ModelSnapshot scores = snapshot("--model bradley-terry --items 3 --theta 0.5", "--omitted unseen");
        ModelSnapshot stages = snapshot("--model multistage --items 3 --skips 6,3,1 --skips 9,1", "--model multistage");

        assertThat(List.of(spearman, scores, stages))
                .allSatisfy(snapshot -> assertThat(snapshot.getCentre()).startsWith("1", "2", "3"));
        assertThat(spearman.getTheta().get(0)).isCloseTo(0.2, within(0.01));
        assertThat(scores.getScores().stream().mapToDouble(ItemScore::getScore).toArray())
                .containsExactly(new double[] {0.5, 0, -0.5}, within(0.06));
        assertThat(stages.getStageLaws().stream()
                        .flatMap(List::stream)
                        .mapToDouble(chance -> chance)
                        .toArray())
                .containsExactly(new double[] {0.6, 0.3, 0.1, 0.9, 0.1}, within(0.03));
    }

    @Test
    void shouldPrintTheLawOfEachStage() {
        assertThat(fit(vote(3, "A", "B", "C") + vote(1, "A", "C", "B"), "--model multistage"))
                .contains("stage 1  1.000, 0.000, 0.000\n  stage 2  0.750, 0.250");
    }

    @Test
    void shouldNameTheFlagForComparisonsEvenInALineForEachPoll() {
        String one = simulate("--model bradley-terry --items 20 --theta 0.1 --ballots 2000");
        String many = IntStream.range(0, 20)
                .mapToObj(poll -> one.replace("simulated", "p" + poll))
                .collect(Collectors.joining());

        for (String votes : List.of(one, many)) {
            Run run = Run.of(votes.getBytes(UTF_8), Map.of(), "fit", "-");
            assertThat(run.out() + run.err()).containsOnlyOnce("unseen\"");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "RANKSTREAM_MODEL, mallows, --omitted unseen, bradley-terry",
        "RANKSTREAM_OMITTED, unseen, --model gm, gm",
        "RANKSTREAM_MODEL, bradley-terry, --omitted below, igm",
        "RANKSTREAM_MODEL, mallows, --omitted below, mallows",
        "RANKSTREAM_BLOCS, 2, --omitted unseen, bradley-terry"
    })
    void shouldLetAFlagDecideBothTheModelAndWhatOmittedItemsMean(String key, String value, String flags, String model) {
        Run run = Run.of(vote(1, "A", "B").getBytes(UTF_8), Map.of(key, value), ("fit - --json " + flags).split(" "));

        assertThat(SnapshotJson.read(run.out().getBytes(UTF_8)).getModel()).isEqualTo(model);
    }

    private static String vote(int weight, String... items) {
        return EventJson.write(new Event("p", new Ballot(List.of(items), weight), null)) + "\n";
    }

    private static String simulate(String flags) {
        return Run.of(("simulate " + flags).split(" ")).out();
    }

    private static String fit(String votes, String flags) {
        Run run = Run.of(votes.getBytes(UTF_8), Map.of(), ("fit - " + flags).split(" "));
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    private static ModelSnapshot snapshot(String simulated, String fitted) {
        return SnapshotJson.read(
                fit(simulate(simulated + " --ballots 6000"), fitted + " --json").getBytes(UTF_8));
    }
}
