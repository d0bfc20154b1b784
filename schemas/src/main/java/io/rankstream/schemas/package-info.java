/**
 * All that a producer of rankings or a consumer of snapshots needs: the Avro classes, and a serde for each in
 * Confluent's wire format. Records may gain fields, each with a default, so a builder is the lasting way to make one.
 * The {@code internal} package is not for use, and may change.
 */
package io.rankstream.schemas;
