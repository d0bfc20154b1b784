/** Rankstream inside your own Kafka Streams app. The {@code internal} packages are not for use, and may change. */
package io.rankstream.streams;
