package io.rankstream.estimator.internal.fit;

import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.evidence.EvidenceKind;

/** Fits one model. To add a model, write a fitter and give the model a constant in the public enum of models. */
public interface Fitter {
    /** What must be kept of the ballots. */
    EvidenceKind needs();

    /** The evidence holds at least one ballot, and stays as it is. */
    Fitted fit(Evidence evidence, FitOptions options, Warnings warnings);
}
