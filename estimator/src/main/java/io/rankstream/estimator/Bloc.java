package io.rankstream.estimator;

import io.rankstream.estimator.internal.blocs.Blocs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of the voters, who follow a {@link Model#MALLOWS} model of their own. Immutable.
 *
 * @see Estimator#withBlocs
 * @see Estimate#blocs()
 */
public final class Bloc {
    private final Blocs.Part value;

    Bloc(Blocs.Part value) {
        this.value = value;
    }

    /** {@return the bloc's share of the ballots} The shares of a poll's blocs add up to 1. */
    public double weight() {
        return value.weight();
    }

    /** {@return the bloc's θ, from 0 to 12} The larger it is, the more closely the bloc's ballots follow its centre. */
    public double theta() {
        return value.theta();
    }

    /** {@return the bloc's consensus, best first} It has at most 100 items. */
    public List<String> centre() {
        return value.centre();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bloc that && value.equals(that.value);
    }

    @Override
    public int hashCode() {
        return value.hashCode();
    }

    @Override
    public String toString() {
        return "Bloc[weight=" + weight() + ", theta=" + theta() + ", centre=" + centre() + "]";
    }
}
