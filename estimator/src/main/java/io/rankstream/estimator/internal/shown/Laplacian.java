package io.rankstream.estimator.internal.shown;

import io.rankstream.estimator.internal.centre.Steps;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * L(x) + diag(d) for a group, where x has a weight for each pair and L(x) = diag(row sums of x) − x. A small or well-filled
 * matrix is solved by its Cholesky factor. The factor of a large sparse matrix would fill in, so such a matrix is
 * solved by conjugate gradients.
 */
final class Laplacian {
    private static final int SMALL = 300;
    private static final int LARGEST_DENSE = 2_000;
    private static final int MOST_ITERATIONS = 2_000;
    private static final double TOLERANCE = 1e-8;

    /** Keeps the matrix positive definite where the pairs' weights are so large that d is lost in rounding. */
    private static final double RIDGE = 1e-13;

    private final Group group;
    private final double[] byPair;
    private final double[] diagonal;

    // Each form is made when it is first needed.
    private @Nullable DMatrixSparseCSC sparse;
    private @Nullable CholeskyFactor factor;

    Laplacian(Group group, IntToDoubleFunction ofPair, IntToDoubleFunction ofMember) {
        this.group = group;
        diagonal = new double[group.size()];
        Arrays.setAll(diagonal, ofMember);
        byPair = new double[group.pairs()];
        for (int pair = 0; pair < byPair.length; pair++) {
            byPair[pair] = ofPair.applyAsDouble(pair);
            diagonal[group.first(pair)] += byPair[pair];
            diagonal[group.second(pair)] += byPair[pair];
        }
    }

    DMatrixRMaj times(DMatrixRMaj columns, Steps steps) {
        steps.spend((long) columns.numCols * (cells() + 6L * diagonal.length));
        if (sparse == null) {
            DMatrixSparseTriplet triplets = new DMatrixSparseTriplet(diagonal.length, diagonal.length, cells());
            forEachCell(triplets::addItem);
            sparse = DConvertMatrixStruct.convert(triplets, (DMatrixSparseCSC) null);
        }
        return CommonOps_DSCC.mult(sparse, columns, new DMatrixRMaj(diagonal.length, columns.numCols));
    }

    /** The inverse times the columns. */
    DMatrixRMaj solve(DMatrixRMaj columns, Steps steps) {
        int n = diagonal.length;
        if (n > SMALL && (n > LARGEST_DENSE || 8L * cells() < (long) n * n)) {
            return iterate(columns, steps);
        }
        if (factor == null) {
            DMatrixRMaj dense = new DMatrixRMaj(n, n);
            forEachCell(dense::unsafe_set);
            factor = new CholeskyFactor(dense);
        }
        steps.spend((long) columns.numCols * n * n);
        return factor.solve(columns);
    }

    private interface Cell {
        void accept(int row, int column, double value);
    }

    private int cells() {
        return diagonal.length + 2 * byPair.length;
    }

    private void forEachCell(Cell cell) {
        for (int pair = 0; pair < byPair.length; pair++) {
            cell.accept(group.first(pair), group.second(pair), -byPair[pair]);
            cell.accept(group.second(pair), group.first(pair), -byPair[pair]);
        }
        for (int member = 0; member < diagonal.length; member++) {
            cell.accept(member, member, diagonal[member] * (1 + RIDGE));
        }
    }

    /** Conjugate gradients on all the columns at once, with the diagonal as the preconditioner. */
    private DMatrixRMaj iterate(DMatrixRMaj columns, Steps steps) {
        int width = columns.numCols;
        DMatrixRMaj solution = new DMatrixRMaj(diagonal.length, width);
        DMatrixRMaj residual = columns.copy();
        DMatrixRMaj direction = scaled(residual);
        double[] first = dots(residual, direction);
        double[] size = first;
        for (int left = MOST_ITERATIONS; left > 0 && !isSmall(size, first); left--) {
            DMatrixRMaj image = times(direction, steps);
            double[] length = ratios(size, dots(direction, image));
            addScaled(solution, direction, length, 1);
            addScaled(residual, image, length, -1);
            DMatrixRMaj next = scaled(residual);
            double[] nextSize = dots(residual, next);
            addScaled(next, direction, ratios(nextSize, size), 1);
            direction = next;
            size = nextSize;
        }
        return solution;
    }

    /** The dot product of each column of one matrix with the same column of the other. */
    static double[] dots(DMatrixRMaj a, DMatrixRMaj b) {
        double[] dots = new double[a.numCols];
        for (int start = 0; start < a.getNumElements(); start += dots.length) {
            for (int column = 0; column < dots.length; column++) {
                dots[column] += a.data[start + column] * b.data[start + column];
            }
        }
        return dots;
    }

    private DMatrixRMaj scaled(DMatrixRMaj columns) {
        DMatrixRMaj scaled = columns.copy();
        CommonOps_DDRM.divideRows(diagonal, scaled);
        return scaled;
    }

    private static boolean isSmall(double[] sizes, double[] first) {
        return IntStream.range(0, sizes.length)
                .allMatch(column -> sizes[column] <= TOLERANCE * TOLERANCE * first[column]);
    }

    /** A column that is solved already has a divisor of 0, and stays as it is. */
    private static double[] ratios(double[] values, double[] divisors) {
        double[] ratios = new double[values.length];
        Arrays.setAll(ratios, column -> divisors[column] > 0 ? values[column] / divisors[column] : 0);
        return ratios;
    }

    private static void addScaled(DMatrixRMaj target, DMatrixRMaj more, double[] byColumn, int sign) {
        for (int start = 0; start < target.getNumElements(); start += byColumn.length) {
            for (int column = 0; column < byColumn.length; column++) {
                target.data[start + column] += sign * byColumn[column] * more.data[start + column];
            }
        }
    }
}
