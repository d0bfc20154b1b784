/**
 * Turns the marks that a reader finds into ballots, and reports what was done to them. It knows no file format.
 */
package io.rankstream.formats.internal.ballots;
