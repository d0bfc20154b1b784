/**
 * Reads CSV files and workbooks, and works out how a table lays its ballots out. It gives them to the ballots package.
 */
package io.rankstream.formats.internal.table;
