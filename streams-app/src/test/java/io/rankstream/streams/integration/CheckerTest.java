package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.Snapshots;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The fault run proves nothing unless its checker can fail, so each kind of wrong result is shown to it here. */
class CheckerTest {
    private static final String KEY = "p@2026-03-01T12:01:00Z";
    private static final Ballot AB = Ballot.of("A", "B");
    private static final Ballot BA = Ballot.of("B", "A");

    private final Checker checker = new Checker();
    private final Tally tally = checker.begin("p", BallotSource.Kind.REVISED.rules);

    @BeforeEach
    void vote() {
        checker.acknowledge(tally, event("Ada", 2, AB));
        checker.acknowledge(tally, event("Ada", 1, BA));
        checker.acknowledge(tally, event("Bo", 1, AB));
    }

    @Test
    void shouldFindABallotThatIsLostDoubledOrNotReplaced() {
        for (ModelSnapshot wrong : List.of(fit(AB), fit(AB, AB, AB), fit(AB, BA))) {
            checker.read(KEY, wrong);
            assertThat(checker.differences(poll -> true))
                    .singleElement()
                    .asString()
                    .startsWith("p has");
        }
        checker.read(KEY, fit(AB, AB));
        assertThat(checker.differences(poll -> true)).isEmpty();
    }

    @Test
    void shouldLetAResultHoldABallotThatIsInDoubtAndNoOther() {
        checker.closed(tally, fit(AB, AB, BA), List.of(event("Cy", 1, BA)));
        checker.closed(tally, fit(AB, AB), List.of(event("Cy", 1, BA)));
        assertThat(checker.violations()).isEmpty();

        checker.closed(tally, fit(AB, AB, BA), List.of());
        assertThat(checker.violations()).singleElement().asString().startsWith("the closed poll p");
    }

    @Test
    void shouldFindAFinalSnapshotThatChangesOrVanishesUnasked() {
        ModelSnapshot result = fit(AB, AB);
        result.setFinal$(true);
        checker.closed(tally, result, List.of());
        checker.read(KEY, result);
        checker.read(KEY, result);
        assertThat(checker.violations()).isEmpty();

        checker.read(KEY, fit(AB, AB));
        checker.read(KEY, result);
        checker.read(KEY, null);
        assertThat(checker.violations())
                .hasSize(2)
                .allMatch(text -> text.startsWith("the final snapshot of p changed"));
        assertThat(checker.differences(poll -> true)).singleElement().asString().startsWith("p closed as");
    }

    @Test
    void shouldFindADeletedPollThatStays() {
        checker.read(KEY, fit(AB, AB));
        checker.deleting("p", 0);
        assertThat(checker.differences(poll -> true)).singleElement().asString().startsWith("p was deleted");

        checker.read(KEY, null);
        assertThat(checker.differences(poll -> true)).isEmpty();
    }

    private static Event event(String voter, int second, Ballot ballot) {
        return new Event("p", ballot, Instant.ofEpochSecond(second), new Labels(null, voter));
    }

    private static ModelSnapshot fit(Ballot... ballots) {
        Counts counts = new Counts();
        Stream.of(ballots).forEach(counts::accept);
        ModelSnapshot snapshot = new Snapshots(Settings.of(Map.of())).of("p", counts);
        snapshot.setWindowEnd(KEY.substring(2));
        return snapshot;
    }
}
