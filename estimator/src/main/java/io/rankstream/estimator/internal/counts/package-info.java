/**
 * The stage counts of ballots, in exact integers: it holds, adds, subtracts and encodes them. It knows nothing of any model.
 */
package io.rankstream.estimator.internal.counts;
