/**
 * What every family of models has in common: the interface of a fitter, its settings, its result and its warnings.
 */
package io.rankstream.estimator.internal.fit;
