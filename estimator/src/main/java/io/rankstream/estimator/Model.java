package io.rankstream.estimator;

import java.util.Locale;

/** The Mallows models. All take partial ballots, and have a centre and one or more dispersions θ. */
public enum Model {
    /** An open set of items; stages 1..t, each with its own θ. The default. */
    IGM,
    /** An open set of items; stages 1..t, with one θ. */
    IGM_SINGLE,
    /** An open set of items; every stage, with t values of θ, the last of which serves from stage t on. */
    IGM_TIED,
    /** A closed set of items; every stage unless t is given, with one θ. Its centre is the Kemeny ranking. */
    MALLOWS,
    /** A closed set of items; every stage unless t is given, each with its own θ. */
    GM;

    private final String id = name().toLowerCase(Locale.ROOT).replace('_', '-');

    /**
     * {@return the model with this {@link #id()}}
     *
     * @param id such as {@code igm-single}, in upper or lower case
     * @throws IllegalArgumentException if there is none; the message lists the choices
     */
    public static Model of(String id) {
        return Choices.find("model", id, values(), Model::id);
    }

    /** {@return the name in settings and snapshots, such as {@code igm-single}} */
    public String id() {
        return id;
    }

    boolean hasClosedItems() {
        return this == MALLOWS || this == GM;
    }

    boolean hasOneTheta() {
        return this == IGM_SINGLE || this == MALLOWS;
    }
}
