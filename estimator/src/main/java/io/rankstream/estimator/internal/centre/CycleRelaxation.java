package io.rankstream.estimator.internal.centre;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Bounds what any order can save over the order 0..n−1, by the linear program of the 3-cycle inequalities (Grötschel,
 * Jünger and Reinelt, 1984).
 *
 * <p>Each pair a &lt; b has a variable z that is 1 if it is flipped, and every a &lt; b &lt; c has 0 ≤ z_ab + z_bc −
 * z_ac ≤ 1. The program is solved by proximal steps, each a sweep of Hildreth's method over the triangles found
 * violated so far. Any multipliers whatever give a valid bound, so they are found in floating point, and the bound is
 * then worked out from them in whole numbers. A pair's index is a·n + b.
 */
final class CycleRelaxation {
    static final byte FREE = -1;

    /** Puts a fixed variable so far outside 0..1 that no sweep brings it back. */
    private static final double PINNED = 1e9;

    /** The length of a proximal step, over the mean margin that the order goes against. Found by trial. */
    private static final double STRIDE = 0.4;

    /** A patient relaxation lengthens its stride by this in each round after the first few, to about 20 times in all. */
    private static final double GROWTH = 1.1;

    private static final int FIRST_GROWTH = 8;
    private static final int LAST_GROWTH = 40;
    /** So many triangles take about 50 MB. */
    private static final int MAX_TRIANGLES = 1 << 21;

    private static final int SWEEPS = 10;
    private static final double THIRD = 1.0 / 3;

    private final long[][] margins;
    private final int n;
    private final Steps steps;
    private final boolean patient;
    private final double total;
    private final byte[] fixed;

    /** The last proximal point. */
    private final double[] anchor;

    /** The next proximal point, before it is clipped to 0..1. */
    private final double[] point;

    private final long[] reduced;

    /** Four numbers for each triangle in use: its pairs ab, bc and ac, and its own number in {@link #inUse}. */
    private int[] triangles = new int[4 * 256];

    /** Each triangle's multiplier, times the stride. It is above 0 for the upper inequality, and below for the lower. */
    private double[] multipliers = new double[256];

    private final BitSet inUse = new BitSet();
    private int size;
    private double stride;
    private int rounds;

    /** A number in binary fixed point. */
    record Bound(long scaled, int places) {
        long floor() {
            return scaled >> places;
        }

        double approximately() {
            return Math.scalb((double) scaled, -places);
        }
    }

    /**
     * The order must go against some margin. One sweep to a proximal step lowers the bound fastest at first, but on a degenerate
     * program it then circles above the optimum. A {@code patient} relaxation makes two, and lengthens its steps, and so settles.
     */
    CycleRelaxation(long[][] margins, boolean patient, Steps steps) {
        this.patient = patient;
        this.margins = margins;
        this.steps = steps;
        n = margins.length;
        fixed = new byte[n * n];
        Arrays.fill(fixed, FREE);
        anchor = new double[n * n];
        point = new double[n * n];
        reduced = new long[n * n];
        double sum = 0;
        double against = 0;
        int pairsAgainst = 0;
        for (int a = 0; a < n; a++) {
            for (int b = a + 1; b < n; b++) {
                sum += Math.abs(margins[a][b]);
                if (margins[a][b] < 0) {
                    against -= margins[a][b];
                    pairsAgainst++;
                }
            }
        }
        total = sum;
        stride = STRIDE * pairsAgainst / against;
        for (int a = 0; a < n; a++) {
            for (int b = a + 1; b < n; b++) {
                point[a * n + b] = -stride * margins[a][b];
            }
        }
    }

    /** Holds a pair flipped (1) or not (0), or lets it be {@link #FREE}. */
    void fix(int pair, byte value) {
        point[pair] += pin(value) - pin(fixed[pair]);
        fixed[pair] = value;
    }

    /** Takes in the violated triangles, then makes a few sweeps. */
    void improve() {
        boolean settling = patient && ++rounds >= FIRST_GROWTH;
        if (settling && rounds <= LAST_GROWTH) {
            lengthenStride();
        }
        dropIdle();
        addViolated();
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int triangle = 0; triangle < size; triangle++) {
                project(triangle);
            }
            if (settling && sweep % 2 == 0) {
                continue;
            }
            for (int a = 0; a < n; a++) {
                for (int pair = a * n + a + 1; pair < a * n + n; pair++) {
                    double z = clip(point[pair]);
                    point[pair] += z - anchor[pair];
                    anchor[pair] = z;
                }
            }
        }
        steps.spend((long) n * n * n / 6 + SWEEPS * (8L * size + (long) n * n));
    }

    /** No order that keeps to the fixed pairs saves more than this. */
    Bound bound() {
        double magnitude = total;
        for (int triangle = 0; triangle < size; triangle++) {
            magnitude += 4 * (Math.abs(multipliers[triangle]) / stride + 1);
        }
        // The binary places that the multipliers can keep, with no sum overflowing.
        int places = 61 - Math.getExponent(magnitude);
        if (places < 0) {
            return new Bound(Long.MAX_VALUE, 0);
        }
        for (int a = 0; a < n; a++) {
            for (int b = a + 1; b < n; b++) {
                reduced[a * n + b] = -margins[a][b] << places;
            }
        }
        long bound = 0;
        double scale = Math.scalb(1 / stride, places);
        for (int triangle = 0; triangle < size; triangle++) {
            long multiplier = (long) (multipliers[triangle] * scale);
            reduced[triangles[4 * triangle]] -= multiplier;
            reduced[triangles[4 * triangle + 1]] -= multiplier;
            reduced[triangles[4 * triangle + 2]] += multiplier;
            bound += Math.max(0, multiplier);
        }
        for (int pair = 0; pair < reduced.length; pair++) {
            bound += fixed[pair] == FREE ? Math.max(0, reduced[pair]) : fixed[pair] * reduced[pair];
        }
        return new Bound(bound, places);
    }

    /** The items by how many others the fractional solution puts above each. */
    int[] rounded() {
        double[] above = new double[n];
        for (int a = 0; a < n; a++) {
            for (int b = a + 1; b < n; b++) {
                above[a] += anchor[a * n + b];
                above[b] += 1 - anchor[a * n + b];
            }
        }
        long[] keys = new long[n];
        Arrays.setAll(keys, item -> Math.round(above[item] * 1e6) * n + item);
        Arrays.sort(keys);
        int[] order = new int[n];
        Arrays.setAll(order, place -> (int) (keys[place] % n));
        return order;
    }

    /** The free pair that is least decided, weighted by the multipliers that bear on it; or −1 if all are decided. */
    int undecidedPair() {
        double[] load = new double[n * n];
        for (int triangle = 0; triangle < size; triangle++) {
            for (int side = 0; side < 3; side++) {
                load[triangles[4 * triangle + side]] += Math.abs(multipliers[triangle]);
            }
        }
        int best = -1;
        double most = 0;
        for (int pair = 0; pair < load.length; pair++) {
            double doubt = Math.min(anchor[pair], 1 - anchor[pair]) - 0.1;
            if (fixed[pair] == FREE && doubt * load[pair] > most) {
                most = doubt * load[pair];
                best = pair;
            }
        }
        return best;
    }

    /** The value that the pair is nearer to. */
    byte leaning(int pair) {
        return (byte) (anchor[pair] > 0.5 ? 1 : 0);
    }

    /** The multipliers are held times the stride, and so is each variable's way from its anchor. */
    private void lengthenStride() {
        stride *= GROWTH;
        for (int triangle = 0; triangle < size; triangle++) {
            multipliers[triangle] *= GROWTH;
        }
        for (int pair = 0; pair < point.length; pair++) {
            point[pair] += (GROWTH - 1) * (point[pair] - anchor[pair] - pin(fixed[pair]));
        }
    }

    /** Whether the bound may yet fall faster than it has so far. */
    boolean isSettling() {
        return patient && rounds <= LAST_GROWTH;
    }

    private void project(int triangle) {
        int ab = triangles[4 * triangle];
        int bc = triangles[4 * triangle + 1];
        int ac = triangles[4 * triangle + 2];
        double wanted = multipliers[triangle] + (clip(point[ab]) + clip(point[bc]) - clip(point[ac])) * THIRD;
        double next = wanted < 0 ? wanted : wanted > THIRD ? wanted - THIRD : 0;
        double change = next - multipliers[triangle];
        multipliers[triangle] = next;
        point[ab] -= change;
        point[bc] -= change;
        point[ac] += change;
    }

    private void dropIdle() {
        int kept = 0;
        for (int triangle = 0; triangle < size; triangle++) {
            if (multipliers[triangle] == 0) {
                inUse.clear(triangles[4 * triangle + 3]);
            } else {
                System.arraycopy(triangles, 4 * triangle, triangles, 4 * kept, 4);
                multipliers[kept++] = multipliers[triangle];
            }
        }
        size = kept;
    }

    /** Projects on each new triangle at once, so that the many triangles that say the same thing are not all taken in. */
    private void addViolated() {
        double[] z = new double[n * n];
        Arrays.setAll(z, pair -> clip(point[pair]));
        int number = 0;
        for (int a = 0; a < n; a++) {
            for (int b = a + 1; b < n && size < MAX_TRIANGLES - n; b++) {
                int ab = a * n + b;
                for (int c = b + 1; c < n; c++, number++) {
                    int bc = b * n + c;
                    int ac = a * n + c;
                    if (Math.abs(z[ab] + z[bc] - z[ac] - 0.5) > 0.5 + 1e-7 && !inUse.get(number)) {
                        add(ab, bc, ac, number);
                        z[ab] = clip(point[ab]);
                        z[bc] = clip(point[bc]);
                        z[ac] = clip(point[ac]);
                    }
                }
            }
        }
    }

    private void add(int ab, int bc, int ac, int number) {
        if (size == multipliers.length) {
            multipliers = Arrays.copyOf(multipliers, 2 * size);
            triangles = Arrays.copyOf(triangles, 8 * size);
        }
        triangles[4 * size] = ab;
        triangles[4 * size + 1] = bc;
        triangles[4 * size + 2] = ac;
        triangles[4 * size + 3] = number;
        multipliers[size] = 0;
        inUse.set(number);
        project(size++);
    }

    private static double pin(byte value) {
        return value == FREE ? 0 : value == 1 ? PINNED : -PINNED;
    }

    /** Clips a value to 0..1, with no branch to mispredict. */
    private static double clip(double value) {
        return (Math.abs(value) - Math.abs(value - 1) + 1) / 2;
    }
}
