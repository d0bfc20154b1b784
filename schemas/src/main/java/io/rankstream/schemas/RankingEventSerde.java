package io.rankstream.schemas;

/** Writes and reads ranking events in Confluent's wire format. */
public final class RankingEventSerde extends RegistrySerde<RankingEvent> {
    /** A serde that must be given its settings through {@code configure}, as Kafka's clients do. */
    public RankingEventSerde() {
        super(RankingEvent.class, RankingEvent.getClassSchema());
    }
}
