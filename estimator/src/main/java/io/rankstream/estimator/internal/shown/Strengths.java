package io.rankstream.estimator.internal.shown;

import io.rankstream.estimator.internal.centre.Steps;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * The Bradley-Terry scores β of one group, under which i beats l with the chance 1 / (1 + e^(β_l − β_i)). A tie is half a
 * win for each. Every item also has one tie with an anchor of score 0, which keeps an unbeaten item finite.
 */
final class Strengths {
    private static final int MOST_ROUNDS = 300;
    private static final double CONVERGED = 1e-9;

    /** The curvature changes by less than a factor of 2 over a step this short, so such a Newton step always gains. */
    private static final double SAFE_STEP = 0.25;

    private final Group group;
    private double[] scores;

    /** Fits by Newton's method. A long step is halved until it no longer passes the maximum along its line. */
    Strengths(Group group) {
        this.group = group;
        scores = new double[group.size()];
        Steps steps = Steps.unlimited();
        for (int round = 0; round < MOST_ROUNDS && group.pairs() > 0; round++) {
            DMatrixRMaj step = information().solve(gradient(scores), steps);
            double longest = Arrays.stream(step.data).map(Math::abs).max().orElseThrow();
            double part = 1;
            while (part * longest > SAFE_STEP && Laplacian.dots(step, gradient(moved(step, part)))[0] < 0) {
                part /= 2;
            }
            scores = moved(step, part);
            if (longest < CONVERGED) {
                break;
            }
        }
    }

    /** The chance of a win with this lead in score. */
    static double chance(double lead) {
        return 1 / (1 + StrictMath.exp(-lead));
    }

    /** The log-likelihood of a pair's record, for the item with this lead. */
    static double logLikelihood(double lead, double wins, double losses, double ties) {
        double favourite = -StrictMath.log1p(StrictMath.exp(-Math.abs(lead)));
        return (wins + losses + ties) * favourite - Math.abs(lead) * ((lead < 0 ? wins : losses) + ties / 2);
    }

    Group group() {
        return group;
    }

    double score(int member) {
        return scores[member];
    }

    /** The log-likelihood of the comparisons, without the ties with the anchor. */
    double logLikelihood() {
        double sum = 0;
        for (int pair = 0; pair < group.pairs(); pair++) {
            sum += logLikelihood(lead(scores, pair), group.wins(pair), group.losses(pair), group.ties(pair));
        }
        return sum;
    }

    /** H: the curvature of the log-likelihood. */
    Laplacian information() {
        return new Laplacian(
                group,
                pair -> (group.wins(pair) + group.losses(pair) + group.ties(pair)) * spread(lead(scores, pair)),
                member -> spread(scores[member]));
    }

    /** M: the variance of the gradient, from the outcomes as they fell. With ties it is less than H. */
    Laplacian noise() {
        return new Laplacian(
                group,
                pair -> {
                    double won = chance(lead(scores, pair));
                    double lost = chance(-lead(scores, pair));
                    return group.wins(pair) * lost * lost
                            + group.losses(pair) * won * won
                            + group.ties(pair) * (0.5 - won) * (0.5 - won);
                },
                member -> 0.25);
    }

    private DMatrixRMaj gradient(double[] at) {
        DMatrixRMaj gradient = new DMatrixRMaj(at.length, 1);
        Arrays.setAll(gradient.data, member -> 0.5 - chance(at[member]));
        for (int pair = 0; pair < group.pairs(); pair++) {
            double lead = lead(at, pair);
            double half = group.ties(pair) / 2;
            double surplus = (group.wins(pair) + half) * chance(-lead) - (group.losses(pair) + half) * chance(lead);
            gradient.data[group.first(pair)] += surplus;
            gradient.data[group.second(pair)] -= surplus;
        }
        return gradient;
    }

    private double[] moved(DMatrixRMaj step, double part) {
        double[] moved = new double[scores.length];
        Arrays.setAll(moved, member -> scores[member] + part * step.data[member]);
        return moved;
    }

    private double lead(double[] at, int pair) {
        return at[group.first(pair)] - at[group.second(pair)];
    }

    /** p(1 − p), kept above 0 so that the matrix can always be solved. */
    private static double spread(double lead) {
        double odds = StrictMath.exp(-Math.abs(lead));
        return Math.max(1e-12, odds / ((1 + odds) * (1 + odds)));
    }
}
