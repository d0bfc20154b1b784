package io.rankstream.estimator.internal.centre;

/**
 * Where equally likely centres differ. A place is from 0, and {@link #NOWHERE} if there is none.
 *
 * @param first the first place at which they differ
 * @param firstByName the first at which the unused stages have no preference either, so that the names decided
 */
public record TiedPlaces(int first, int firstByName) {
    public static final int NOWHERE = Integer.MAX_VALUE;
    public static final TiedPlaces NONE = new TiedPlaces(NOWHERE, NOWHERE);
}
