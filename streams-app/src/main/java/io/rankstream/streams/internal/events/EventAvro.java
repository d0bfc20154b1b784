package io.rankstream.streams.internal.events;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.streams.internal.wire.BrokenBytesException;
import io.rankstream.streams.internal.wire.ByteReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads an event from Avro bytes by its writer's schema: any record with {@code poll} and {@code items}, whatever its
 * name and its other fields. Avro's own readers would build those other fields, at a cost that the sender chooses, and
 * would take microseconds for milliseconds. Not thread-safe.
 */
final class EventAvro {
    private static final Name[] NO_ITEMS = {};

    private final NameCache polls = new NameCache(Names::poll);
    private final NameCache names = new NameCache(Names::item);
    private @Nullable Schema planned;
    private Field[] plan = {};

    private enum Role {
        POLL,
        ITEMS,
        WEIGHT,
        TIMESTAMP,
        OTHER
    }

    private record Field(Role role, Schema type) {}

    DecodedEvent read(Schema writer, byte[] bytes, int start) {
        try {
            return read(writer, bytes, new ByteReader(bytes, start));
        } catch (BrokenBytesException e) {
            throw new BadEventException(Reason.MALFORMED, "bad Avro: " + e.getMessage());
        } catch (IllegalArgumentException e) {
            throw BadEventException.of(e);
        }
    }

    private DecodedEvent read(Schema writer, byte[] bytes, ByteReader in) {
        AvroSkipper skipper = new AvroSkipper(in);
        String poll = "";
        Name[] items = NO_ITEMS;
        long weight = 1;
        Instant timestamp = null;
        for (Field field : plan(AvroSkipper.branch(writer, in))) {
            Schema type = AvroSkipper.branch(field.type(), in);
            switch (field.role()) {
                case POLL ->
                    poll = name(polls, type, bytes, in, "poll must be a string").text();
                case ITEMS -> items = items(type, bytes, in);
                case WEIGHT -> weight = weight(type, bytes, in);
                case TIMESTAMP -> timestamp = timestamp(type, in);
                case OTHER -> skipper.skip(type);
            }
        }
        if (in.remaining() > 0) {
            throw in.broken("the record ends with " + in.remaining() + " bytes left over");
        }
        return DecodedEvent.of(poll, items, weight, timestamp);
    }

    @SuppressWarnings("ReferenceEquality") // Only a short cut; comparing schemas by value is slow.
    private Field[] plan(Schema record) {
        if (record == planned) {
            return plan;
        }
        if (record.getType() != Schema.Type.RECORD
                || record.getField("poll") == null
                || record.getField("items") == null) {
            throw new BadEventException(
                    Reason.INVALID,
                    "its Avro schema, " + BadEventException.quote(record.getFullName())
                            + ", is not a record with 'poll' and 'items'");
        }
        plan = record.getFields().stream()
                .map(field -> new Field(role(field.name()), field.schema()))
                .toArray(Field[]::new);
        planned = record;
        return plan;
    }

    private static Role role(String field) {
        return switch (field) {
            case "poll" -> Role.POLL;
            case "items" -> Role.ITEMS;
            case "weight" -> Role.WEIGHT;
            case "timestamp" -> Role.TIMESTAMP;
            default -> Role.OTHER;
        };
    }

    /** An empty name is a skipped rank, and is left out. */
    private Name[] items(Schema type, byte[] bytes, ByteReader in) {
        if (type.getType() != Schema.Type.ARRAY) {
            throw invalid("items must be an array of names", type);
        }
        Schema element = type.getElementType();
        boolean plain = element.getType() == Schema.Type.STRING;
        Name[] items = NO_ITEMS;
        int listed = 0;
        int length = 0;
        for (long count = AvroSkipper.blockCount(in); count > 0; count = AvroSkipper.blockCount(in)) {
            int block = in.checkLength(count);
            listed += block;
            Event.checkListed(listed);
            if (items.length < listed) {
                items = listed == block ? new Name[block] : Arrays.copyOf(items, 2 * listed);
            }
            for (int i = 0; i < block; i++) {
                Name name = plain
                        ? text(names, bytes, in)
                        : name(names, AvroSkipper.branch(element, in), bytes, in, "an item must be a string");
                if (name.length() > 0) {
                    items[length++] = name;
                }
            }
        }
        return length == items.length ? items : Arrays.copyOf(items, length);
    }

    private static Name name(NameCache cache, Schema type, byte[] bytes, ByteReader in, String rule) {
        if (type.getType() == Schema.Type.STRING || type.getType() == Schema.Type.BYTES) {
            return text(cache, bytes, in);
        }
        return cache.of(
                switch (type.getType()) {
                    case ENUM ->
                        type.getEnumSymbols()
                                .get(in.readIndex(type.getEnumSymbols().size()));
                    case INT, LONG -> Long.toString(in.readLong());
                    default -> throw invalid(rule, type);
                });
    }

    private static Name text(NameCache cache, byte[] bytes, ByteReader in) {
        int start = in.skipBytes();
        return cache.get(bytes, start, in.position() - start);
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

    private static @Nullable Instant timestamp(Schema type, ByteReader in) {
        return switch (type.getType()) {
            case NULL -> null;
            case STRING -> Timestamps.parse(in.readString());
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
