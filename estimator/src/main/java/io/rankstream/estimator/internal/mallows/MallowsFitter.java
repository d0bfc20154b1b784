package io.rankstream.estimator.internal.mallows;

import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.evidence.EvidenceKind;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.fit.Fitter;
import io.rankstream.estimator.internal.fit.Warnings;

/** The Mallows models, which differ in their set of items and in how stages share a θ. */
public enum MallowsFitter implements Fitter {
    IGM,
    IGM_SINGLE,
    IGM_TIED,
    MALLOWS,
    GM;

    @Override
    public EvidenceKind needs() {
        return EvidenceKind.STAGES;
    }

    @Override
    public Fitted fit(Evidence evidence, FitOptions options, Warnings warnings) {
        return new MallowsFit(this, evidence, options, warnings).fit();
    }

    boolean hasClosedItems() {
        return this == MALLOWS || this == GM;
    }

    boolean hasOneTheta() {
        return this == IGM_SINGLE || this == MALLOWS;
    }
}
