package io.rankstream.schemas;

/** Writes and reads snapshots in Confluent's wire format. */
public final class ModelSnapshotSerde extends RegistrySerde<ModelSnapshot> {
    /** A serde that must be given its settings through {@code configure}, as Kafka's clients do. */
    public ModelSnapshotSerde() {
        super(ModelSnapshot.class, ModelSnapshot.getClassSchema());
    }
}
