package io.rankstream.estimator;

import io.rankstream.estimator.internal.fit.Fitter;
import io.rankstream.estimator.internal.mallows.MallowsFitter;
import io.rankstream.estimator.internal.mallows.MultistageFitter;
import io.rankstream.estimator.internal.shown.BradleyTerryFitter;
import io.rankstream.estimator.internal.spearman.SpearmanFitter;
import java.util.Locale;

/** The models. All take partial ballots and ties, and give a centre. The first five are Mallows models. */
public enum Model {
    /** An open set of items; stages 1..t, each with its own θ. The default. */
    IGM(MallowsFitter.IGM),
    /** An open set of items; stages 1..t, with one θ. */
    IGM_SINGLE(MallowsFitter.IGM_SINGLE),
    /** An open set of items; every stage, with t values of θ, the last of which serves from stage t on. */
    IGM_TIED(MallowsFitter.IGM_TIED),
    /** A closed set of items; every stage unless t is given, with one θ. Its centre is the Kemeny ranking. */
    MALLOWS(MallowsFitter.MALLOWS),
    /** A closed set of items; every stage unless t is given, each with its own θ. */
    GM(MallowsFitter.GM),
    /** For ballots that compare only what was shown: a score for each item, and no θ. It needs {@link Counts.Kind#PAIRS}. */
    BRADLEY_TERRY(new BradleyTerryFitter()),
    /** A closed set of items, ordered by mean rank, with one θ on squared differences in rank. */
    SPEARMAN(new SpearmanFitter()),
    /** The centre and θ of {@link #MALLOWS}, and a free law for each stage's skips. It needs {@link Counts.Kind#WHOLE}. */
    MULTISTAGE(new MultistageFitter());

    private final String id = name().toLowerCase(Locale.ROOT).replace('_', '-');

    @SuppressWarnings("ImmutableEnumChecker") // A fitter has no state.
    private final Fitter fitter;

    Model(Fitter fitter) {
        this.fitter = fitter;
    }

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

    Fitter fitter() {
        return fitter;
    }
}
