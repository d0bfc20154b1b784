/**
 * What is kept of ballots: stage counts, pair counts or whole ballots. Each kind can be added to, combined, subtracted and
 * encoded. It uses {@code counts}, and knows nothing of any model.
 */
package io.rankstream.estimator.internal.evidence;
