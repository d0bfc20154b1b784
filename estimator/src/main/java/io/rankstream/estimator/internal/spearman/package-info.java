/**
 * Spearman's model, which is the paper's θ model: its normaliser and its fit.
 */
package io.rankstream.estimator.internal.spearman;
