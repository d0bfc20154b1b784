package io.rankstream.streams.internal.settings;

import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.names.Names;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of settings. Each reader throws {@link IllegalArgumentException} saying what it expected. */
public final class Values {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,12}) ?(ms|s|m|h|d|w)");
    private static final Map<String, Long> UNIT_MILLIS =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L, "w", 604_800_000L);
    private static final int LONGEST_URL = 200;
    private static final Duration LONGEST = Duration.ofDays(36_500);
    private static final Pattern LISTED_NAME = Pattern.compile("\\s*(?:\"((?:[^\"]|\"\")*+)\"\\s*|([^,]*))(,|$)");

    private static final String SCHEME = "(?i)https?://";
    private static final String HOST_AND_PORT = "([a-z0-9_.-]+|\\[[0-9a-f:.]+(%\\w+)?])(:\\d{1,5})?";

    private Values() {}

    /** A length of time, which may be zero. */
    static Duration duration(String text) {
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        Matcher matcher = DURATION.matcher(text);
        Long unit = matcher.matches() ? UNIT_MILLIS.get(matcher.group(2)) : null;
        if (unit == null) {
            throw new IllegalArgumentException("expected a length of time such as 500ms, 30s, 5m, 1h, 7d or 2w");
        }
        long count = Long.parseLong(matcher.group(1));
        if (count > LONGEST.toMillis() / unit) {
            throw new IllegalArgumentException("expected at most " + format(LONGEST));
        }
        return Duration.ofMillis(count * unit);
    }

    /** The shortest text that {@link #duration} reads back, weeks aside. */
    public static String format(Duration duration) {
        for (String unit : List.of("d", "h", "m", "s")) {
            long millis = UNIT_MILLIS.getOrDefault(unit, 1L);
            if (duration.toMillis() % millis == 0) {
                return duration.toMillis() / millis + unit;
            }
        }
        return duration.toMillis() + "ms";
    }

    static Duration positiveDuration(String text) {
        Duration duration = duration(text);
        if (duration.isZero()) {
            throw new IllegalArgumentException("expected a length of time above zero");
        }
        return duration;
    }

    static Function<String, Integer> between(int least, int most) {
        return text -> {
            if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least || Integer.parseInt(text) > most) {
                throw new IllegalArgumentException("expected a whole number from " + least + " to " + most);
            }
            return Integer.valueOf(text);
        };
    }

    /** Zero asks for any free port. */
    static int port(String text) {
        return between(0, 65_535).apply(text);
    }

    static double fraction(String text) {
        double value = text.matches("\\d++|\\d*+\\.\\d++") ? Double.parseDouble(text) : 0;
        if (value <= 0 || value > 1) {
            throw new IllegalArgumentException("expected a number above 0 and at most 1");
        }
        return value;
    }

    static Function<String, String> oneOf(String... choices) {
        return text -> {
            String choice = text.toLowerCase(Locale.ROOT);
            if (!List.of(choices).contains(choice)) {
                throw new IllegalArgumentException("expected one of " + String.join(", ", choices));
            }
            return choice;
        };
    }

    /** Empty for the given word, and otherwise what {@code parser} reads. */
    static <T> Function<String, Optional<T>> unless(String word, Function<String, T> parser) {
        return text -> {
            try {
                return text.equalsIgnoreCase(word) ? Optional.empty() : Optional.of(parser.apply(text));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(e.getMessage() + ", or '" + word + "'", e);
            }
        };
    }

    static String present(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("expected a value");
        }
        return text;
    }

    static ZoneId zone(String text) {
        try {
            return ZoneId.of(text);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("expected a zone such as Europe/Paris, UTC or +05:30", e);
        }
    }

    static Path path(String text) {
        return Path.of(present(text));
    }

    /** A web address with no query, less any slash at its end. */
    static String url(String text) {
        if (text.length() > LONGEST_URL || !text.matches(SCHEME + HOST_AND_PORT + "(/[\\w.~%/-]*)?")) {
            throw new IllegalArgumentException(
                    "expected an address of up to " + LONGEST_URL + " characters, such as https://vote.example.org");
        }
        return text.replaceFirst("/+$", "");
    }

    /** Sites, as a content security policy lists them. */
    static List<String> origins(String text) {
        List<String> origins = names(text);
        if (!origins.stream().allMatch(origin -> origin.matches(SCHEME + "(\\*\\.)?" + HOST_AND_PORT + "/?"))) {
            throw new IllegalArgumentException(
                    "expected sites with no path, such as https://example.org or https://*.example.org");
        }
        return origins;
    }

    static String topic(String text) {
        if (!text.matches("[a-zA-Z0-9._-]{1,249}")) {
            throw new IllegalArgumentException("expected a topic's name: letters, digits, '.', '_' and '-'");
        }
        return text;
    }

    /** Names between commas. One that holds a comma goes in double quotes, as in CSV. */
    static List<String> names(String text) {
        Set<String> names = new LinkedHashSet<>();
        Matcher matcher = LISTED_NAME.matcher(text);
        while (matcher.find()) {
            String name = Names.item(
                    matcher.group(1) == null
                            ? matcher.group(2)
                            : matcher.group(1).replace("\"\"", "\""));
            if (!name.isEmpty() && !names.add(name)) {
                throw new IllegalArgumentException("'" + name + "' is listed twice");
            }
        }
        Limit.WINDOW_ITEMS.check(names.size());
        return List.copyOf(names);
    }
}
