/**
 * Cleans names. It uses no other package.
 */
package io.rankstream.estimator.internal.spelling;
