package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.topology.Rig.NOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.DeadLetter;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.state.StoreNames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleTest {
    private static final List<String> POLLS_OWN = List.of(
            StoreNames.POLL_STATES,
            StoreNames.PRECEDENCE_COUNTS,
            StoreNames.INVERSION_COUNTS,
            StoreNames.POLL_RULES,
            StoreNames.LEDGER,
            StoreNames.HELD_MESSAGES);

    @Test
    void shouldRestUntilADeadlineIsNearAndThenMeetItOnTime() {
        try (Rig rig = new Rig()) {
            rig.define("p", "{'closesAt': '" + NOW.plusSeconds(95) + "'}");
            rig.send("p", NOW, "A");
            rig.settle();
            assertThat(rig.activity.hasTickers()).isFalse();

            for (int second = 2; second < 95; second++) {
                rig.pass(Duration.ofSeconds(1));
            }
            assertThat(rig.snapshots.lastEntry().getValue().getFinal$()).isFalse();
            rig.pass(Duration.ofSeconds(1));

            assertThat(rig.newest().getFinal$()).isTrue();
        }
    }

    @Test
    void shouldFitEachPollByItsOwnDefinitionAndRefitOnAChange() {
        try (Rig rig = new Rig()) {
            rig.define(
                    "a",
                    "{'title': 'Lunch', 'model': 'mallows', 'items': ['A', 'B, Jr', 'C'], 'strict': true, 'windowSize': '2m'}");
            rig.send("a", NOW, "A", "B, Jr");
            rig.send("a", NOW, "A", "b jr");
            rig.send("b", NOW, "X");

            assertThat(rig.settle().values())
                    .extracting(s -> s.getTitle() + " " + s.getModel() + " " + s.getCentre() + " " + s.getWindowStart())
                    .containsExactly("Lunch mallows [A, B, Jr, C] 2026-03-01T11:59:00Z", "null igm [X] null");
            assertThat(Rig.header(rig.deadLetters().get(0), DeadLetter.MESSAGE)).endsWith("did you mean 'B, Jr'?");

            rig.define("a", "{'model': 'gm', 'windowSize': '2m'}");
            rig.define("a", "{'model': 'gm'}");
            rig.define("b", "{'identity': 'id'}");
            rig.define("c", "{'windowSize': '90s'}");

            assertThat(rig.settle().firstEntry().getValue())
                    .extracting(ModelSnapshot::getModel, ModelSnapshot::getTitle)
                    .containsExactly("gm", null);
            assertThat(rig.answers())
                    .containsExactly(
                            "DONE",
                            "DONE",
                            "CONFLICT the poll has ballots, so its windowSize must stay '2m'",
                            "CONFLICT the poll has ballots, so its identity must stay 'none'",
                            "INVALID windowSize (90s) must be a whole number of window.advance (1m); make them equal for tumbling windows");
        }
    }

    @Test
    void shouldKeepADefinedPollsFirstLinkKeyUntilThePollIsDeleted() {
        try (Rig rig = new Rig("http.public.url=https://example.org/")) {
            rig.ask(Command.Kind.LINK, "p", "too early");
            rig.define("p", "{}");
            rig.ask(Command.Kind.LINK, "p", "first");
            rig.define("p", "{'title': 'Again'}");
            rig.ask(Command.Kind.LINK, "p", "second");

            assertThat(rig.answers())
                    .containsExactly(
                            "CONFLICT the poll has no definition",
                            "DONE",
                            "DONE https://example.org",
                            "DONE",
                            "DONE https://example.org");
            assertThat(rig.store(StoreNames.POLL_RULES).entrySet())
                    .filteredOn(entry -> entry.getKey().get()[0] == RuleRecords.LINK_KEY)
                    .map(entry -> RuleRecords.LinkKey.of(entry.getValue()).secret())
                    .containsExactly("first");

            rig.ask(Command.Kind.DELETE, "p", "");
            assertThat(rig.store(StoreNames.POLL_RULES)).isEmpty();
        }
    }

    @Test
    void shouldCloseWithEveryBallotAndNeverChangeAfter() {
        try (Rig rig = new Rig("refit.interval=1d")) {
            rig.send("p", NOW, "A", "B");
            rig.send("p", NOW.plusSeconds(1_800), "B", "A");
            rig.ask(Command.Kind.ANNOUNCE, "p", "");
            ModelSnapshot result = rig.newest();
            assertThat(result.getFinal$()).isTrue();
            assertThat(result.getBallots()).isEqualTo(2);

            rig.send("p", NOW.minusSeconds(600), "C");
            rig.define("p", "{'model': 'gm'}");
            rig.ask(Command.Kind.ANNOUNCE, "p", "");
            rig.pass(Duration.ofHours(1));

            assertThat(rig.newest()).isEqualTo(result);
            assertThat(rig.reasons()).containsExactly("closed");
            assertThat(rig.answers())
                    .containsExactly("DONE", "CONFLICT the poll has closed, so its definition cannot change", "DONE");
        }
    }

    /** The second count has another model and other windows, and only the first one's input topic to go by. */
    @Test
    void shouldComeToTheSameFinalSnapshotAndLeaveDeletedBallotsOutWhenCountedAgain() {
        List<TestRecord<byte[], byte[]>> input = new ArrayList<>();
        ModelSnapshot result;
        try (Rig rig = new Rig()) {
            Consumer<String> vote = item -> {
                byte[] event = EventJson.write(new Event("p", Ballot.of(item, "Z"), NOW))
                        .getBytes(UTF_8);
                input.addAll(commands(rig));
                input.add(new TestRecord<>(null, event, NOW));
                rig.send(event);
            };
            vote.accept("Deleted");
            rig.ask(Command.Kind.DELETE, "p", "");
            vote.accept("A");
            rig.ask(Command.Kind.ANNOUNCE, "p", "");
            result = rig.newest();
            vote.accept("Late");
        }
        assertThat(result.getCentre()).containsExactly("A", "Z");

        try (Rig again = new Rig("model=gm", "window.advance=1h")) {
            input.forEach(record -> again.pipe("rankings", record));

            assertThat(again.settle().values()).containsExactly(result);
        }
    }

    @Test
    void shouldCloseByTheClockUnlessThatIsPutOff() {
        try (Rig rig = new Rig()) {
            rig.define("p", "{'closesAt': '2026-03-01T12:05:00Z'}");
            rig.define("p", "{'closesAt': '2026-03-01T13:10:00+01:00'}");
            rig.define("nobody", "{'closesAt': '2026-03-01T12:10:00Z'}");
            rig.pass(Duration.ofMinutes(6));
            byte[] event = "{\"poll\":\"p\",\"items\":[\"A\"]}".getBytes(UTF_8);
            rig.pipe("rankings", new TestRecord<>(null, event, NOW.plusSeconds(599)));
            rig.pipe("rankings", new TestRecord<>(null, event, NOW.plusSeconds(600)));
            assertThat(rig.settle().values()).noneMatch(ModelSnapshot::getFinal$);

            rig.pass(Duration.ofMinutes(4));

            assertThat(rig.settle().values())
                    .extracting(s -> s.getPoll() + " " + s.getBallots() + " " + s.getFinal$())
                    .containsExactly("nobody 0 true", "p 1 true");
            assertThat(rig.reasons()).containsExactly("closed");
        }
    }

    @Test
    void shouldNotCloseAPollThatDoesNotExist() {
        try (Rig rig = new Rig()) {
            rig.ask(Command.Kind.ANNOUNCE, "p", "");
            rig.send("p", NOW, "A");

            assertThat(rig.newest().getFinal$()).isFalse();
            assertThat(rig.store(StoreNames.POLL_RULES)).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldLeaveNothingOfADeletedPoll(boolean closeFirst) {
        try (Rig rig = new Rig()) {
            rig.define("p", "{'identity': 'voter'}");
            for (int voter = 0; voter < 9; voter++) {
                rig.send(new Event(
                        "p", Ballot.of("A", "B"), NOW.minusSeconds(600 - 60L * voter), new Labels(null, "v" + voter)));
                rig.settle();
            }
            if (closeFirst) {
                rig.ask(Command.Kind.ANNOUNCE, "p", "");
            }
            assertThat(rig.settle()).hasSize(9);

            rig.ask(Command.Kind.DELETE, "p", "");

            assertThat(rig.settle()).isEmpty();
            assertThat(POLLS_OWN)
                    .allSatisfy(name -> assertThat(rig.store(name)).as(name).isEmpty());
            rig.send("p", NOW, "New");
            assertThat(rig.newest().getCentre()).containsExactly("New");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldNotBringBackAPollThatIsDeletedDuringItsFit(boolean nameUsedAgain) {
        List<Runnable> fits = new ArrayList<>();
        try (Rig rig = new Rig(fits::add)) {
            rig.send("p", NOW.minusSeconds(60), "Old");
            rig.pass(Duration.ofSeconds(1));
            rig.ask(Command.Kind.DELETE, "p", "");
            if (nameUsedAgain) {
                rig.send("p", NOW, "New");
            }
            while (!fits.isEmpty()) {
                fits.remove(0).run();
                rig.pass(Duration.ofSeconds(1));
            }

            assertThat(rig.publishedKeys).isEqualTo(nameUsedAgain ? List.of("p@2026-03-01T12:01:00Z") : List.of());
            assertThat(rig.store(StoreNames.POLL_STATES)).hasSize(nameUsedAgain ? 1 : 0);
        }
    }

    @Test
    void shouldDeleteAPollOnceNoBallotHasComeForItsTtl() {
        try (Rig rig = new Rig("poll.ttl=10m")) {
            rig.define("kept", "{'ttl': 'forever'}");
            rig.define("unvoted", "{}");
            List.of("kept", "quiet", "busy").forEach(poll -> rig.send(poll, NOW, "A"));
            rig.pass(Duration.ofMinutes(9));
            rig.send("busy", NOW, "A");
            assertThat(rig.settle()).hasSize(3);

            rig.pass(Duration.ofMinutes(2));
            assertThat(rig.settle().values()).extracting(ModelSnapshot::getPoll).containsExactly("busy", "kept");

            rig.pass(Duration.ofMinutes(9));
            rig.ask(Command.Kind.DELETE, "kept", "");
            assertThat(rig.settle()).isEmpty();
            assertThat(POLLS_OWN)
                    .allSatisfy(name -> assertThat(rig.store(name)).as(name).isEmpty());
        }
    }

    @ParameterizedTest
    @CsvSource({"0, false, 0", "-1, false, 1", "0, true, 1"})
    void shouldKeepAPollThatHadABallotOrADefinitionWhileItsExpiryWasOnItsWay(long moment, boolean defined, int left) {
        try (Rig rig = new Rig()) {
            rig.send("p", NOW, "A");
            if (defined) {
                rig.define("p", "{}");
            }
            Command expiry = Command.of(Command.Kind.EXPIRE, "p", NOW.toEpochMilli() + moment, "0")
                    .sent(0, 1);
            rig.pipe(
                    Rig.SHUFFLE,
                    new TestRecord<>(
                            "p".getBytes(UTF_8), Shuffle.send(0, 1, expiry).get(0), NOW));

            assertThat(rig.settle()).hasSize(left);
        }
    }

    @Test
    void shouldCloseASlidingPollOnTheWindowThatHoldsNow() {
        try (Rig rig = new Rig("window.size=10m")) {
            rig.send("p", NOW, "A");
            rig.send("p", NOW.plusSeconds(3_000), "Ahead");
            rig.ask(Command.Kind.ANNOUNCE, "p", "");
            rig.settle();
            rig.pass(Duration.ofHours(1));

            assertThat(rig.newest())
                    .extracting(ModelSnapshot::getCentre, ModelSnapshot::getFinal$)
                    .containsExactly(List.of("A"), true);
        }
    }

    @Test
    void shouldMakeADeadLetterOfAHeaderThatIsNoCommand() {
        try (Rig rig = new Rig()) {
            rig.pipe(
                    "rankings",
                    new TestRecord<>(
                            null, new byte[0], new RecordHeaders().add(Command.HEADER, new byte[] {1, 'd', 99}), NOW));

            assertThat(rig.reasons()).containsExactly("malformed");
        }
    }

    private static List<TestRecord<byte[], byte[]>> commands(Rig rig) {
        return rig.driver
                .createOutputTopic("rankings", new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
    }
}
