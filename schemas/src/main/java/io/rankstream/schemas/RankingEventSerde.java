package io.rankstream.schemas;

/**
 * Writes and reads ranking events in Confluent's wire format. The class serves as a {@code value.serializer}, a
 * {@code value.deserializer} or a Streams serde, and takes Confluent's keys, {@code schema.registry.url} first of all.
 *
 * <p>While the registry is down or refusing, it throws Kafka's {@code RetriableException}. For a fault of the record
 * itself it throws {@code SerializationException}.
 */
public final class RankingEventSerde extends ConfluentSerde<RankingEvent> {
    /** A serde that must be given its settings through {@code configure}, as Kafka's clients do. */
    public RankingEventSerde() {
        super(RankingEvent.class, RankingEvent.getClassSchema());
    }
}
