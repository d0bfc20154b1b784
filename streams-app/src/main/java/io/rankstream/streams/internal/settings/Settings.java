package io.rankstream.streams.internal.settings;

import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.streams.internal.faults.Secrets;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.windows.PaneGrid;
import io.rankstream.streams.internal.windows.Windows;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Checked settings: Rankstream's own, and those that pass through to Kafka's and Confluent's clients. */
public final class Settings {
    public static final String BOOTSTRAP_SERVERS = "bootstrap.servers";
    public static final String REGISTRY_URL = "schema.registry.url";

    private final Map<String, String> given;

    private final Map<String, String> passThrough;
    private final Map<Setting<?>, Object> values = new HashMap<>();
    private final Windows windows;
    private final Estimator estimator;

    /** A value whose text is the same in {@code earlier} is taken from there, since a list of names may be long. */
    private Settings(Map<String, String> given, @Nullable Settings earlier) {
        this.given = Map.copyOf(given);
        Map<String, String> rest = new TreeMap<>(given);
        Setting.all().forEach(setting -> rest.remove(setting.key()));
        rest.keySet().forEach(PassThroughKeys::refuseIfMisspelt);
        passThrough = Collections.unmodifiableMap(rest);
        for (Setting<?> setting : Setting.all()) {
            String text = text(setting);
            values.put(
                    setting,
                    earlier != null && earlier.text(setting).equals(text) ? earlier.get(setting) : setting.parse(text));
        }
        windows = cutTime();
        estimator = chooseEstimator();
        checkTopics();
    }

    /** Checks every key and value, and throws {@link UserException} for the first that is wrong. */
    public static Settings of(Map<String, String> given) {
        return new Settings(given, null);
    }

    @SuppressWarnings("unchecked") // Each value is what its setting parsed.
    public <T> T get(Setting<T> setting) {
        return (T) Objects.requireNonNull(values.get(setting));
    }

    /** Whether the user gave it, rather than leaving the default. */
    public boolean isSet(Setting<?> setting) {
        return given.containsKey(setting.key());
    }

    public Settings with(String key, String value) {
        return with(Map.of(key, value));
    }

    public Settings with(Map<String, String> changes) {
        Map<String, String> changed = new HashMap<>(given);
        ModelChoice.overlay(changed, changes);
        return new Settings(changed, this);
    }

    /** These settings, with {@code value} for a key that the user did not give. */
    public Settings withDefault(String key, String value) {
        return given.containsKey(key) ? this : with(key, value);
    }

    /** Rankstream's own settings alone. */
    public Settings withoutPassThrough() {
        Map<String, String> ours = new HashMap<>(given);
        ours.keySet().removeAll(passThrough().keySet());
        return new Settings(ours, this);
    }

    /** The text with every password, token and key of these settings blanked out. */
    public String redact(String text) {
        return Secrets.redact(given, text);
    }

    /** The keys that are not Rankstream's. Their values may be secrets. */
    public Map<String, String> passThrough() {
        return passThrough;
    }

    /** The value of a key that is not Rankstream's, if it is given and not empty. */
    public Optional<String> passThrough(String key) {
        return Optional.ofNullable(given.get(key)).filter(value -> !value.isEmpty());
    }

    /** Keys that neither Rankstream, Kafka nor Confluent defines. They may be a plugin's, so they pass through. */
    public List<String> unknownKeys() {
        return passThrough().keySet().stream()
                .filter(key -> !PassThroughKeys.isKnown(key))
                .toList();
    }

    public boolean hasRegistry() {
        return passThrough(REGISTRY_URL).isPresent();
    }

    public Windows windows() {
        return windows;
    }

    /** The model that {@code model} and {@code omitted} choose together. */
    public Model model() {
        return ModelChoice.of(this);
    }

    public Omitted omitted() {
        return model() == Model.BRADLEY_TERRY ? Omitted.UNSEEN : Omitted.BELOW;
    }

    public Estimator estimator() {
        return estimator;
    }

    /** The setting's text as it was given, or else its default. */
    public String text(Setting<?> setting) {
        return given.getOrDefault(setting.key(), setting.defaultText());
    }

    private Estimator chooseEstimator() {
        Estimator chosen = Estimator.of(model()).withCutoff(get(Setting.CUTOFF)).withEffort(get(Setting.EFFORT));
        chosen = get(Setting.MODEL_SIZE).map(chosen::withT).orElse(chosen);
        if (model() == Model.BRADLEY_TERRY && !get(Setting.BLOCS).equals(Optional.of(1))) {
            throw new UserException(
                    "blocs must be 1 when omitted items are unseen: a bloc is a model of whole rankings, which shown subsets are not");
        }
        chosen = get(Setting.BLOCS).map(chosen::withBlocs).orElseGet(chosen::withAutomaticBlocs);
        if (!get(Setting.CENTRE).isEmpty()) {
            chosen = chosen.withCentre(get(Setting.CENTRE));
        }
        return get(Setting.ITEMS).isEmpty() ? chosen : chosen.withItems(get(Setting.ITEMS));
    }

    private Windows cutTime() {
        Duration advance = get(Setting.WINDOW_ADVANCE);
        Duration size = get(Setting.WINDOW_SIZE).orElse(Duration.ZERO);
        if (size.toMillis() % advance.toMillis() != 0) {
            throw new UserException("window.size (" + Values.format(size) + ") must be a whole number of "
                    + "window.advance (" + Values.format(advance) + "); make them equal for tumbling windows");
        }
        if (get(Setting.IDENTITY) == Identity.VOTER && !size.isZero()) {
            throw new UserException("identity cannot be 'voter' with a window.size of " + Values.format(size)
                    + ": a voter's ballot stands until it is replaced, which needs a window.size of 'all'");
        }
        return new Windows(
                PaneGrid.of(advance, get(Setting.WINDOW_ORIGIN), get(Setting.WINDOW_ZONE)),
                size.toMillis() / advance.toMillis());
    }

    private void checkTopics() {
        List<String> topics =
                List.of(get(Setting.TOPIC_RANKINGS), get(Setting.TOPIC_SNAPSHOTS), get(Setting.TOPIC_DEAD_LETTERS));
        if (Set.copyOf(topics).size() < topics.size()) {
            throw new UserException("topic.rankings, topic.snapshots and topic.dead.letters must be three topics");
        }
    }
}
