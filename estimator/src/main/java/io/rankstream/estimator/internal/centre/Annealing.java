package io.rankstream.estimator.internal.centre;

import java.util.Arrays;
import java.util.Random;

/**
 * Simulated annealing, for problems whose good orders lie far apart. An item goes to a place with a chance that grows
 * exponentially with the gain there. Taking the best place after adding Gumbel noise does just that, with no exp.
 */
final class Annealing {
    /** The first and last temperatures, over the mean size of a margin. Found by trial on xLOLIB. */
    private static final double HOT = 6;

    private static final double COLD = 0.2;

    private Annealing() {}

    /** A good order, made from scratch in so many sweeps of n² steps. */
    static int[] run(long[][] margins, int sweeps, long seed, Steps steps) {
        int n = margins.length;
        Random random = new Random(seed);
        double mean = 0;
        for (long[] row : margins) {
            mean += Arrays.stream(row).map(Math::abs).sum() / ((double) n * n);
        }
        double[] gumbel = new double[4 * n + 256];
        Arrays.setAll(gumbel, i -> -StrictMath.log(-StrictMath.log(random.nextDouble())));
        long[] noise = new long[gumbel.length];
        int[] order = Margins.identity(n);
        for (int sweep = 0; sweep < sweeps; sweep++) {
            double temperature = mean * HOT * StrictMath.pow(COLD / HOT, (double) sweep / sweeps);
            for (int i = 0; i < noise.length; i++) {
                noise[i] = (long) (temperature * gumbel[i]);
            }
            for (int move = 0; move < n; move++) {
                int from = random.nextInt(n);
                Margins.move(
                        order, from, draw(margins[order[from]], order, from, noise, random.nextInt(noise.length - n)));
            }
            steps.spend((long) n * n);
        }
        return order;
    }

    private static int draw(long[] row, int[] order, int from, long[] noise, int offset) {
        int to = from;
        long best = noise[offset + from];
        for (int step = -1; step <= 1; step += 2) {
            long gain = 0;
            for (int place = from + step; place >= 0 && place < order.length; place += step) {
                gain -= step * row[order[place]];
                if (gain + noise[offset + place] > best) {
                    best = gain + noise[offset + place];
                    to = place;
                }
            }
        }
        return to;
    }
}
