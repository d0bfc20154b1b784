package io.rankstream.streams.internal.settings;

import io.rankstream.estimator.Estimator;
import io.rankstream.streams.internal.time.Windows;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Checked settings: Rankstream's own, and those that pass through to Kafka's and Confluent's clients. */
public final class Settings {
    public static final String BOOTSTRAP_SERVERS = "bootstrap.servers";
    public static final String REGISTRY_URL = "schema.registry.url";

    private final Map<String, String> given;

    private Settings(Map<String, String> given) {
        this.given = Map.copyOf(given);
    }

    /** Checks every key and value, and throws {@link UserException} for the first that is wrong. */
    public static Settings of(Map<String, String> given) {
        Settings settings = new Settings(given);
        settings.passThrough().keySet().forEach(ForeignKeys::refuseIfMisspelt);
        for (Setting<?> setting : Setting.all()) {
            settings.check(setting);
        }
        settings.checkWindows();
        settings.checkTopics();
        return settings;
    }

    public <T> T get(Setting<T> setting) {
        return setting.parse(given.getOrDefault(setting.key(), setting.defaultText()));
    }

    /** Whether the user gave it, rather than leaving the default. */
    public boolean isSet(Setting<?> setting) {
        return given.containsKey(setting.key());
    }

    public Settings with(String key, String value) {
        Map<String, String> changed = new HashMap<>(given);
        changed.put(key, value);
        return of(changed);
    }

    /** These settings, with {@code value} for a key that the user did not give. */
    public Settings withDefault(String key, String value) {
        return given.containsKey(key) ? this : with(key, value);
    }

    /** Rankstream's own settings alone. */
    public Settings withoutPassThrough() {
        Map<String, String> ours = new HashMap<>(given);
        ours.keySet().removeAll(passThrough().keySet());
        return new Settings(ours);
    }

    /** The text with every password, token and key of these settings blanked out. */
    public String redact(String text) {
        return Secrets.redact(given, text);
    }

    /** The keys that are not Rankstream's. Their values may be secrets. */
    public Map<String, String> passThrough() {
        Map<String, String> rest = new TreeMap<>(given);
        Setting.all().forEach(setting -> rest.remove(setting.key()));
        return rest;
    }

    /** The value of a key that is not Rankstream's, if it is given and not empty. */
    public Optional<String> passThrough(String key) {
        return Optional.ofNullable(given.get(key)).filter(value -> !value.isEmpty());
    }

    /** Keys that neither Rankstream, Kafka nor Confluent defines. They may be a plugin's, so they pass through. */
    public List<String> unknownKeys() {
        return passThrough().keySet().stream()
                .filter(key -> !ForeignKeys.isKnown(key))
                .toList();
    }

    public boolean hasRegistry() {
        return passThrough(REGISTRY_URL).isPresent();
    }

    public Windows windows() {
        Duration advance = get(Setting.WINDOW_ADVANCE);
        return get(Setting.WINDOW_SIZE)
                .map(size -> Windows.sliding(size, advance))
                .orElseGet(() -> Windows.growing(advance));
    }

    public Estimator estimator() {
        Estimator estimator =
                Estimator.of(get(Setting.MODEL)).withCutoff(get(Setting.CUTOFF)).withEffort(get(Setting.EFFORT));
        estimator = get(Setting.MODEL_SIZE).map(estimator::withT).orElse(estimator);
        if (!get(Setting.CENTRE).isEmpty()) {
            estimator = estimator.withCentre(get(Setting.CENTRE));
        }
        return get(Setting.ITEMS).isEmpty() ? estimator : estimator.withItems(get(Setting.ITEMS));
    }

    /** Text that differs whenever the same counts would be published differently. */
    public String snapshotRecipe() {
        return List.of(
                        get(Setting.MODEL).id(),
                        get(Setting.MODEL_SIZE).orElse(0),
                        get(Setting.CUTOFF),
                        get(Setting.EFFORT).id(),
                        get(Setting.CENTRE),
                        get(Setting.ITEMS),
                        get(Setting.SNAPSHOT_HISTORY),
                        get(Setting.OUTPUT_FORMAT),
                        get(Setting.TOPIC_SNAPSHOTS))
                .toString();
    }

    private void check(Setting<?> setting) {
        get(setting);
    }

    private void checkWindows() {
        Duration advance = get(Setting.WINDOW_ADVANCE);
        Duration size = get(Setting.WINDOW_SIZE).orElse(advance);
        if (size.toMillis() % advance.toMillis() != 0) {
            throw new UserException("window.size (" + Values.format(size) + ") must be a whole number of "
                    + "window.advance (" + Values.format(advance) + "); make them equal for tumbling windows");
        }
    }

    private void checkTopics() {
        List<String> topics =
                List.of(get(Setting.TOPIC_RANKINGS), get(Setting.TOPIC_SNAPSHOTS), get(Setting.TOPIC_DEAD_LETTERS));
        if (Set.copyOf(topics).size() < topics.size()) {
            throw new UserException("topic.rankings, topic.snapshots and topic.dead.letters must be three topics");
        }
    }
}
