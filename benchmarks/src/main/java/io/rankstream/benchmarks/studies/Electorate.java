package io.rankstream.benchmarks.studies;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Simulated voters around a true centre. Its names are in random order, because the estimator breaks its last ties by
 * name, and would otherwise be right by luck.
 */
record Electorate(List<String> centre, Sampler sampler, int depth) {
    /** Further down than a ballot reaches at any θ that the studies use. */
    private static final int OPEN_ITEMS = 2000;

    /** Complete ballots from {@code mallows}. */
    static Electorate closed(int items, double theta, Random random) {
        return new Electorate(
                names(items, random), Sampler.closed(items, StageLaw.geometrics(theta), random.nextLong()), items);
    }

    /** Ballots from {@code igm}, with one item for each θ. */
    static Electorate open(double[] theta, Random random) {
        return new Electorate(
                names(OPEN_ITEMS, random), Sampler.open(StageLaw.geometrics(theta), random.nextLong()), theta.length);
    }

    /** The same voters, once the items at this place, from 0, and the next have changed places. */
    Electorate swapping(int place) {
        List<String> swapped = new ArrayList<>(centre);
        Collections.swap(swapped, place, place + 1);
        return new Electorate(swapped, sampler, depth);
    }

    /** Adds ballots to the counts, and returns them. */
    Counts vote(int ballots, Counts counts) {
        for (int i = 0; i < ballots; i++) {
            counts.accept(sampler.nextBallot(depth, centre::get));
        }
        return counts;
    }

    /** Whether an estimated centre starts with the true centre's first items, in order. */
    boolean isRight(List<String> estimated, int top) {
        return estimated.size() >= top && estimated.subList(0, top).equals(centre.subList(0, top));
    }

    private static List<String> names(int items, Random random) {
        List<String> names = new ArrayList<>();
        for (int item = 0; item < items; item++) {
            names.add(Integer.toString(item));
        }
        Collections.shuffle(names, random);
        return names;
    }
}
