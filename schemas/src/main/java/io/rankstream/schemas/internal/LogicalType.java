package io.rankstream.schemas.internal;

import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What a value stands for, by the name that Avro, Kafka Connect or Debezium gives its type.
 *
 * @param scale the digits after the point, for a {@link Kind#DECIMAL}
 */
public record LogicalType(String name, Kind kind, int scale) {
    public static final LogicalType PLAIN = new LogicalType("", Kind.PLAIN, 0);

    private static final String DEBEZIUM_TIME = "io.debezium.time.";

    private static final long DAY_MILLIS = 86_400_000;
    /** Far outside the years that can be counted, and yet within a long as milliseconds. */
    private static final long MOST_DAYS = Integer.MAX_VALUE;

    /** Types that are read alike. */
    public enum Kind {
        /** Nothing to convert: as a time, a number is epoch milliseconds, and text is ISO-8601. */
        PLAIN,
        MICROS,
        NANOS,
        DAYS,
        /** A record of year, month, day and so on. */
        CALENDAR,
        /** The bytes of a whole number, whose scale is in the schema. */
        DECIMAL,
        /** A record of such bytes and their scale. */
        VARIABLE_DECIMAL,
        TIME_OF_DAY,
        DURATION,
        YEAR,
        /** A number may be in any unit. */
        UNKNOWN
    }

    /** A name that Avro, Connect and Debezium do not use is {@link #PLAIN}. A decimal's {@code scale} is 0 if it is absent. */
    public static LogicalType named(@Nullable String name, @Nullable String scale) {
        Kind kind = name == null ? Kind.PLAIN : kindOf(name);
        if (name == null || kind == Kind.PLAIN) {
            return PLAIN;
        }

        if (kind != Kind.DECIMAL || scale == null) {
            return new LogicalType(name, kind, 0);
        }
        return scale.matches("-?[0-9]{1,9}")
                ? new LogicalType(name, kind, Integer.parseInt(scale))
                : new LogicalType(name, Kind.UNKNOWN, 0);
    }

    /** The logical type of an Avro type that is not a union. Connect's converter marks Debezium's types by {@code connect.name} alone. */
    public static LogicalType of(Schema type) {
        Object scale = type.getObjectProp("connect.parameters") instanceof Map<?, ?> given ? given.get("scale") : null;
        scale = scale == null ? type.getObjectProp("scale") : scale;
        String digits = scale == null ? null : scale.toString();
        LogicalType connect = named(type.getProp("connect.name"), digits);
        return connect.kind == Kind.PLAIN ? named(type.getProp("logicalType"), digits) : connect;
    }

    /** Whether a value of this type is a time or a length of time, and yet cannot date a ballot. */
    public boolean isNoInstant() {
        return kind == Kind.TIME_OF_DAY || kind == Kind.DURATION || kind == Kind.YEAR;
    }

    /** Whether a number of this type can be turned into epoch milliseconds. */
    public boolean countsFromEpoch() {
        return !isNoInstant() && kind != Kind.UNKNOWN;
    }

    /** Rounds down. Only for a type that {@link #countsFromEpoch}. */
    public long toMillis(long time) {
        return switch (kind) {
            case MICROS -> Math.floorDiv(time, 1_000);
            case NANOS -> Math.floorDiv(time, 1_000_000);
            case DAYS -> Math.max(-MOST_DAYS, Math.min(MOST_DAYS, time)) * DAY_MILLIS;
            default -> time;
        };
    }

    /** The inverse of {@link #toMillis}. Throws {@link ArithmeticException} for a time that the unit cannot hold. */
    long fromMillis(long millis) {
        return switch (kind) {
            case MICROS -> Math.multiplyExact(millis, 1_000);
            case NANOS -> Math.multiplyExact(millis, 1_000_000);
            case DAYS -> Math.floorDiv(millis, DAY_MILLIS);
            default -> millis;
        };
    }

    /** Says why this type gives no instant, such as "a time of day (time-millis)". */
    public String describe() {
        String meaning = switch (kind) {
            case TIME_OF_DAY -> "a time of day";
            case DURATION -> "a length of time";
            case YEAR -> "a year";
            default -> "a number in an unknown unit";
        };
        return meaning + " (" + name + ")";
    }

    private static Kind kindOf(String name) {
        return switch (name) {
            case "timestamp-micros", "local-timestamp-micros" -> Kind.MICROS;
            case "timestamp-nanos", "local-timestamp-nanos" -> Kind.NANOS;
            case "date", "org.apache.kafka.connect.data.Date" -> Kind.DAYS;
            case "time-millis", "time-micros", "org.apache.kafka.connect.data.Time" -> Kind.TIME_OF_DAY;
            case "duration" -> Kind.DURATION;
            case "decimal", "org.apache.kafka.connect.data.Decimal" -> Kind.DECIMAL;
            case "io.debezium.data.VariableScaleDecimal" -> Kind.VARIABLE_DECIMAL;
            default ->
                name.startsWith(DEBEZIUM_TIME) ? debeziumKind(name.substring(DEBEZIUM_TIME.length())) : Kind.PLAIN;
        };
    }

    private static Kind debeziumKind(String name) {
        return switch (name) {
            case "Timestamp", "ZonedTimestamp", "IsoTimestamp", "IsoDate" -> Kind.PLAIN;
            case "MicroTimestamp" -> Kind.MICROS;
            case "NanoTimestamp" -> Kind.NANOS;
            case "Date" -> Kind.DAYS;
            case "StructuredDate", "StructuredTimestamp", "StructuredZonedTimestamp" -> Kind.CALENDAR;
            case "Time", "MicroTime", "NanoTime", "ZonedTime", "IsoTime", "StructuredTime", "StructuredZonedTime" ->
                Kind.TIME_OF_DAY;
            case "MicroDuration", "NanoDuration", "Interval", "StructuredDuration" -> Kind.DURATION;
            case "Year" -> Kind.YEAR;
            default -> Kind.UNKNOWN;
        };
    }
}
