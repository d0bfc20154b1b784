/**
 * Ballots that compare only the items that were shown: Bradley-Terry scores, their errors, and their drift.
 */
package io.rankstream.estimator.internal.shown;
