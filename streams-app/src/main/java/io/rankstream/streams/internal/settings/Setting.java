package io.rankstream.streams.internal.settings;

import io.rankstream.estimator.Effort;
import io.rankstream.estimator.Model;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.text.Excerpt;
import io.rankstream.streams.internal.windows.Origin;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One of Rankstream's own settings: its key, its default and how its text is read. The constants are all of them. */
public final class Setting<T> {
    private static final int LONGEST_SHOWN = 200;
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<Model> MODEL = define("model", "igm", Model::of);
    public static final Setting<Optional<Integer>> MODEL_SIZE =
            define("t", "auto", Values.unless("auto", Values.between(1, 2_000)));
    public static final Setting<Double> CUTOFF = define("cutoff", "0.5", Values::fraction);
    public static final Setting<Effort> EFFORT = define("effort", "normal", Effort::of);
    public static final Setting<List<String>> CENTRE = define("centre", "", Values::names);
    public static final Setting<List<String>> ITEMS = define("items", "", Values::names);

    public static final Setting<Identity> IDENTITY = define("identity", "none", Identity::of);

    /** The value as it was given. {@link Settings#omitted()} also takes in what the model implies. */
    public static final Setting<Omitted> OMITTED = define("omitted", "below", Omitted::of);

    public static final Setting<Optional<Integer>> BLOCS =
            define("blocs", "1", Values.unless("auto", Values.between(1, 10)));
    public static final Setting<Optional<Duration>> POLL_TTL =
            define("poll.ttl", "forever", Values.unless("forever", Values::positiveDuration));

    public static final Setting<Optional<Duration>> WINDOW_SIZE =
            define("window.size", "all", Values.unless("all", Values::positiveDuration));
    public static final Setting<Duration> WINDOW_ADVANCE = define("window.advance", "1m", Values::positiveDuration);
    public static final Setting<Origin> WINDOW_ORIGIN = define("window.origin", "epoch", Origin::parse);
    public static final Setting<ZoneId> WINDOW_ZONE = define("window.zone", "UTC", Values::zone);
    public static final Setting<Duration> WINDOW_GRACE = define("window.grace", "1h", Values::duration);
    public static final Setting<Duration> REFIT_INTERVAL = define("refit.interval", "1s", Values::positiveDuration);
    public static final Setting<Integer> SNAPSHOT_HISTORY =
            define("snapshot.history", "500", Values.between(1, 20_000));

    public static final Setting<String> TOPIC_RANKINGS = define("topic.rankings", "rankings", Values::topic);
    public static final Setting<String> TOPIC_SNAPSHOTS = define("topic.snapshots", "ranking-snapshots", Values::topic);
    public static final Setting<String> TOPIC_DEAD_LETTERS =
            define("topic.dead.letters", "ranking-dead-letters", Values::topic);
    public static final Setting<Integer> TOPIC_PARTITIONS = define("topic.partitions", "4", Values.between(1, 10_000));
    public static final Setting<Optional<Duration>> TOPIC_RETENTION =
            define("topic.retention", "forever", Values.unless("forever", Values::positiveDuration));
    public static final Setting<String> ON_LOST_INPUT =
            define("on.lost.input", "stop", Values.oneOf("stop", "continue"));
    public static final Setting<String> OUTPUT_FORMAT = define("output.format", "avro", Values.oneOf("avro", "json"));
    public static final Setting<Optional<String>> AVRO_SERDE = define("avro.serde", "", Values.unless("", s -> s));

    public static final Setting<Path> DATA_DIR = define("data.dir", "rankstream-data", Values::path);
    public static final Setting<String> LOG_LEVEL =
            define("log.level", "info", Values.oneOf("error", "warn", "info", "debug"));

    public static final Setting<String> HTTP_HOST = define("http.host", "127.0.0.1", Values::present);
    public static final Setting<Integer> HTTP_PORT = define("http.port", "8080", Values::port);
    public static final Setting<Optional<String>> HTTP_TOKEN = define("http.token", "", Values.unless("", s -> s));
    public static final Setting<String> HTTP_TOKEN_GUARDS =
            define("http.token.guards", "writes", Values.oneOf("writes", "all"));
    public static final Setting<List<String>> HTTP_ALLOWED_HOSTS = define("http.allowed.hosts", "", Values::names);
    public static final Setting<Optional<String>> HTTP_PUBLIC_URL = define(
            "http.public.url",
            "",
            text -> Optional.of(text).filter(url -> !url.isEmpty()).map(Values::url));
    public static final Setting<List<String>> HTTP_EMBED_ORIGINS = define("http.embed.origins", "", Values::origins);
    public static final Setting<Integer> HTTP_MAX_READERS =
            define("http.max.readers", "200", Values.between(1, 10_000));

    public static final Setting<Integer> EMBEDDED_KAFKA_PORT = define("embedded.kafka.port", "9092", Values::port);
    public static final Setting<Integer> EMBEDDED_REGISTRY_PORT =
            define("embedded.registry.port", "8081", Values::port);

    private final String key;
    private final String defaultText;
    private final Function<String, T> parser;

    private Setting(String key, String defaultText, Function<String, T> parser) {
        this.key = key;
        this.defaultText = defaultText;
        this.parser = parser;
    }

    private static <T> Setting<T> define(String key, String defaultText, Function<String, T> parser) {
        Setting<T> setting = new Setting<>(key, defaultText, parser);
        ALL.add(setting);
        return setting;
    }

    public static List<Setting<?>> all() {
        return List.copyOf(ALL);
    }

    public String key() {
        return key;
    }

    public String defaultText() {
        return defaultText;
    }

    T parse(String text) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {

            throw new UserException(key + " cannot be '" + Excerpt.of(text, LONGEST_SHOWN) + "': " + e.getMessage(), e);
        }
    }
}
