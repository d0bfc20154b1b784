/**
 * The tests behind rank intervals, agreement, drift and the signs of shown subsets. They read counts, and assume no model.
 */
package io.rankstream.estimator.internal.uncertainty;
