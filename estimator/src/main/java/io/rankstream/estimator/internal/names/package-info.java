/**
 * Names as the estimator spells them, for the other modules. It stands above the public package, which does not use it.
 */
package io.rankstream.estimator.internal.names;
