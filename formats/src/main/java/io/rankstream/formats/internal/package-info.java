/**
 * Reads a user's files as events, telling each file's format from its content. Neither it nor its subpackages may use
 * Kafka or the command line.
 */
package io.rankstream.formats.internal;
