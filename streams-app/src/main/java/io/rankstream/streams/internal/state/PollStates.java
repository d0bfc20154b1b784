package io.rankstream.streams.internal.state;

import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.settings.UserException;
import io.rankstream.streams.internal.settings.Values;
import io.rankstream.streams.internal.time.Windows;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** The {@code poll-states} store: a {@link PollState} under each poll's name. */
public final class PollStates {
    /** The way out of any stored state that cannot be used. */
    public static final String RECOUNT =
            "count the input topic again by setting a new application.id and a new topic.snapshots";

    private final KeyValueStore<Bytes, byte[]> store;
    private final Windows windows;
    private final long recipe;

    public PollStates(KeyValueStore<Bytes, byte[]> store, Settings settings) {
        this.store = store;
        this.windows = settings.windows();
        this.recipe = UUID.nameUUIDFromBytes(settings.snapshotRecipe().getBytes(StandardCharsets.UTF_8))
                .getMostSignificantBits();
    }

    /** Refuses to cut time in one way when the counts were stored in another. */
    public static void checkWindows(Windows stored, Windows wanted) {
        if (!stored.equals(wanted)) {
            throw new UserException("the stored counts have " + describe(stored) + ", and cannot serve "
                    + describe(wanted) + "; go back to those, or " + RECOUNT
                    + ", or on the embedded broker start with nothing in a new data.dir");
        }
    }

    /** An empty state for a poll that is new. */
    public PollState get(String poll) {
        byte[] bytes = store.get(key(poll));
        return bytes == null ? new PollState(windows, recipe) : open(bytes);
    }

    public void put(String poll, PollState state) {
        store.put(key(poll), state.toBytes());
    }

    /** The polls with a window to refit. This reads every state, so it also refuses any that cannot be served. */
    public List<String> changed() {
        List<String> polls = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
            all.forEachRemaining(entry -> {
                if (!open(entry.value).history().changed().isEmpty()) {
                    polls.add(new String(entry.key.get(), StandardCharsets.UTF_8));
                }
            });
        }
        return polls;
    }

    private PollState open(byte[] bytes) {
        PollState state = PollState.fromBytes(bytes);
        checkWindows(state.windows(), windows);
        state.adoptRecipe(recipe);
        return state;
    }

    private static Bytes key(String poll) {
        return Bytes.wrap(poll.getBytes(StandardCharsets.UTF_8));
    }

    private static String describe(Windows windows) {
        Duration advance = Duration.ofMillis(windows.advance());
        return "window.size=" + (windows.isGrowing() ? "all" : Values.format(advance.multipliedBy(windows.panes())))
                + " and window.advance=" + Values.format(advance);
    }
}
