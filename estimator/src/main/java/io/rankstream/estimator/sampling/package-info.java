/**
 * Seeded samples of multistage rankings, and the regeneration of infinite ones (Tang, ICML 2019, section 2).
 *
 * <p>A ranking is an array of <em>places</em> in the centre, from 0: {@code {1, 0, 2}} lists the centre's second item,
 * then its first, then its third.
 */
package io.rankstream.estimator.sampling;
