/**
 * Voter blocs: a mixture of {@code mallows} models, fitted to whole ballots.
 */
package io.rankstream.estimator.internal.blocs;
