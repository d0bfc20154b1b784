package io.rankstream.streams.internal.events;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.names.Names;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A checked ballot in a poll, wherever it came from: a file, a request or the topic.
 *
 * @param timestamp when it was cast, if its source says
 */
public record Event(String poll, Ballot ballot, @Nullable Instant timestamp, Labels labels) {
    static final String POLL_RULE = "poll must be a string";
    static final String ITEMS_RULE = "items must be an array of names";
    static final String ITEM_RULE = "an item must be a string";
    static final String UNWRAP_ADVICE =
            "; it looks like a change event of Debezium's, which its ExtractNewRecordState transform unwraps";

    private static final int MOST_LISTED = 20_000;
    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999Z");

    /** Throws {@link IllegalArgumentException} for a poll's name or a time that cannot be counted. */
    public Event {
        // A rule added here or to Ballot also belongs in DecodedEvent.
        poll = Names.poll(poll);
        if (timestamp != null && !isCountable(timestamp)) {
            throw new IllegalArgumentException("the timestamp " + timestamp + " is outside the years 1 to 9999");
        }
    }

    public Event(String poll, Ballot ballot, @Nullable Instant timestamp) {
        this(poll, ballot, timestamp, Labels.NONE);
    }

    /** Makes an event from what a sender wrote. Throws {@link BadEventException} where the constructors refuse. */
    static Event sent(
            String poll, List<String> items, int[] tiers, long weight, @Nullable Instant timestamp, Labels labels) {
        try {
            Ballot ballot =
                    tiers.length == 0 ? new Ballot(items, weight) : Ballot.ofGroups(Tiers.group(items, tiers), weight);
            return new Event(poll, ballot, timestamp, labels);
        } catch (IllegalArgumentException e) {
            throw BadEventException.of(e);
        }
    }

    static boolean isCountable(Instant time) {
        return !time.isBefore(EARLIEST) && !time.isAfter(LATEST);
    }

    /** Stops a reader before a huge list fills the memory. The bound is above a ballot's limit, which does not count repeats. */
    static void checkListed(int names) {
        if (names > MOST_LISTED) {
            throw new BadEventException(
                    Reason.LIMIT,
                    String.format(
                            Locale.ROOT,
                            "the list of over %,d names is past the limit of %,d items in a ballot",
                            MOST_LISTED,
                            Limit.BALLOT_ITEMS.max()));
        }
    }
}
