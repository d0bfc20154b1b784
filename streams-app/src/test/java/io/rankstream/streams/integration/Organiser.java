package io.rankstream.streams.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.utils.Utils;

/**
 * Holds one short vote after another through HTTP, as a client behind a load balancer would. It defines a poll, closes
 * it while two voters are still posting, deletes most polls, and uses some names again.
 */
final class Organiser {
    static final String NAME_PREFIX = "vote-";

    private static final List<BallotSource.Kind> KINDS =
            List.of(BallotSource.Kind.REVISED, BallotSource.Kind.RETRIED, BallotSource.Kind.SUBSETS);

    private final List<Machine> instances;
    private final Checker checker;
    private final ExecutorService threads;
    private final Random random;
    private final String name;
    /** The requests of the current vote that got no clear answer. Each may yet be carried out, at any time. */
    private final AtomicLong astray = new AtomicLong();

    private int names;

    Organiser(List<Machine> instances, Checker checker, ExecutorService threads, int number, long seed) {
        this.instances = instances;
        this.checker = checker;
        this.threads = threads;
        this.random = new Random(seed);
        this.name = NAME_PREFIX + number + "-";
    }

    void holdAVote() throws InterruptedException, ExecutionException {
        String poll = name + names;
        String path = "/api/polls/" + poll;
        BallotSource.Kind kind = KINDS.get(random.nextInt(KINDS.size()));
        astray.set(0);
        Tally tally = checker.begin(poll, kind.rules);
        insist("PUT", path + "/definition", kind.definition, 200);
        CountDownLatch turnout = new CountDownLatch(10 + random.nextInt(20));
        List<Future<List<Event>>> voters = new ArrayList<>();
        for (String voter : List.of("a", "b")) {
            BallotSource source = new BallotSource(tally, kind, voter, random.nextLong());
            voters.add(threads.submit(() -> voteUntilClosed(source, turnout)));
        }
        Site.await().until(() -> turnout.getCount() == 0 || voters.stream().anyMatch(Future::isDone));
        String result = insist("POST", path + "/close", "", 200).body();
        List<Event> inDoubt = new ArrayList<>();
        for (Future<List<Event>> voter : voters) {
            inDoubt.addAll(voter.get());
        }
        checker.closed(tally, SnapshotJson.read(result.getBytes(UTF_8)), inDoubt);
        assertThat(insist("POST", path + "/close", "", 200).body()).isEqualTo(result);

        boolean delete = random.nextInt(3) > 0;
        if (delete) {
            checker.deleting(poll, astray.get());
            insist("DELETE", path, "", 204);
        }
        if (!delete || astray.get() > 0 || random.nextBoolean()) {
            names++;
        }
    }

    /** Returns the ballot that may or may not count, if the poll closed between two attempts to post it. */
    private List<Event> voteUntilClosed(BallotSource source, CountDownLatch turnout) {
        while (true) {
            Event event = source.next();
            long astrayBefore = astray.get();
            String path = "/api/polls/" + event.poll() + "/rankings";
            if (insist("POST", path, EventJson.write(event), 202, 409).statusCode() == 409) {
                return astray.get() == astrayBefore ? List.of() : List.of(event);
            }
            checker.acknowledge(source.tally, event);
            turnout.countDown();
            Utils.sleep(100);
        }
    }

    /** Tries one instance after another until one gives a clear answer, which must have one of these statuses. */
    private HttpResponse<String> insist(String method, String path, String body, Integer... statuses) {
        HttpResponse<String> answer = Site.await()
                .alias(method + " " + path)
                .pollDelay(Duration.ZERO)
                .until(() -> attempt(method, path, body), Optional::isPresent)
                .orElseThrow();
        assertThat(answer.statusCode())
                .as("%s %s: %s", method, path, answer.body())
                .isIn((Object[]) statuses);
        return answer;
    }

    private Optional<HttpResponse<String>> attempt(String method, String path, String body) {
        Child instance = instances
                .get(ThreadLocalRandom.current().nextInt(instances.size()))
                .process();
        if (!instance.isListening()) {
            return Optional.empty();
        }
        Optional<HttpResponse<String>> answer = instance.attempt(method, path, body, Duration.ofSeconds(5))
                .filter(response -> response.statusCode() < 500);
        if (answer.isEmpty()) {
            astray.incrementAndGet();
        }
        return answer;
    }
}
