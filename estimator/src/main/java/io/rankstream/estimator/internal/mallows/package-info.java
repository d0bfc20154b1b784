/**
 * The five Mallows models, and the multistage model that is built on the centre of one of them.
 */
package io.rankstream.estimator.internal.mallows;
