package io.rankstream.estimator.internal.evidence;

/** What is kept of each ballot. */
public enum EvidenceKind {
    /** The stage counts. */
    STAGES,
    /** The wins and ties of the pairs that a ballot lists. */
    PAIRS,
    /** The stage counts, and a summary of whole ballots. */
    WHOLE
}
