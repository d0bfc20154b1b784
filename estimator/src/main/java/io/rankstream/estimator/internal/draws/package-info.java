/**
 * Draws rankings, for the public samplers and for the bootstrap. It uses no other package.
 */
package io.rankstream.estimator.internal.draws;
