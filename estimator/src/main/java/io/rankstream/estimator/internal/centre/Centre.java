package io.rankstream.estimator.internal.centre;

import java.util.OptionalDouble;

/**
 * A centre, and what is known about it.
 *
 * @param items every item, best first
 * @param optimal whether it is proven that no centre is more likely
 * @param gap the most log-likelihood that another could gain, if a bound is known
 * @param ties where centres that are just as likely were found to differ
 */
@SuppressWarnings("ArrayRecordComponent") // Handed to one caller, and never compared.
public record Centre(int[] items, boolean optimal, OptionalDouble gap, TiedPlaces ties) {
    /** A centre about which nothing is claimed. */
    public static Centre given(int[] items) {
        return new Centre(items, false, OptionalDouble.empty(), TiedPlaces.NONE);
    }
}
