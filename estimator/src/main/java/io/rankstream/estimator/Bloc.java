package io.rankstream.estimator;

import io.rankstream.estimator.internal.blocs.Blocs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of the voters, who follow a {@link Model#MALLOWS} model of their own. Immutable. */
public final class Bloc {
    private final Blocs.Part value;

    Bloc(Blocs.Part value) {
        this.value = value;
    }

    /** {@return its share of the ballots} */
    public double weight() {
        return value.weight();
    }

    /** {@return its dispersion, from 0 to 12} */
    public double theta() {
        return value.theta();
    }

    /** {@return its consensus, best first} */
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
