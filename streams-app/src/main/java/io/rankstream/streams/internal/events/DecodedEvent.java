package io.rankstream.streams.internal.events;

import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.names.Names;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An event on its way from the topic to a batch. It is as sound as an {@link Event}, but that an item may be listed twice:
 * repeats are far cheaper to find once the names have numbers.
 */
public final class DecodedEvent {
    private final String poll;
    private final Name[] items;

    /** Empty if there is no tie. An event with a tie has been through {@link Ballot}, and so has no repeats. */
    private final int[] tiers;

    private final long weight;
    private final Labels labels;
    private final @Nullable Instant timestamp;

    private DecodedEvent(
            String poll, Name[] items, int[] tiers, long weight, @Nullable Instant timestamp, Labels labels) {
        this.poll = poll;
        this.tiers = tiers;
        this.items = items;
        this.weight = weight;
        this.timestamp = timestamp;
        this.labels = labels;
    }

    public static DecodedEvent of(Event event) {
        List<String> listed = event.ballot().items();
        Name[] items = new Name[listed.size()];
        Arrays.setAll(items, stage -> new Name(listed.get(stage)));
        int[] tiers = event.ballot().hasTies()
                ? event.ballot().tiers().stream().mapToInt(tier -> tier).toArray()
                : Tiers.NONE;
        return new DecodedEvent(event.poll(), items, tiers, event.ballot().weight(), event.timestamp(), event.labels());
    }

    /** From names as a sender wrote them. */
    static DecodedEvent of(String poll, List<String> listed, long weight, @Nullable Instant timestamp, Labels labels) {
        Name[] items = new Name[listed.size()];
        int length = 0;
        String cleanPoll;
        try {
            for (String raw : listed) {
                items[length] = new Name(Names.item(raw));
                length += items[length].length() > 0 ? 1 : 0;
            }
            cleanPoll = Names.poll(poll);
        } catch (IllegalArgumentException e) {
            throw BadEventException.of(e);
        }
        return of(cleanPoll, Arrays.copyOf(items, length), weight, timestamp, labels);
    }

    /** From clean names, none of them empty. Throws as {@link Event#sent} does. */
    static DecodedEvent of(String poll, Name[] items, long weight, @Nullable Instant timestamp, Labels labels) {
        DecodedEvent event = new DecodedEvent(poll, items, Tiers.NONE, weight, timestamp, labels);
        // A short cut past the constructors of Ballot and Event, which must cover each rule that they have.
        boolean surelySound = weight >= 1
                && weight <= Limit.WEIGHT.max()
                && items.length <= Limit.BALLOT_ITEMS.max()
                && (timestamp == null || Event.isCountable(timestamp));
        return surelySound ? event : of(event.toEvent());
    }

    public String poll() {
        return poll;
    }

    /** The number of items listed, repeats included. */
    public int length() {
        return items.length;
    }

    public Name item(int place) {
        return items[place];
    }

    public boolean hasTies() {
        return tiers.length > 0;
    }

    /** Whether the item at this place is tied with the one before. Only for an event that {@link #hasTies}. */
    public boolean isTied(int place) {
        return place > 0 && tiers[place] == tiers[place - 1];
    }

    public long weight() {
        return weight;
    }

    public @Nullable Instant timestamp() {
        return timestamp;
    }

    public Labels labels() {
        return labels;
    }

    public Event toEvent() {
        List<String> listed = Arrays.stream(items).map(Name::text).toList();
        return Event.sent(poll, listed, tiers, weight, timestamp, labels);
    }
}
