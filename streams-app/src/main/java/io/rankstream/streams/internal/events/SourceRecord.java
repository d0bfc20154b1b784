package io.rankstream.streams.internal.events;

import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record of the input topic, as it came. */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record SourceRecord(
        int partition, long offset, long timestamp, byte @Nullable [] key, Headers headers, byte @Nullable [] value) {}
