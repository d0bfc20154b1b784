package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.JsonValues;
import io.rankstream.formats.internal.source.JsonValues.Numeral;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Events with the fields that they have on the topic, or bare arrays of names. An inner array is a tie. */
public final class JsonReader implements JsonValues.Visitor {
    /** Fields that would change what an event means, and be lost without a word. */
    private static final Pattern NEAR_MISSES = Pattern.compile(
            "(?i)count|votes|weight|time|date|ts|timestamp|(created|submitted)_?at|(poll|query|topic|contest)(_?(id|name))?"
                    + "|ballots|winner|ranks|rankings?|scores");

    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .optionalEnd()
            .parseLenient()
            .optionalStart()
            .appendOffset("+HH", "Z")
            .optionalEnd()
            .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
            .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private static final int FIRST_VALUES = 20;
    private static final int MOST_FIELDS = 1_000;
    private static final int MOST_DIGITS = 256;

    private final BallotSink sink;
    private final Set<Object> fieldsSeen = new HashSet<>(List.of("poll", "items", "weight", "timestamp"));

    private JsonReader(BallotSink sink) {
        this.sink = sink;
    }

    /** Whether the file starts with events or arrays of names. Other objects are a table's rows. */
    public static boolean holdsEvents(Source source) throws IOException {
        String head = String.join("\n", source.headLines());
        // This spares a pipe of events its copy.
        if (head.contains("\"items\"") && !head.contains("\"winner")) {
            return true;
        }
        source.keep();
        List<Object> first = new ArrayList<>();
        JsonValues.scan(source, (line, value) -> first.add(value) && first.size() < FIRST_VALUES);
        List<Map<?, ?>> objects = new ArrayList<>();
        first.forEach(value -> objects.add(value instanceof Map<?, ?> fields ? fields : Map.of()));
        return objects.stream().allMatch(Map::isEmpty)
                || objects.stream().anyMatch(fields -> fields.containsKey("items"));
    }

    public static void read(Source source, BallotSink sink) throws IOException {
        sink.report().describe(JsonValues.isByLine(source) ? "JSON Lines" : "JSON");
        JsonValues.scan(source, new JsonReader(sink));
    }

    @Override
    public boolean value(long line, Object value) {
        sink.row(line, () -> read(value instanceof List<?> names ? asEvent(names) : value));
        return true;
    }

    private Map<String, Object> asEvent(List<?> names) {
        if (names.stream().anyMatch(Numeral.class::isInstance)) {
            throw new BadRow(
                    "an array must list names in quotes, best first; numbers could be ranks or items, so give them as an event's items");
        }
        if (!names.isEmpty() && names.stream().allMatch(name -> name instanceof String text && text.contains(" > "))) {
            sink.report()
                    .warn("each string in an array is one item, even with > in it; give each ballot its own array");
        }
        return Map.of("items", names);
    }

    private void read(Object value) {
        if (!(value instanceof Map<?, ?> event)) {
            throw new BadRow(
                    value instanceof JsonValues.Broken broken ? broken.cause() : "an event must be a JSON object");
        }
        if (!(event.get("items") instanceof List<?> items)) {
            throw new BadRow(
                    event.containsKey("items") ? "items must be one array of names" : "the event has no 'items'");
        }
        for (Object field : event.keySet()) {
            if (fieldsSeen.size() < MOST_FIELDS
                    && fieldsSeen.add(field)
                    && NEAR_MISSES.matcher(field.toString()).matches()) {
                sink.report()
                        .warn("the field " + Report.quote(field.toString())
                                + " is ignored; an event has poll, items, weight and timestamp");
            }
        }
        mark(items, event.get("tiers"));
        Object poll = event.get("poll");
        sink.cast(
                poll == null ? sink.defaultPoll() : name(poll, "poll"),
                weight(event.get("weight")),
                time(event.get("timestamp")),
                label(event));
    }

    /** Avro's way to write ties is a group's number for each item. A field of that name that holds anything else is passed over. */
    private void mark(List<?> items, @Nullable Object given) {
        List<?> tiers = given instanceof List<?> list
                        && list.stream().allMatch(one -> one instanceof Numeral number && number.isInteger())
                        && items.stream().noneMatch(one -> one instanceof List<?> tie && tie.size() > 1)
                ? list
                : List.of();
        if (!tiers.isEmpty() && tiers.size() != items.size()) {
            throw new BadRow("tiers must have a number for each item");
        }
        Marks marks = sink.newBallot();
        int rank = 0;
        for (int i = 0; i < items.size(); i++) {
            double step = i == 0 || tiers.isEmpty()
                    ? 1
                    : Numbers.real(name(tiers.get(i), "tier")) - Numbers.real(name(tiers.get(i - 1), "tier"));
            if (step < 0) {
                throw new BadRow("tiers must never fall, since the items go best first");
            }
            rank += step == 0 ? 0 : 1;
            // A test for the final class is much cheaper than one for an interface that fails.
            if (items.get(i) instanceof String name) {
                marks.add(rank, name);
                continue;
            }
            for (Object item : items.get(i) instanceof List<?> tie ? tie : List.of(items.get(i))) {
                marks.add(rank, name(item, "an item"));
            }
        }
    }

    private static String name(Object value, String what) {
        if (value instanceof String text) {
            return text;
        }
        if (value instanceof Numeral number && number.isInteger()) {
            return number.text();
        }
        throw new BadRow(what + " must be a string");
    }

    private static long weight(@Nullable Object value) {
        String text =
                value instanceof Numeral number ? number.text() : value instanceof String quoted ? quoted.strip() : "";
        long weight = value == null
                ? 1
                : value instanceof Numeral ? Numbers.whole(text) : text.isEmpty() ? 0 : Numbers.count(text, ",");
        if (weight < 1) {
            throw new BadRow("weight must be a positive whole number up to 10^12"
                    + (text.isEmpty() ? "" : ", not " + Report.quote(text)));
        }
        return weight;
    }

    private static @Nullable Instant time(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        String text = value instanceof Numeral number ? number.text() : value instanceof String quoted ? quoted : "";
        try {
            return value instanceof Numeral || (text.indexOf('-') < 0 && text.length() >= 12)
                    ? Instant.ofEpochMilli(
                            value instanceof Numeral
                                    ? (long) Math.floor(Double.parseDouble(text))
                                    : Long.parseLong(text))
                    : ISO.parse(text.replace(' ', 'T'), Instant::from);
        } catch (DateTimeException | NumberFormatException e) {
            throw new BadRow("timestamp must be ISO-8601, such as 2026-03-01T12:00:00Z, or epoch milliseconds"
                    + (text.isEmpty() ? "" : ", not " + Report.quote(text)));
        }
    }

    /** 17 and 17.0 are one label. A label that is neither text nor a number is empty, which the consumer refuses. */
    private @Nullable String label(Map<?, ?> event) {
        if (sink.identity() == Label.NONE) {
            if (event.containsKey("voter")) {
                sink.ignoreVoters();
            }
            return null;
        }
        String field = sink.identity().field();
        Object label = event.get(field);
        if (label == null) {
            throw new BadRow("the event has no '" + field + "', which --identity " + field + " asks for");
        }
        if (label instanceof Numeral number
                && number.text().length() <= MOST_DIGITS
                && !number.text().matches(".*[eE].?\\d{4,}")) {
            return new BigDecimal(number.text()).stripTrailingZeros().toPlainString();
        }
        return label instanceof String text ? text : "";
    }
}
