package io.rankstream.estimator.internal.blocs;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The natural logarithm in plain arithmetic. The search for blocs spends most of its time here. {@code Math.log} may differ
 * between machines, and on JDK 17 {@code StrictMath.log} is a native call.
 */
final class Logarithm {
    private static final int BITS = 8;
    private static final int FRACTION = 52;
    private static final double LOG_TWO = StrictMath.log(2);

    // For each of the 2⁸ steps from 1 to 2.
    private static final double[] LOGS = table(StrictMath::log);
    private static final double[] RECIPROCALS = table(step -> 1 / step);

    private Logarithm() {}

    /** For a positive, finite number that is not subnormal. The error is below 10⁻¹⁵ times the larger of 1 and the result. */
    static double of(double x) {
        long bits = Double.doubleToRawLongBits(x);
        int step = (int) (bits >>> (FRACTION - BITS)) & ((1 << BITS) - 1);
        double mantissa = Double.longBitsToDouble((bits & ((1L << FRACTION) - 1)) | 0x3FF0_0000_0000_0000L);
        double y = mantissa * RECIPROCALS[step] - 1;
        double rest = y * (1 - y * (0.5 - y * (1.0 / 3 - y * (0.25 - y * 0.2))));
        return (int) ((bits >>> FRACTION) - Double.MAX_EXPONENT) * LOG_TWO + LOGS[step] + rest;
    }

    private static double[] table(DoubleUnaryOperator function) {
        return IntStream.range(0, 1 << BITS)
                .mapToDouble(step -> function.applyAsDouble(1 + Math.scalb((double) step, -BITS)))
                .toArray();
    }
}
