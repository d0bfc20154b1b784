package io.rankstream.streams.internal.events;

import io.rankstream.schemas.internal.LogicalType;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** A time or a decimal that Debezium writes as a small record, gathered from Avro or from JSON. */
final class DebeziumStruct {
    /** The one field that holds bytes, which JSON writes in base64. */
    static final String BYTES_FIELD = "value";

    /** Debezium's largest record has eleven fields. A null takes no bytes, so very many fields would make a short record slow to read. */
    static final int MOST_FIELDS = 32;

    private static final Set<String> FIELDS = Set.of(
            "year",
            "month",
            "day",
            "hour",
            "minute",
            "second",
            "nanos",
            "offsetSeconds",
            "specialValue",
            "scale",
            BYTES_FIELD);

    private final LogicalType type;
    private final Map<String, Object> values = new HashMap<>();

    DebeziumStruct(LogicalType type) {
        this.type = type;
    }

    /** {@code value} is a {@code Long}, a {@code String} or bytes. */
    void put(String field, Object value) {
        if (FIELDS.contains(field)) {
            values.put(field, value);
        }
    }

    /** In UTC if it has no offset, as Debezium takes its other timestamps to be. */
    Instant time() {
        if (values.get("specialValue") instanceof String special) {
            throw new BadEventException(
                    Reason.INVALID, "timestamp must be an instant, not " + BadEventException.quote(special));
        }
        try {
            return LocalDateTime.of(
                            number("year"),
                            number("month"),
                            number("day"),
                            numberOrZero("hour"),
                            numberOrZero("minute"),
                            numberOrZero("second"),
                            numberOrZero("nanos"))
                    .toInstant(ZoneOffset.ofTotalSeconds(numberOrZero("offsetSeconds")));
        } catch (DateTimeException e) {
            throw new BadEventException(Reason.INVALID, "timestamp is not on the calendar: " + e.getMessage());
        }
    }

    BigDecimal decimal() {
        if (values.get(BYTES_FIELD) instanceof byte[] unscaled) {
            return Decimals.of(unscaled, number("scale"));
        }
        throw lacks("bytes", BYTES_FIELD);
    }

    private int numberOrZero(String field) {
        return values.containsKey(field) ? number(field) : 0;
    }

    private int number(String field) {
        if (values.get(field) instanceof Long number && number == number.intValue()) {
            return number.intValue();
        }
        throw lacks("a 32-bit whole number", field);
    }

    private BadEventException lacks(String what, String field) {
        return new BadEventException(Reason.INVALID, type.name() + " must have " + what + " as its '" + field + "'");
    }
}
