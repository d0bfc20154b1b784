/**
 * Reads the formats that have a grammar of their own, such as PrefLib, BLT and JSON. It gives their marks to the
 * ballots package.
 */
package io.rankstream.formats.internal.text;
