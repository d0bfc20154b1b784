package io.rankstream.estimator.internal.blocs;

import io.rankstream.estimator.internal.counts.Entries;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Whole ballots over a few items, laid out for the search for blocs. Immutable. */
final class Electorate {
    private final int items;
    private final int[][] entries;
    private final double[] weights;
    private final double total;
    private final long pairSteps;

    /** By item and ballot: the stage of the item's group, or the number of items if the ballot leaves it out. */
    private final byte[][] stages;

    /** The distinct shapes. A shape is a ballot's length, and then the sizes of its ties. */
    private final List<List<Integer>> shapes = new ArrayList<>();

    private final int[] shapeOf;

    /** There must be fewer than 128 items. */
    Electorate(int items, int[][] entries, double[] weights) {
        this.items = items;
        this.entries = entries;
        this.weights = weights;
        total = Arrays.stream(weights).sum();
        pairSteps = Arrays.stream(entries)
                .mapToLong(ballot -> 2 + (long) ballot.length * ballot.length / 4)
                .sum();
        stages = new byte[items][entries.length];
        for (byte[] row : stages) {
            Arrays.fill(row, (byte) items);
        }
        shapeOf = new int[entries.length];
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        for (int ballot = 0; ballot < entries.length; ballot++) {
            shapeOf[ballot] = numbers.computeIfAbsent(layOut(ballot), shape -> {
                shapes.add(shape);
                return shapes.size() - 1;
            });
        }
    }

    int items() {
        return items;
    }

    int size() {
        return weights.length;
    }

    double total() {
        return total;
    }

    /** The caller must not change this array, or any other that an electorate gives. */
    double[] weights() {
        return weights;
    }

    int[] entries(int ballot) {
        return entries[ballot];
    }

    byte[] stages(int item) {
        return stages[item];
    }

    int[] shapeOf() {
        return shapeOf;
    }

    /** About what one pass over every ballot's pairs costs. */
    long pairSteps() {
        return pairSteps;
    }

    /** At most so many ballots that stand for these, taken at even steps of weight. Heavy ballots keep their own weights. */
    Electorate thinned(int most) {
        if (size() <= most) {
            return this;
        }
        double step = total / most;
        List<int[]> kept = new ArrayList<>();
        DoubleArrayList keptWeights = new DoubleArrayList();
        double owed = step / 2;
        for (int ballot = 0; ballot < size(); ballot++) {
            owed += weights[ballot] < step ? weights[ballot] : 0;
            if (weights[ballot] >= step || owed >= step) {
                owed -= weights[ballot] < step ? step : 0;
                kept.add(entries[ballot]);
                keptWeights.add(Math.max(step, weights[ballot]));
            }
        }
        return new Electorate(items, kept.toArray(int[][]::new), keptWeights.toDoubleArray());
    }

    /** Each ballot's inversions against a centre. */
    int[] distances(int[] centre) {
        int[] places = new int[items];
        for (int place = 0; place < items; place++) {
            places[centre[place]] = place;
        }
        int[] distances = new int[size()];
        for (int ballot = 0; ballot < distances.length; ballot++) {
            for (int skip : Entries.skips(Entries.renumber(entries[ballot], item -> places[item]))) {
                distances[ballot] += skip;
            }
        }
        return distances;
    }

    /** At [a][b], the weight that prefers a to b, if each ballot counts for the given share of its own. */
    double[][] preferences(double[] shares) {
        double[][] preferences = new double[items][items];
        double[] listed = new double[items];
        for (int ballot = 0; ballot < size(); ballot++) {
            double weight = weights[ballot] * shares[ballot];
            int[] list = entries[ballot];
            for (int place = 0; place < list.length; place++) {
                double[] row = preferences[Entries.item(list[place])];
                listed[Entries.item(list[place])] += weight;
                for (int other = Entries.groupEnd(list, place, list.length) - 1; other >= 0; other--) {
                    row[Entries.item(list[other])] -= weight;
                }
            }
        }
        for (int a = 0; a < items; a++) {
            for (int b = 0; b < items; b++) {
                preferences[a][b] += listed[a];
            }
        }
        return preferences;
    }

    /**
     * By shape: the log of the normaliser of a ballot's inversions at θ, their mean and their variance. Each is a sum over the
     * ballot's stages, less the same sum over the stages that would break each tie.
     */
    double[][] cumulants(double theta) {
        double[][] upTo = new double[items + 1][3];
        double ratio = StrictMath.exp(-theta);
        double chance = 1;
        double sum = 0;
        double first = 0;
        double second = 0;
        for (int skip = 0; skip < items; skip++, chance *= ratio) {
            sum += chance;
            first += skip * chance;
            second += skip * chance * skip;
            upTo[skip + 1][0] = upTo[skip][0] + Logarithm.of(sum);
            upTo[skip + 1][1] = upTo[skip][1] + first / sum;
            upTo[skip + 1][2] = upTo[skip][2] + second / sum - first / sum * (first / sum);
        }
        double[][] cumulants = new double[3][shapes.size()];
        for (int order = 0; order < 3; order++) {
            for (int number = 0; number < shapes.size(); number++) {
                List<Integer> shape = shapes.get(number);
                cumulants[order][number] = upTo[items][order] - upTo[items - shape.get(0)][order];
                for (int tie = 1; tie < shape.size(); tie++) {
                    cumulants[order][number] -= upTo[shape.get(tie)][order];
                }
            }
        }
        return cumulants;
    }

    /** Notes the stages of a ballot's items, and gives its shape. */
    private List<Integer> layOut(int ballot) {
        int[] list = entries[ballot];
        List<Integer> shape = new ArrayList<>();
        for (int stage = 0; stage < list.length; ) {
            int end = Entries.groupEnd(list, stage, list.length);
            for (int member = stage; member < end; member++) {
                stages[Entries.item(list[member])][ballot] = (byte) stage;
            }
            if (end - stage > 1) {
                shape.add(end - stage);
            }
            stage = end;
        }
        shape.sort(null);
        shape.add(0, list.length);
        return shape;
    }
}
