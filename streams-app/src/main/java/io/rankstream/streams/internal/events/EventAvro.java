package io.rankstream.streams.internal.events;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.streams.internal.bytes.BrokenBytesException;
import io.rankstream.streams.internal.bytes.ByteReader;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.time.Instant;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads an event from Avro bytes by its writer's schema: any record with {@code poll} and {@code items}, whatever its
 * name and its other fields. Avro's own readers would build those other fields, at a cost that the sender chooses, and
 * would take microseconds for milliseconds. Not thread-safe.
 */
final class EventAvro {
    private static final Name[] NO_ITEMS = {};
    private static final int MOST_PLANS = 256;

    private final NameCache polls = new NameCache(Names::poll);
    private final NameCache names = new NameCache(Names::item);
    private final IdentityHashMap<Schema, Field[]> plans = new IdentityHashMap<>();
    private @Nullable Schema planned;
    private Field[] plan = {};

    /** Whether the items that were last read have an empty name, which is a skipped rank. */
    private boolean hasEmptyName;

    private enum Role {
        POLL,
        ITEMS,
        WEIGHT,
        TIMESTAMP,
        ID,
        VOTER,
        TIERS,
        OTHER
    }

    private record Field(Role role, AvroType type) {}

    DecodedEvent read(Schema writer, byte[] bytes, int start) {
        try {
            return read(writer, bytes, new ByteReader(bytes, start));
        } catch (BrokenBytesException e) {
            throw new BadEventException(Reason.MALFORMED, "bad Avro: " + e.getMessage());
        }
    }

    private DecodedEvent read(Schema writer, byte[] bytes, ByteReader in) {
        AvroSkipper skipper = new AvroSkipper(in);
        String poll = "";
        Name[] items = NO_ITEMS;
        long weight = 1;
        Instant timestamp = null;
        String id = null;
        String voter = null;
        int[] tiers = Tiers.NONE;
        for (Field field : plan(AvroSkipper.branch(writer, in))) {
            AvroType type = field.type().branch(in);
            switch (field.role()) {
                case POLL ->
                    poll = AvroValues.name(polls, type, bytes, in, Event.POLL_RULE)
                            .text();
                case ITEMS -> items = items(type, bytes, in);
                case WEIGHT -> weight = AvroValues.weight(type, bytes, in);
                case TIMESTAMP -> timestamp = AvroValues.timestamp(type, in);
                case ID -> id = AvroValues.label(type, bytes, in, skipper);
                case VOTER -> voter = AvroValues.label(type, bytes, in, skipper);
                case TIERS -> tiers = tiers(type, in, skipper);
                case OTHER -> skipper.skip(type.schema());
            }
        }
        if (in.remaining() > 0) {
            throw in.broken("the record ends with " + in.remaining() + " bytes left over");
        }
        Labels labels = Labels.of(id, voter);
        if (tiers.length > 0) {
            List<String> listed = Arrays.stream(items).map(Name::text).toList();
            return DecodedEvent.of(Event.sent(poll, listed, tiers, weight, timestamp, labels));
        }
        return DecodedEvent.of(poll, hasEmptyName ? withoutEmpty(items) : items, weight, timestamp, labels);
    }

    @SuppressWarnings("ReferenceEquality") // Only a short cut; comparing schemas by value is slow.
    private Field[] plan(Schema record) {
        if (record != planned) {
            if (plans.size() >= MOST_PLANS) {
                plans.clear();
            }
            plan = plans.computeIfAbsent(record, EventAvro::newPlan);
            planned = record;
        }
        return plan;
    }

    private static Field[] newPlan(Schema record) {
        if (!hasFields(record, "poll", "items")) {
            throw new BadEventException(
                    Reason.INVALID,
                    "its Avro schema, " + BadEventException.quote(record.getFullName())
                            + ", is not a record with 'poll' and 'items'"
                            + (hasFields(record, "op", "after") ? Event.UNWRAP_ADVICE : ""));
        }
        return record.getFields().stream()
                .map(field -> new Field(role(field.name()), AvroType.of(field.schema())))
                .toArray(Field[]::new);
    }

    private static boolean hasFields(Schema type, String first, String second) {
        return type.getType() == Schema.Type.RECORD && type.getField(first) != null && type.getField(second) != null;
    }

    private static Role role(String field) {
        return switch (field) {
            case "poll" -> Role.POLL;
            case "items" -> Role.ITEMS;
            case "weight" -> Role.WEIGHT;
            case "timestamp" -> Role.TIMESTAMP;
            case "id" -> Role.ID;
            case "voter" -> Role.VOTER;
            case "tiers" -> Role.TIERS;
            default -> Role.OTHER;
        };
    }

    private static Name[] withoutEmpty(Name[] items) {
        return Arrays.stream(items).filter(name -> name.length() > 0).toArray(Name[]::new);
    }

    /** A field of this name that is no array of whole numbers is the sender's own, and is passed over. */
    private static int[] tiers(AvroType type, ByteReader in, AvroSkipper skipper) {
        if (type.base() != Schema.Type.ARRAY || !holdsWholeNumbers(type.element())) {
            skipper.skip(type.schema());
            return Tiers.NONE;
        }
        IntArrayList tiers = new IntArrayList();
        for (long count = AvroSkipper.blockCount(in); count > 0; count = AvroSkipper.blockCount(in)) {
            Event.checkListed(tiers.size() + in.checkLength(count));
            for (long i = 0; i < count; i++) {
                AvroType element = type.element().branch(in);
                long tier = element.base() == Schema.Type.NULL ? Long.MAX_VALUE : in.readLong();
                if (tier != (int) tier) {
                    throw new BadEventException(Reason.INVALID, "a tier must be a whole number of 32 bits");
                }
                tiers.add((int) tier);
            }
        }
        return tiers.toIntArray();
    }

    private static boolean holdsWholeNumbers(AvroType type) {
        return type.base() == Schema.Type.UNION
                ? Arrays.stream(type.parts())
                        .allMatch(part -> part.base() == Schema.Type.NULL || holdsWholeNumbers(part))
                : type.base() == Schema.Type.INT || type.base() == Schema.Type.LONG;
    }

    private Name[] items(AvroType type, byte[] bytes, ByteReader in) {
        if (type.base() != Schema.Type.ARRAY) {
            throw AvroValues.invalid(Event.ITEMS_RULE, type.schema());
        }
        AvroType element = type.element();
        boolean plain = element.base() == Schema.Type.STRING;
        Name[] items = NO_ITEMS;
        int listed = 0;
        int length = 0;
        hasEmptyName = false;
        for (long count = AvroSkipper.blockCount(in); count > 0; count = AvroSkipper.blockCount(in)) {
            int block = in.checkLength(count);
            listed += block;
            Event.checkListed(listed);
            if (items.length < listed) {
                items = listed == block ? new Name[block] : Arrays.copyOf(items, 2 * listed);
            }
            for (int i = 0; i < block; i++) {
                Name name = plain
                        ? AvroValues.text(names, bytes, in)
                        : AvroValues.name(names, element.branch(in), bytes, in, Event.ITEM_RULE);
                hasEmptyName |= name.length() == 0;
                items[length++] = name;
            }
        }
        return length == items.length ? items : Arrays.copyOf(items, length);
    }
}
