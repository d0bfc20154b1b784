package io.rankstream.estimator.internal.spearman;

import io.rankstream.estimator.internal.draws.SpearmanSubsets;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * The matrix A[i][j] = u_i u_j e^(−θ(i − j)²), scaled so that every row sums to 1. For many items, A[i][j] is nearly the
 * chance that item i takes place j, and the scaling gives Spearman's normaliser.
 */
final class ScaledKernel {
    /** Up to this many items the determinant is computed. Beyond, A's eigenvalues are those of diffusion on a line. */
    private static final int DETERMINANT = 300;

    private static final double NEGLIGIBLE = 1e-40;

    private final int items;
    private final double theta;
    private final double[] kernel;
    private final double[] scale;

    /** Cells farther than this from the diagonal are negligible. */
    private final int band;

    ScaledKernel(int items, double theta) {
        this.items = items;
        this.theta = theta;
        kernel = SpearmanSubsets.kernel(items, theta);
        band = Math.max(1, (int)
                Arrays.stream(kernel).skip(1).filter(cell -> cell > NEGLIGIBLE).count());
        scale = new double[items];
        Arrays.fill(scale, 1);
        // The kernel is positive definite, so each round at least halves the error.
        for (double error = 1; error > 1e-13; ) {
            double[] sums = new double[items];
            Arrays.setAll(sums, row -> sum(row, distance -> 1));
            error = 0;
            for (int row = 0; row < items; row++) {
                scale[row] /= Math.sqrt(sums[row]);
                error = Math.max(error, Math.abs(sums[row] - 1));
            }
        }
    }

    /** For each place j, the mean of j less the centre's place of the item there. */
    double[] displacements() {
        double[] displacements = new double[items];
        Arrays.setAll(displacements, row -> sum(row, distance -> distance));
        return displacements;
    }

    /** The mean of D under A. */
    double meanDistance() {
        double sum = 0;
        for (int row = 0; row < items; row++) {
            sum += sum(row, distance -> (double) distance * distance);
        }
        return sum;
    }

    /** ln n! − n ln n − 2 Σ ln u_i − ½ ln det(I + J/n − A²), where J is all ones. */
    double logNormaliser() {
        double sum = -logDeterminant() / 2;
        for (int i = 0; i < items; i++) {
            sum += StrictMath.log((i + 1.0) / items) - 2 * StrictMath.log(scale[i]);
        }
        return sum;
    }

    /** A is symmetric and its rows sum to 1, so I + J/n − A² has the eigenvalues 1 − λ² for all of A's but the first. */
    private double logDeterminant() {
        if (items <= DETERMINANT) {
            return logDeterminant(-1, 1.0 / items) + logDeterminant(1, -1.0 / items);
        }
        double sum = 0;
        for (int k = 1; k < items; k++) {
            double wave = Math.PI * k / items;
            sum += StrictMath.log(-StrictMath.expm1(-wave * wave / (2 * theta)));
        }
        return sum;
    }

    /** ln det(I + sign·A + shift·J). */
    private double logDeterminant(int sign, double shift) {
        DMatrixRMaj matrix = new DMatrixRMaj(items, items);
        for (int row = 0; row < items; row++) {
            for (int column = 0; column < items; column++) {
                double cell = scale[row] * scale[column] * kernel[Math.abs(row - column)];
                matrix.set(row, column, (row == column ? 1 : 0) + sign * cell + shift);
            }
        }
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(items, true);
        if (!cholesky.decompose(matrix)) {
            throw new IllegalStateException("the matrix is positive definite at any theta below 0.1, not " + theta);
        }
        DMatrixRMaj root = cholesky.getT(null);
        double sum = 0;
        for (int i = 0; i < items; i++) {
            sum += 2 * StrictMath.log(root.get(i, i));
        }
        return sum;
    }

    /** The sum over a row of A of each cell times a function of the row less the column. */
    private double sum(int row, IntToDoubleFunction value) {
        double sum = 0;
        for (int column = Math.max(0, row - band); column <= Math.min(items - 1, row + band); column++) {
            sum += scale[column] * kernel[Math.abs(row - column)] * value.applyAsDouble(row - column);
        }
        return scale[row] * sum;
    }
}
