package io.rankstream.estimator.internal.shown;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * The lower triangle L with L Lᵀ = A, which solves A x = b. EJML would solve one column at a time, with each subtraction
 * waiting for the last. Here the columns go together, so that the compiler can take several in one instruction.
 */
final class CholeskyFactor {
    private final int n;
    private final double[] lower;

    /** The matrix must be positive definite, and may be changed. */
    CholeskyFactor(DMatrixRMaj matrix) {
        n = matrix.numRows;
        CholeskyDecomposition_F64<DMatrixRMaj> decomposition = DecompositionFactory_DDRM.chol(n, true);
        if (!decomposition.decompose(matrix)) {
            throw new IllegalStateException("the matrix is not positive definite");
        }
        lower = decomposition.getT(null).data;
    }

    /** The inverse times the columns. */
    DMatrixRMaj solve(DMatrixRMaj columns) {
        int width = columns.numCols;
        if (width == 1) {
            DMatrixRMaj solution = columns.copy();
            TriangularSolver_DDRM.solveL(lower, solution.data, n);
            TriangularSolver_DDRM.solveTranL(lower, solution.data, n);
            return solution;
        }
        double[][] rows = new double[n][];
        for (int row = 0; row < n; row++) {
            rows[row] = Arrays.copyOfRange(columns.data, row * width, (row + 1) * width);
            substitute(rows, row, 0, row);
        }
        for (int row = n - 1; row >= 0; row--) {
            substitute(rows, row, row + 1, n);
        }
        return new DMatrixRMaj(rows);
    }

    /** Solves one row from those that are solved already: by L if they are above it, and by Lᵀ if they are below. */
    private void substitute(double[][] rows, int row, int from, int to) {
        double[] own = rows[row];
        for (int other = from; other < to; other++) {
            double factor = lower[Math.max(row, other) * n + Math.min(row, other)];
            double[] solved = rows[other];
            for (int column = 0; column < own.length; column++) {
                own[column] -= factor * solved[column];
            }
        }
        for (int column = 0; column < own.length; column++) {
            own[column] /= lower[row * n + row];
        }
    }
}
