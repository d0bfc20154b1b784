package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.Bounds;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.model.InversionLaw;
import io.rankstream.estimator.internal.model.Likelihood;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * Finds the most likely centre. Only its head, the items that the used stages list, bears on the likelihood. The others
 * go below, in the order of the deeper stages, and those on no ballot go last.
 */
public final class CentreSearch {
    /** Up to this many listed items, every centre is accounted for, ties included, whatever the budget. */
    private static final int EXHAUSTIVE = 8;

    private static final int MAX_ROUNDS = 20;

    /** The largest whole number that stands for a θ. */
    private static final long FINEST_WEIGHT = 1 << 24;

    /** A joint search recurses once for each item. */
    private static final int JOINT_ITEMS = 1_000;

    /** These limits keep a joint search's tables, and its bound's matrices, to about 100 MB each. */
    private static final long JOINT_STEPS = 250_000_000;

    private static final long JOINT_CELLS = 10_000_000;

    private final IndexedCounts indexed;
    private final Likelihood likelihood;
    private final Budget budget;
    private final WeightedStages used;
    private final WeightedStages deeper;
    private final Steps alternation;

    private int[] head;
    private boolean optimal;
    private OptionalDouble gap = OptionalDouble.empty();
    private TiedPlaces ties = TiedPlaces.NONE;

    private CentreSearch(IndexedCounts indexed, Likelihood likelihood, Budget budget) {
        this.indexed = indexed;
        this.likelihood = likelihood;
        this.budget = budget;
        used = WeightedStages.range(indexed, 0, likelihood.stages());
        deeper = WeightedStages.range(indexed, likelihood.stages(), indexed.stages());
        alternation = new Steps(2 * budget.searchSteps());
        head = indexed.firstListedAt(0, indexed.stages());
    }

    public static Centre find(IndexedCounts indexed, Likelihood likelihood, Budget budget) {
        return new CentreSearch(indexed, likelihood, budget).run();
    }

    /** Orders items that the likelihood leaves open, given in order of name, by the stages from {@code first} on. */
    public static Centre arrange(IndexedCounts indexed, int[] items, int first) {
        WeightedStages problem = WeightedStages.range(indexed, first, indexed.stages());
        WeightedStages.Untied found =
                problem.improveAndBreakTies(problem.byScore(items), Budget.SKETCH, WeightedStages.range(indexed, 0, 0));
        return new Centre(found.ordering().items(), false, OptionalDouble.empty(), found.ties());
    }

    /** An order that goes against few of the preferences, and against no more than 0..n−1 does. The matrix is overwritten. */
    public static int[] order(long[][] preferences, Budget budget) {
        return MatrixSolver.solve(Margins.of(preferences), budget).items();
    }

    private Centre run() {
        int[] tail = {};
        if (head.length <= EXHAUSTIVE) {
            exhaust();
        } else {
            head = used.byScore(deeper.byScore(indexed.firstListedAt(0, likelihood.stages())));
            if (likelihood.groups() == 1) {
                searchWithOneTheta();
            } else {
                searchWithSeveral();
            }
            Centre rest =
                    arrange(indexed, indexed.firstListedAt(likelihood.stages(), indexed.stages()), likelihood.stages());
            tail = rest.items();
            if (ties.firstByName() == TiedPlaces.NOWHERE && rest.ties().first() != TiedPlaces.NOWHERE) {
                int place = head.length + rest.ties().first();
                ties = new TiedPlaces(Math.min(ties.first(), place), place);
            }
        }
        int[] unlisted = indexed.unlisted();
        int[] items = Arrays.copyOf(head, head.length + tail.length + unlisted.length);
        System.arraycopy(tail, 0, items, head.length, tail.length);
        System.arraycopy(unlisted, 0, items, head.length + tail.length, unlisted.length);

        return new Centre(items, optimal, optimal ? OptionalDouble.of(0) : gap, ties);
    }

    private void exhaust() {
        if (head.length == 0) {
            // Every ballot ties all the items.
            optimal = true;
            return;
        }
        JointSearch search = new JointBound(indexed, likelihood, head).search(inversions(used.byScore(head)));
        optimal = search.search(Steps.unlimited());
        search.breakTies(deeper.margins(head));
        head = Margins.select(head, Objects.requireNonNull(search.best()));
        ties = search.ties();
    }

    private void searchWithOneTheta() {
        WeightedStages.Untied untied = used.improveAndBreakTies(head, budget, deeper);
        Ordering found = untied.ordering();
        head = found.items();
        optimal = found.slack() == 0;
        if (!optimal && found.slack() != Ordering.UNKNOWN) {
            long[] inversions = inversions(head);
            gap = gapBelow(likelihood.law(0).profile(inversions[0] - found.slack()), inversions);
        }
        ties = untied.ties();
    }

    private void searchWithSeveral() {
        // Alternation finds only a local optimum, and the early and the late stages may each have their own.
        int[] start = head;
        head = alternate(used.improve(start, Budget.SKETCH).items(), Budget.SKETCH);
        int half = likelihood.groups() / 2;
        tryAnotherStart(start, WeightedStages.range(indexed, 0, half));
        tryAnotherStart(start, WeightedStages.range(indexed, half, likelihood.stages()));
        double ceiling = prove();
        if (!optimal && alternation.remain()) {
            head = alternate(head, budget.share(1.0 / 16));
            optimal = !JointSearch.exceeds(ceiling, value(head));
        }
        int[] untied = head.clone();
        TiedPlaces found = weighted(inversions(head)).breakTies(untied, deeper);
        // The weights are rounded, so what looks like a tie may not be one.
        if (!JointSearch.exceeds(value(head), value(untied))) {
            head = untied;
            ties = found;
        }
        if (!optimal && Double.isFinite(ceiling)) {
            gap = gapBelow(ceiling, inversions(head));
        }
    }

    private OptionalDouble gapBelow(double ceiling, long[] inversions) {
        return OptionalDouble.of(Math.max(0, ceiling - likelihood.profile(inversions)));
    }

    private void tryAnotherStart(int[] items, WeightedStages part) {
        if (alternation.left() > budget.searchSteps() / 2) {
            int[] other =
                    alternate(part.improve(part.byScore(items), Budget.SKETCH).items(), Budget.SKETCH);
            head = value(other) > value(head) ? other : head;
        }
    }

    /** Fits θ to the centre and the centre to θ, for as long as that gains. */
    private int[] alternate(int[] start, Budget each) {
        int[] order = start;
        long[] inversions = inversions(order);
        for (int round = 0; round == 0 || (round < MAX_ROUNDS && alternation.remain()); round++) {
            alternation.spend(WeightedStages.sketchSteps(order.length));
            int[] next = weighted(inversions)
                    .improve(order, round < 2 ? each : Budget.SKETCH)
                    .items();
            long[] nextInversions = Arrays.equals(next, order) ? inversions : inversions(next);
            if (likelihood.profile(nextInversions) <= likelihood.profile(inversions)) {
                break;
            }
            order = next;
            inversions = nextInversions;
        }
        return order;
    }

    /** Tries for a proof, and returns a log-likelihood that no centre is above, which may be infinite. */
    private double prove() {
        // The bound holds a matrix for each group, and reads each some dozens of times.
        long cells = (long) likelihood.groups() * head.length * head.length;
        if (cells > Math.min(budget.proofSteps() / 8, JOINT_CELLS)) {
            return Double.POSITIVE_INFINITY;
        }
        JointBound bound = new JointBound(indexed, likelihood, head);
        double known = value(head);
        bound.narrow(known);
        double ceiling = bound.ceiling();
        optimal = !JointSearch.exceeds(ceiling, known);
        long allowance = Math.min(budget.proofSteps() / 4, JOINT_STEPS);
        if (!optimal && head.length <= JOINT_ITEMS && bound.tableSteps() <= allowance) {
            JointSearch search = bound.search(inversions(head));
            optimal = search.search(new Steps(allowance));
            ceiling = search.ceiling();
            int[] better = search.best();
            head = better == null ? head : Margins.select(head, better);
        }
        return ceiling;
    }

    /** The problem for the θ that fit these inversions, as whole numbers small enough that no sum overflows. */
    private WeightedStages weighted(long[] inversions) {
        double[] theta = likelihood.theta(inversions);
        double largest = Double.MIN_NORMAL;
        for (int group = 0; group < theta.length; group++) {
            InversionLaw law = likelihood.law(group);
            // In place of an infinite θ, what the first inversion would cost.
            theta[group] = inversions[group] == 0 ? law.profile(0) - law.profile(1) : theta[group];
            largest = Math.max(largest, theta[group]);
        }
        long finest = Math.min(FINEST_WEIGHT, Bounds.TOTAL / indexed.placements() / indexed.items());
        long[] weights = new long[likelihood.stages()];
        for (int stage = 0; stage < weights.length; stage++) {
            weights[stage] = Math.max(1, Math.round(finest * (theta[likelihood.groupOf(stage)] / largest)));
        }
        return new WeightedStages(indexed, weights);
    }

    private long[] inversions(int[] order) {
        return likelihood.pool(indexed.inversions(order, likelihood.stages()));
    }

    private double value(int[] order) {
        return likelihood.profile(inversions(order));
    }
}
