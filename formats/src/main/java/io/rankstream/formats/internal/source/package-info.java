/**
 * Opens a file or standard input, and decodes its text. It knows nothing of ballots.
 */
package io.rankstream.formats.internal.source;
