package io.rankstream.estimator.internal.fit;

import java.util.List;
import java.util.OptionalDouble;

/**
 * What a fitter gives. Every part but the law is a value.
 *
 * @param scores in the centre's order, for a model that has them
 * @param stageLaws by stage and skip, for a model that has them
 */
public record Fitted(
        Shape shape,
        Consensus consensus,
        Dispersion dispersion,
        List<Scored> scores,
        List<List<Double>> stageLaws,
        BallotLaw law) {
    public Fitted(Shape shape, Consensus consensus, Dispersion dispersion, BallotLaw law) {
        this(shape, consensus, dispersion, List.of(), List.of(), law);
    }

    /**
     * The size of the model.
     *
     * @param reach the last stage that the model describes, which may lie past the longest ballot
     * @param open whether the set of items is open
     */
    public record Shape(long ballots, int tMax, int t, int reach, boolean open, List<Trial> selection) {}

    /** A size that was tried in choosing t, and its single θ. */
    public record Trial(int t, double theta) {}

    /**
     * The centre and how well it fits.
     *
     * @param bounded whether the error bounds of Tang's Theorem 3.2 apply
     */
    public record Consensus(
            List<String> centre,
            double logLikelihood,
            long inversions,
            boolean optimal,
            OptionalDouble gap,
            boolean bounded) {
        /** The consensus of a centre that is not claimed to be the most likely. */
        public static Consensus unproven(List<String> centre, double logLikelihood, long inversions) {
            return new Consensus(centre, logLikelihood, inversions, false, OptionalDouble.empty(), false);
        }
    }

    /** A value for each θ of the model. */
    public record Dispersion(List<Double> theta, List<Double> corrected, List<Double> stdError) {
        public static final Dispersion NONE = new Dispersion(List.of(), List.of(), List.of());
    }

    /** An item's score, with how many items it is shown to beat and to lose to. An unknown error is infinite. */
    public record Scored(
            String item, double score, double stdError, long comparisons, int group, int wins, int losses) {
        /** An error above this makes a score provisional. */
        public static final double THIN = 1;
    }

    /** The chance of a ballot under a fitted model. */
    public interface BallotLaw {
        /** For a ballot of one or more {@code Entries} whose ids are places in the centre. */
        double logProbability(int[] places);
    }
}
