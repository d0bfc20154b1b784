package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.cli.Run;
import io.rankstream.streams.internal.embedded.EmbeddedBroker;
import io.rankstream.streams.internal.embedded.Loopback;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands as a user meets them. */
class CommandsIT {
    @Test
    void shouldEndTheMeathDemoWithEveryBallot() {
        String file = Prerequisites.referenceData("elections/meath-2002.soi").toString();
        try (Child demo = Child.rankstream(onFreePorts("demo", file, "--exit"))) {
            assertThat(demo.awaitExit()).as(demo.output()).isZero();

            String last = demo.output().substring(demo.output().lastIndexOf("meath-2002 ·"));
            assertThat(last).contains("64,081 ballots · 14 items", "t = 7", "Done: 64,081 ballots counted");
            assertThat(demo.output()).doesNotContain(" warn ", " error ");
        }
    }

    /** Alone, the results are counted under a setting. Beside rankings, their poll needs a definition. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldTakeOmittedItemsAsUnseenInADemosSideBySideResults(boolean withRankings, @TempDir Path folder)
            throws IOException {
        Path duels = Files.writeString(folder.resolve("duels.csv"), "left,right,winner\nAda,Bo,left\nBo,Cy,tie\n");
        Path club = Files.writeString(folder.resolve("club.txt"), "Ada > Bo > Cy\n");
        try (Child demo = Child.rankstream(
                withRankings
                        ? onFreePorts("demo", duels.toString(), club.toString())
                        : onFreePorts("demo", duels.toString()))) {
            demo.awaitOutput("Done: ");

            assertThat(demo.output()).contains("imply --omitted unseen");
            Site.await()
                    .untilAsserted(() -> assertThat(demo.get("/api/polls/duels").body())
                            .contains("\"model\":\"bradley-terry\"", "\"ballots\":2,", "\"ties\":1"));
            if (withRankings) {
                Site.await()
                        .untilAsserted(() ->
                                assertThat(demo.get("/api/polls/club").body()).contains("\"model\":\"igm\""));
            }
        }
    }

    @Test
    void shouldShowALiveConsensusAndTakeAVisitorsBallot() throws IOException {
        try (ServerSocket usersCluster = new ServerSocket(0, 1, InetAddress.getByName(Loopback.HOST));
                Child demo = Child.rankstream(
                        onFreePorts("demo", "--set=bootstrap.servers=127.0.0.1:" + usersCluster.getLocalPort()))) {
            demo.awaitOutput("(?s)lunch ·.*Ramen.*lunch ·.*Ramen");
            assertThat(demo.post("/api/polls/mine/rankings", "{\"items\":[\"Ada\",\"Bo\"]}")
                            .statusCode())
                    .isEqualTo(202);

            Site.await().until(() -> demo.get("/api/polls/mine").body().contains("\"centre\":[\"Ada\",\"Bo\"]"));
            assertThat(demo.get("/readyz").statusCode()).isEqualTo(200);
            String link = demo.awaitOutput("Vote +(\\S+)\\R");
            assertThat(VotingIT.vote(link.replaceFirst("/vote#.*", ""), link, 1, "Pho"))
                    .isEqualTo(204);
            Site.await().until(() -> demo.get("/api/polls/your-vote").body().contains("\"centre\":[\"Pho\""));
            assertThat(demo.stop()).isZero();

            // Made-up ballots must leave alone a cluster that the settings name.
            usersCluster.setSoTimeout(1);
            assertThatExceptionOfType(SocketTimeoutException.class).isThrownBy(usersCluster::accept);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"http.port", "embedded.kafka.port", "embedded.registry.port"})
    void shouldSayInOneLineThatAPortIsInUse(String key) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName(Loopback.HOST))) {
            Run run = Run.of(onFreePorts(
                    "serve",
                    "--set=data.dir=" + TestCluster.folder("busy"),
                    "--set=" + key + "=" + taken.getLocalPort()));

            assertThat(run.status()).isOne();
            assertThat(run.err()).hasLineCount(1).contains(key, Integer.toString(taken.getLocalPort()));
        }
    }

    @Test
    void shouldSayInOneLineThatNoBrokerAnswers() {
        int port = Loopback.claim(0, "");
        Run run = Run.of("watch", "--set=embedded.kafka.port=" + port);

        assertThat(run.status()).isOne();
        assertThat(run.err()).hasLineCount(1).contains("127.0.0.1:" + port, "rankstream serve");
    }

    @Test
    void shouldSendNothingFromAFileWithABadRow() {
        try (Site site = new Site();
                Service service = site.serve()) {
            String good = "{\"poll\":\"p\",\"items\":[\"A\"]}\n";
            String future = "{\"poll\":\"p\",\"items\":[\"A\"],\"timestamp\":\"2999-01-01\"}\n";
            Run refused = Run.of(
                    (good.repeat(100) + future).getBytes(StandardCharsets.UTF_8), Map.of(), site.command("send", "-"));
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("line 101", "future");

            Run.of(good.repeat(64).getBytes(StandardCharsets.UTF_8), Map.of(), site.command("send", "-"));
            site.awaitBallots("p", 64);
            assertThat(service.activity().events()).isEqualTo(64);
        }
    }

    @Test
    void shouldSendAFileAsItsPollIsDefined() {
        try (Site site = new Site();
                Service service = site.serve()) {
            assertThat(Run.of(site.command("poll", "define", "duels", "--omitted", "unseen"))
                            .status())
                    .isZero();
            byte[] tie = "A = B > C".getBytes(StandardCharsets.UTF_8);
            byte[] duel = "winner,loser\nA,B".getBytes(StandardCharsets.UTF_8);

            assertThat(Run.of(tie, Map.of(), site.command("send", "-", "--poll", "duels"))
                            .err())
                    .contains("1 with ties", "Sent 1 ballot");
            assertThat(Run.of(duel, Map.of(), site.command("send", "-", "--poll", "duels"))
                            .err())
                    .doesNotContain("warning");
            assertThat(Run.of(duel, Map.of(), site.command("send", "-", "--poll", "other"))
                            .err())
                    .contains("is not defined with --omitted unseen");
            site.awaitBallots("duels", 2);
            site.awaitBallots("other", 1);
            assertThat(service.activity().events()).isEqualTo(3);
        }
    }

    @Test
    void shouldFailAndNotCallAPollEmptyWhileTheRegistryIsAway() {
        try (Site site = new Site()) {
            site.vote(3);
            site.serveUntil(3);
            site.settings.put("schema.registry.url", "http://127.0.0.1:" + Loopback.claim(0, ""));
            List<Child> commands = Stream.of("poll show p", "poll list", "watch --once")
                    .map(words -> Child.rankstream(site.command(words.split(" "))))
                    .toList();
            assertThat(commands).allSatisfy(command -> {
                assertThat(command.awaitExit()).isEqualTo(1);
                assertThat(command.output()).contains("cannot read the snapshots: the schema registry");
            });
        }
    }

    @Test
    void shouldRunAgainstSaslAndNeverPrintASecret() {
        String module = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
        String login = "sasl.jaas.config=" + module + "username=\"app\" password=";
        Map<String, String> sasl = Map.of(
                "listener.security.protocol.map", "BROKER:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.broker.plain.sasl.jaas.config",
                        module + "username=\"app\" password=\"s3cret-right\" user_app=\"s3cret-right\";");
        try (EmbeddedBroker broker = EmbeddedBroker.start(TestCluster.folder("sasl"), 0, sasl);
                Site site = new Site(
                        new TestCluster(broker.address(), TestCluster.shared().registry()),
                        "security.protocol=SASL_PLAINTEXT",
                        "sasl.mechanism=PLAIN",
                        login + "\"s3cret-right\";",
                        "http.token=s3cret-token-of-some-length",
                        "log.level=debug",
                        "data.dir=" + TestCluster.folder("sasl-app"))) {
            site.settings.computeIfPresent("schema.registry.url", (key, url) -> url.replace("//", "//app:s3cret-url@"));
            try (Child serve = Child.rankstream(site.command("serve"))) {
                site.send(0, new Event("p", Ballot.of("A"), null));
                site.awaitBallots("p", 1);
                assertThat(serve.stop()).isZero();
                assertThat(serve.output())
                        .contains("sasl.jaas.config = [hidden]")
                        .doesNotContain("s3cret");
            }
            for (String password : List.of("\"s3cret-wrong\";", "oops s3cret-unquoted;")) {
                Run run = Run.of(Stream.concat(
                                Stream.of(site.command("serve")),
                                Stream.of("--set=" + login + password, "--set=log.level=info"))
                        .toArray(String[]::new));
                assertThat(run.status()).isPositive();
                assertThat(run.err())
                        .hasLineCount(1)
                        .containsAnyOf("Authentication failed", "JAAS")
                        .doesNotContain("s3cret");
            }
        }
    }

    private static String[] onFreePorts(String command, String... flags) {
        return Stream.of(List.of(command), Child.FREE_PORTS, List.of(flags))
                .flatMap(List::stream)
                .toArray(String[]::new);
    }
}
