package io.rankstream.streams.internal.events;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.wire.BrokenBytesException;
import io.rankstream.streams.internal.wire.ByteReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads an event from Avro bytes by its writer's schema: any record with {@code poll} and {@code items}, whatever its
 * name and its other fields. Avro's own readers would build those other fields, at a cost that the sender chooses, and
 * would take microseconds for milliseconds. Not thread-safe.
 */
final class EventAvro {
    private final NameCache names = new NameCache();
    private @Nullable Schema checked;

    Event read(Schema writer, byte[] bytes, int start) {
        try {
            return read(writer, bytes, new ByteReader(bytes, start));
        } catch (BrokenBytesException e) {
            throw new BadEventException(Reason.MALFORMED, "bad Avro: " + e.getMessage());
        } catch (IllegalArgumentException e) {
            throw BadEventException.of(e);
        }
    }

    private Event read(Schema writer, byte[] bytes, ByteReader in) {
        Schema record = AvroSkipper.branch(writer, in);
        checkIsEvent(record);
        AvroSkipper skipper = new AvroSkipper(in);
        String poll = "";
        List<String> items = List.of();
        long weight = 1;
        Instant timestamp = null;
        for (Schema.Field field : record.getFields()) {
            Schema type = AvroSkipper.branch(field.schema(), in);
            switch (field.name()) {
                case "poll" -> poll = name(type, bytes, in, "poll must be a string");
                case "items" -> items = items(type, bytes, in);
                case "weight" -> weight = weight(type, bytes, in);
                case "timestamp" -> timestamp = timestamp(type, bytes, in);
                default -> skipper.skip(type);
            }
        }
        if (in.remaining() > 0) {
            throw in.broken("the record ends with " + in.remaining() + " bytes left over");
        }
        return new Event(poll, new Ballot(items, weight), timestamp);
    }

    @SuppressWarnings("ReferenceEquality") // Only a short cut; comparing schemas by value is slow.
    private void checkIsEvent(Schema record) {
        if (record == checked) {
            return;
        }
        if (record.getType() != Schema.Type.RECORD
                || record.getField("poll") == null
                || record.getField("items") == null) {
            throw new BadEventException(
                    Reason.INVALID,
                    "its Avro schema, " + BadEventException.quote(record.getFullName())
                            + ", is not a record with 'poll' and 'items'");
        }
        checked = record;
    }

    private List<String> items(Schema type, byte[] bytes, ByteReader in) {
        if (type.getType() != Schema.Type.ARRAY) {
            throw invalid("items must be an array of names", type);
        }
        List<String> items = new ArrayList<>(16);
        for (long count = AvroSkipper.blockCount(in); count > 0; count = AvroSkipper.blockCount(in)) {
            for (int i = in.checkLength(count); i > 0; i--) {
                items.add(name(AvroSkipper.branch(type.getElementType(), in), bytes, in, "an item must be a string"));
                Event.checkListed(items.size());
            }
        }
        return items;
    }

    private String name(Schema type, byte[] bytes, ByteReader in, String rule) {
        return switch (type.getType()) {
            case STRING, BYTES -> {
                int length = in.readLength();
                yield names.get(bytes, in.skip(length), length);
            }
            case ENUM ->
                type.getEnumSymbols().get(in.readIndex(type.getEnumSymbols().size()));
            case INT, LONG -> Long.toString(in.readLong());
            default -> throw invalid(rule, type);
        };
    }

    private static long weight(Schema type, byte[] bytes, ByteReader in) {
        String rule = "weight must be a positive whole number";
        return switch (type.getType()) {
            case NULL -> 1;
            case INT, LONG -> in.readLong();
            case DOUBLE -> {
                double weight =
                        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getDouble(in.skip(Double.BYTES));
                if (weight != Math.rint(weight)) {
                    throw new BadEventException(Reason.INVALID, rule + ", not " + weight);
                }
                yield (long) weight;
            }
            default -> throw invalid(rule, type);
        };
    }

    private @Nullable Instant timestamp(Schema type, byte[] bytes, ByteReader in) {
        return switch (type.getType()) {
            case NULL -> null;
            case STRING -> Timestamps.parse(name(type, bytes, in, ""));
            case INT, LONG -> Instant.ofEpochMilli(toMillis(in.readLong(), type));
            default -> throw invalid("timestamp must be ISO-8601 text or epoch milliseconds", type);
        };
    }

    private static long toMillis(long time, Schema type) {
        return switch (String.valueOf(type.getProp("logicalType"))) {
            case "timestamp-micros", "local-timestamp-micros" -> Math.floorDiv(time, 1_000);
            case "timestamp-nanos", "local-timestamp-nanos" -> Math.floorDiv(time, 1_000_000);
            case "date" -> (int) time * 86_400_000L;
            default -> time;
        };
    }

    private static BadEventException invalid(String rule, Schema type) {
        return new BadEventException(
                Reason.INVALID, rule + ", not Avro's " + type.getType().getName());
    }
}
