package io.rankstream.estimator.internal.blocs;

import io.rankstream.estimator.internal.centre.Steps;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Blocs with given centres, weights and θ, and how well they explain an electorate. Immutable. */
final class Mixture {
    static final double LARGEST_THETA = 12;

    private static final double LEAST_WEIGHT = 1e-12;

    /** How much of the information that the unknown blocs take away is heeded: all for Newton's method, none for EM. */
    private static final double[] MISSING_SHARES = {1, 0.95, 0.6, 0};

    private final Electorate voters;
    private final int[][] centres;
    private final int[][] distances;
    private final double[] weights;
    private final double[] theta;
    private final double[][][] cumulants;

    /** By bloc and ballot: the chance that the ballot is the bloc's. */
    private final double[][] shares;

    private final double logLikelihood;

    private Mixture(Electorate voters, int[][] centres, int[][] distances, double[] weights, double[] theta) {
        this.voters = voters;
        this.centres = centres;
        this.distances = distances;
        this.theta = theta;
        double sum = Arrays.stream(weights).sum();
        this.weights = Arrays.stream(weights)
                .map(weight -> Math.max(LEAST_WEIGHT, weight / sum))
                .toArray();
        cumulants = Arrays.stream(theta).mapToObj(voters::cumulants).toArray(double[][][]::new);
        shares = new double[centres.length][voters.size()];
        logLikelihood = explain();
    }

    static Mixture of(Electorate voters, int[][] centres, double[] weights, double[] theta) {
        return new Mixture(
                voters, centres, Arrays.stream(centres).map(voters::distances).toArray(int[][]::new), weights, theta);
    }

    Electorate voters() {
        return voters;
    }

    int blocs() {
        return centres.length;
    }

    int[] centre(int bloc) {
        return centres[bloc];
    }

    double weight(int bloc) {
        return weights[bloc];
    }

    double theta(int bloc) {
        return theta[bloc];
    }

    double[] shares(int bloc) {
        return shares[bloc];
    }

    double logLikelihood() {
        return logLikelihood;
    }

    /** The same blocs, for other ballots. */
    Mixture on(Electorate others) {
        return of(others, centres, weights, theta);
    }

    /** The same weights and θ, with other centres. */
    Mixture with(int[][] others) {
        int[][] moved = new int[others.length][];
        Arrays.setAll(
                moved,
                bloc -> Arrays.equals(others[bloc], centres[bloc]) ? distances[bloc] : voters.distances(others[bloc]));
        return new Mixture(voters, others, moved, weights, theta);
    }

    Mixture with(int bloc, int[] centre) {
        int[][] others = centres.clone();
        others[bloc] = centre;
        return with(others);
    }

    /** The mixture with a new bloc of an even share. The bloc replaces the bloc of that number, if there is one. */
    Mixture withNew(int bloc, int[] centre, double dispersion) {
        int size = Math.max(blocs(), bloc + 1);
        int[][] moreCentres = Arrays.copyOf(centres, size);
        int[][] moreDistances = Arrays.copyOf(distances, size);
        double[] moreWeights = Arrays.copyOf(weights, size);
        double[] moreTheta = Arrays.copyOf(theta, size);
        moreCentres[bloc] = centre;
        moreDistances[bloc] = voters.distances(centre);
        moreWeights[bloc] = 1.0 / size;
        moreTheta[bloc] = dispersion;
        return new Mixture(voters, moreCentres, moreDistances, moreWeights, moreTheta);
    }

    /** Improves the weights and θ for these centres. It stops after so many rounds or once a round gains less than {@code enough}. */
    Mixture refitted(int rounds, double enough, Steps steps) {
        Mixture best = this;
        for (int round = 0; round < rounds; round++) {
            Mixture next = best.improved(steps);
            double gain = next.logLikelihood - best.logLikelihood;
            best = next;
            if (gain < enough) {
                break;
            }
        }
        return best;
    }

    private double explain() {
        double[] logWeights = Arrays.stream(weights).map(Logarithm::of).toArray();
        double[] logs = new double[blocs()];
        double sum = 0;
        for (int ballot = 0; ballot < voters.size(); ballot++) {
            int shape = voters.shapeOf()[ballot];
            double most = Double.NEGATIVE_INFINITY;
            for (int bloc = 0; bloc < logs.length; bloc++) {
                logs[bloc] = logWeights[bloc] - theta[bloc] * distances[bloc][ballot] - cumulants[bloc][0][shape];
                most = logs[bloc] > most ? logs[bloc] : most;
            }
            double chance = 0;
            for (int bloc = 0; bloc < logs.length; bloc++) {
                logs[bloc] = StrictMath.exp(logs[bloc] - most);
                chance += logs[bloc];
            }
            for (int bloc = 0; bloc < logs.length; bloc++) {
                shares[bloc][ballot] = logs[bloc] / chance;
            }
            sum += voters.weights()[ballot] * (most + Logarithm.of(chance));
        }
        return sum;
    }

    /** One step on each bloc's log weight and θ: Newton's if that gains, and otherwise one nearer to that of EM. */
    private Mixture improved(Steps steps) {
        int size = 2 * blocs();
        DMatrixRMaj gradient = new DMatrixRMaj(size, 1);
        DMatrixRMaj missing = new DMatrixRMaj(size, size);
        double[] complete = new double[size];
        gather(gradient.data, complete, missing);
        steps.spend((long) voters.size() * size * (size + 2) / 8);
        for (double missingShare : MISSING_SHARES) {
            DMatrixRMaj matrix = new DMatrixRMaj(size, size);
            for (int row = 0; row < size; row++) {
                for (int column = 0; column <= row && !isHeld(row, gradient); column++) {
                    double cell = isHeld(column, gradient) ? 0 : -missingShare * missing.get(row, column);
                    matrix.set(row, column, cell);
                    matrix.set(column, row, cell);
                }
                matrix.add(row, row, complete[row] + 1e-14 * voters.total());
            }
            LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(size);
            if (solver.setA(matrix)) {
                DMatrixRMaj step = new DMatrixRMaj(size, 1);
                solver.solve(gradient.copy(), step);
                // The last and most careful step is also tried shorter.
                for (double part = 1; part > (missingShare == 0 ? 0.01 : 0.9); part /= 3) {
                    Mixture next = moved(step.data, part);
                    steps.spend(200 + 4L * voters.size() * blocs());
                    if (next.logLikelihood > logLikelihood) {
                        return next;
                    }
                }
            }
        }
        return this;
    }

    /**
     * Sums the derivatives. The weights are free, at a price of their sum for each ballot, which is least when they sum to 1.
     * The curvature is the information if each ballot's bloc were known, which is diagonal, less the {@code missing} part.
     */
    private void gather(double[] gradient, double[] complete, DMatrixRMaj missing) {
        int size = gradient.length;
        double[] scores = new double[size];
        double[] cells = missing.data;
        for (int ballot = 0; ballot < voters.size(); ballot++) {
            double weight = voters.weights()[ballot];
            int shape = voters.shapeOf()[ballot];
            for (int bloc = 0, row = 0; row < size; bloc++, row += 2) {
                double share = shares[bloc][ballot];
                double surplus = cumulants[bloc][1][shape] - distances[bloc][ballot];
                scores[row] = share;
                scores[row + 1] = share * surplus;
                complete[row + 1] += weight * share * cumulants[bloc][2][shape];
                cells[row * size + row] += weight * share;
                cells[(row + 1) * size + row] += weight * share * surplus;
                cells[(row + 1) * size + row + 1] += weight * share * surplus * surplus;
            }
            for (int row = 0; row < size; row++) {
                double scaled = weight * scores[row];
                gradient[row] += scaled;
                for (int column = 0; column <= row; column++) {
                    cells[row * size + column] -= scaled * scores[column];
                }
            }
        }
        for (int bloc = 0; bloc < blocs(); bloc++) {
            complete[2 * bloc] = voters.total() * weights[bloc];
            gradient[2 * bloc] -= complete[2 * bloc];
        }
    }

    /** Whether a parameter is a θ that is at a bound and is pushed past it. */
    private boolean isHeld(int parameter, DMatrixRMaj gradient) {
        return parameter % 2 == 1 && theta[parameter / 2] == (gradient.get(parameter) > 0 ? LARGEST_THETA : 0);
    }

    private Mixture moved(double[] step, double part) {
        double[] newWeights = new double[blocs()];
        double[] newTheta = new double[blocs()];
        for (int bloc = 0; bloc < blocs(); bloc++) {
            newWeights[bloc] = weights[bloc] * StrictMath.exp(part * within(step[2 * bloc], -2, 2));
            newTheta[bloc] = within(theta[bloc] + part * within(step[2 * bloc + 1], -2, 2), 0, LARGEST_THETA);
        }
        return new Mixture(voters, centres, distances, newWeights, newTheta);
    }

    private static double within(double value, double low, double high) {
        return Math.max(low, Math.min(high, value));
    }
}
