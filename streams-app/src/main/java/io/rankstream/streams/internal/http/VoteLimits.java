package io.rankstream.streams.internal.http;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.TimeMeter;
import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.links.VoteLink;
import java.time.Duration;

/**
 * How fast the holders of vote links may ask this instance. A whole audience may share one address, so an
 * address is limited only in the new voters that it brings. A phone that floods the server then holds up no other phone.
 */
final class VoteLimits {
    private static final int REMEMBERED = 50_000;

    private final TimeMeter clock;
    private final Cache<String, Bucket> voters = buckets();
    private final Cache<String, Bucket> arrivals = buckets();
    private final Cache<String, Bucket> unknownLinks = buckets();

    VoteLimits(TimeMeter clock) {
        this.clock = clock;
    }

    /** Counts a request by one voter. Under the link for everybody, anyone can make up more voters. */
    void admit(VoteLink link, String voter, String address) {
        if (!link.isPersonal() && voters.getIfPresent(voter) == null) {
            take(arrivals, address + " " + link.poll(), 3_000, 50, "too many new voters have come from this address");
        }
        take(voters, voter, 60, 1, "this voter has asked too often");
    }

    /** Counts a request with a link that this instance does not know, and so must ask Kafka about. */
    void admitUnknown(String address) {
        take(unknownLinks, address, 100, 20, "too many links that do not work have come from this address");
    }

    private void take(Cache<String, Bucket> buckets, String key, int atOnce, int eachSecond, String refusal) {
        Bucket bucket = buckets.get(
                key,
                absent -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(atOnce).refillGreedy(eachSecond, Duration.ofSeconds(1)))
                        .withCustomTimePrecision(clock)
                        .build());
        if (!bucket.tryConsume(1)) {
            throw new Refusal(Code.TOO_MANY_REQUESTS, refusal + "; nothing was stored, try again shortly");
        }
    }

    private static Cache<String, Bucket> buckets() {
        return Caffeine.newBuilder()
                .maximumSize(REMEMBERED)
                .expireAfterAccess(Duration.ofMinutes(10))
                .build();
    }
}
