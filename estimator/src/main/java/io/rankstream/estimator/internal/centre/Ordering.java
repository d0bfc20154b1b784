package io.rankstream.estimator.internal.centre;

/**
 * An order, and what is known of its quality.
 *
 * @param items best first
 * @param slack the most by which another order's cost could be lower: 0 is a proof. Or {@link #UNKNOWN}
 */
@SuppressWarnings("ArrayRecordComponent") // Handed from one step of a search to the next, and never compared.
record Ordering(int[] items, long slack) {
    static final long UNKNOWN = Long.MAX_VALUE;
}
