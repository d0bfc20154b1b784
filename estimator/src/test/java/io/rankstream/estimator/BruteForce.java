package io.rankstream.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The definitions, ballot by ballot and centre by centre. It shares no code with the estimator. */
final class BruteForce {
    private final List<Ballot> ballots;
    private final List<String> items;
    private final boolean closed;
    private final int tMax;
    private final int stages;
    private final int groups;
    private final long[] reached;
    private final List<Map<Long, Double>> known = new ArrayList<>();

    /** By item and the set of items above it: the inversions that it has there, by stage. */
    private final long[][][] inversions;

    private double bestValue = Double.NEGATIVE_INFINITY;
    private long bestDeeper;
    private List<String> best = List.of();
    private final Set<String> leaders = new HashSet<>();
    private final Set<List<String>> podiums = new HashSet<>();

    BruteForce(List<Ballot> ballots, Model model, int t) {
        this.ballots = ballots;
        items = ballots.stream()
                .flatMap(ballot -> ballot.items().stream())
                .distinct()
                .sorted()
                .toList();
        closed = model == Model.MALLOWS || model == Model.GM;
        tMax = ballots.stream().mapToInt(ballot -> ballot.items().size()).max().orElseThrow();
        stages = model == Model.IGM_TIED ? tMax : t;
        groups = model == Model.MALLOWS || model == Model.IGM_SINGLE ? 1 : t;
        reached = new long[tMax];
        inversions = new long[items.size()][1 << items.size()][tMax];
        for (Ballot ballot : ballots) {
            int listed = 0;
            for (int stage = 0; stage < ballot.items().size(); stage++) {
                int item = items.indexOf(ballot.items().get(stage));
                listed |= 1 << item;
                reached[stage] += ballot.weight();
                for (int above = 0; above < 1 << items.size(); above++) {
                    inversions[item][above][stage] += ballot.weight() * Integer.bitCount(above & ~listed);
                }
            }
        }
        while (known.size() < groups) {
            known.add(new HashMap<>());
        }
        enumerate(new ArrayList<>(), 0, new long[tMax]);
    }

    /** S_j for every stage. */
    static long[] inversions(List<Ballot> ballots, List<String> centre) {
        long[] totals = new long
                [ballots.stream()
                        .mapToInt(ballot -> ballot.items().size())
                        .max()
                        .orElseThrow()];
        for (Ballot ballot : ballots) {
            List<String> left = new ArrayList<>(centre);
            for (int stage = 0; stage < ballot.items().size(); stage++) {
                int skipped = left.indexOf(ballot.items().get(stage));
                left.remove(skipped);
                totals[stage] += ballot.weight() * skipped;
            }
        }
        return totals;
    }

    /** The most likely centre; of several, that with the fewest inversions in the unused stages, then first by name. */
    List<String> best() {
        return best;
    }

    double bestValue() {
        return bestValue;
    }

    /** Whether the most likely centres have different leaders, or only names tell their first three places apart. */
    boolean tied() {
        return leaders.size() > 1 || podiums.size() > 1;
    }

    double logLikelihood(List<String> centre) {
        return value(inversions(ballots, centre));
    }

    private void enumerate(List<String> centre, int placed, long[] totals) {
        for (int item = 0; item < items.size(); item++) {
            if ((placed >> item & 1) == 0) {
                long[] more = totals.clone();
                for (int stage = 0; stage < tMax; stage++) {
                    more[stage] += inversions[item][placed][stage];
                }
                centre.add(items.get(item));
                enumerate(centre, placed | 1 << item, more);
                centre.remove(centre.size() - 1);
            }
        }
        if (centre.size() == items.size()) {
            double value = value(totals);
            if (value > bestValue - 1e-9) {
                long deeper = Arrays.stream(totals, stages, tMax).sum();
                boolean tied = value < bestValue + 1e-9;
                if (!tied) {
                    leaders.clear();
                }
                leaders.add(centre.get(0));
                if (!tied || deeper < bestDeeper) {
                    podiums.clear();
                    bestValue = value;
                    bestDeeper = deeper;
                    best = List.copyOf(centre);
                }
                if (deeper == bestDeeper) {
                    podiums.add(List.copyOf(centre.subList(0, Math.min(3, centre.size()))));
                }
            }
        }
    }

    private double value(long[] totals) {
        double value = 0;
        for (int group = 0; group < groups; group++) {
            int first = group;
            int end = group == groups - 1 ? stages : group + 1;
            long sum = 0;
            for (int stage = first; stage < end; stage++) {
                sum += totals[stage];
            }
            value += known.get(group).computeIfAbsent(sum, s -> s == 0 ? 0 : maximise(s, first, end));
        }
        return value;
    }

    /** By ternary search over q = e^−θ, with each normaliser summed term by term. */
    private double maximise(long inversions, int first, int end) {
        double low = 0;
        double high = 1;
        for (int i = 0; i < 80; i++) {
            double third = (high - low) / 3;
            if (at(low + third, inversions, first, end) < at(high - third, inversions, first, end)) {
                low += third;
            } else {
                high -= third;
            }
        }
        return at((low + high) / 2, inversions, first, end);
    }

    private double at(double q, long inversions, int first, int end) {
        double value = inversions * Math.log(q);
        for (int stage = first; stage < end; stage++) {
            double normaliser = 0;
            for (int left = items.size() - stage; left > 0; left--) {
                normaliser = 1 + q * normaliser;
            }
            value -= reached[stage] * Math.log(closed ? normaliser : 1 / (1 - q));
        }
        return value;
    }
}
