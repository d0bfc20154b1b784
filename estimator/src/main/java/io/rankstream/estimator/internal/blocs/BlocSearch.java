package io.rankstream.estimator.internal.blocs;

import io.rankstream.estimator.internal.centre.Budget;
import io.rankstream.estimator.internal.centre.Margins;
import io.rankstream.estimator.internal.centre.Steps;
import io.rankstream.estimator.internal.counts.Entries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Finds the blocs. They are added one at a time, and at each number some centres are replaced at random and the mixture
 * climbs again. The seed is fixed and the work is counted in steps, so the same ballots give the same blocs.
 */
final class BlocSearch {
    private static final int MOST_CHOSEN = 6;

    /** The search reads no more distinct ballots than this. Its result is then refined on them all. */
    private static final int SEARCHED = 2_048;

    private static final int STARTS = 4;
    private static final int FINALISTS = 5;

    private final Electorate everyone;
    private final Electorate voters;
    private final Budget budget;

    /** The best mixture found of each number of blocs, from 1. */
    private final List<Mixture> found = new ArrayList<>();

    private final Mixture single;

    BlocSearch(Electorate everyone, Budget budget) {
        this.everyone = everyone;
        this.budget = budget;
        voters = everyone.thinned(SEARCHED);
        double[] wholly = new double[everyone.size()];
        Arrays.fill(wholly, 1);
        int[] centre = Climb.centreFor(
                everyone, wholly, IntStream.range(0, everyone.items()).toArray(), budget);
        single = polished(Mixture.of(everyone, new int[][] {centre}, new double[] {1}, new double[] {0.1}));
        found.add(single.on(voters));
    }

    /** Fits so many blocs, or a bloc for each distinct ballot if there are fewer ballots. */
    Mixture fit(int blocs) {
        int number = Math.min(blocs, everyone.size());
        if (number == 1) {
            return single;
        }
        Mixture best = grown(number);
        List<Mixture> optima = new ArrayList<>(List.of(best));
        UniformRandomProvider random = random(-number);
        Steps steps = new Steps(budget.searchSteps() + Budget.QUICK.searchSteps());
        // More blocs have more local optima.
        long patience = Math.round(budget.patience() * 3 * number * number);
        for (long idle = 0; idle < patience && steps.remain(); idle++) {
            int first = random.nextInt(number);
            int second = (first + 1 + random.nextInt(number - 1)) % number;
            Mixture start = switch ((int) (idle % 3)) {
                case 0 -> split(best, first, second, random);
                case 1 -> seeded(best, first, random);
                default -> seeded(seeded(best, first, random), second, random);
            };
            Mixture next = new Climb(steps).from(start);
            if (voters.size() < everyone.size()
                    && optima.stream().allMatch(known -> Climb.gains(known, next) || Climb.gains(next, known))) {
                optima.add(next);
            }
            if (Climb.gains(next, best)) {
                best = next;
                idle = -1;
            }
        }
        return polished(voters.size() == everyone.size() ? best : refined(optima));
    }

    /** The thinned ballots may put close optima in the wrong order, so the best few each climb on all the ballots. */
    private Mixture refined(List<Mixture> optima) {
        Steps steps = new Steps(2 * budget.searchSteps());
        return optima.stream()
                .sorted(Comparator.comparingDouble(Mixture::logLikelihood).reversed())
                .limit(FINALISTS)
                .map(optimum -> new Climb(steps).from(optimum.on(everyone)))
                .max(Comparator.comparingDouble(Mixture::logLikelihood))
                .map(new Climb(new Steps(budget.searchSteps() / 2))::withPairedMovesFrom)
                .orElseThrow();
    }

    /**
     * The number up to 6 with the highest ℓ − K·max(0.05 N, 3 ln N). It is 1 if a single Plackett-Luce model does better,
     * since one population that is not quite Mallows would otherwise be split. The search
     * ends when two numbers in a row fall short.
     */
    Mixture choose() {
        double penalty = Math.max(0.05 * everyone.total(), 3 * StrictMath.log(Math.max(2, everyone.total())));
        int chosen = 1;
        double best = single.logLikelihood();
        for (int number = 2; number <= Math.min(Math.min(MOST_CHOSEN, chosen + 2), everyone.size()); number++) {
            double value =
                    grown(number).on(everyone).refitted(3, 0, Steps.unlimited()).logLikelihood();
            if (value - best > (number - chosen) * penalty) {
                chosen = number;
                best = value;
            }
        }
        Mixture mixture = fit(chosen);
        return chosen > 1 && PlackettLuce.logLikelihood(everyone) > mixture.logLikelihood() ? single : mixture;
    }

    /** A good mixture of so many blocs, from a few tries at adding a bloc to that of one fewer. */
    private Mixture grown(int number) {
        while (found.size() < number) {
            Mixture fewer = found.get(found.size() - 1);
            Steps steps = new Steps(budget.searchSteps() / 4 + Budget.QUICK.searchSteps());
            UniformRandomProvider random = random(fewer.blocs());
            Climb climb = new Climb(steps);
            Mixture best = climb.byEm(seeded(fewer, fewer.blocs(), random));
            for (int start = 1; start < STARTS + fewer.blocs() && steps.remain(); start++) {
                Mixture next = climb.byEm(
                        start < STARTS
                                ? seeded(fewer, fewer.blocs(), random)
                                : split(fewer, fewer.blocs(), start - STARTS, random));
                best = Climb.gains(next, best) ? next : best;
            }
            found.add(climb.from(best));
        }
        return found.get(number - 1);
    }

    /** The mixture with a new bloc, whose centre starts as a ballot that is drawn by weight, and goes on as the single centre does. */
    private Mixture seeded(Mixture mixture, int bloc, UniformRandomProvider random) {
        int ballot = 0;
        for (double left = random.nextDouble() * voters.total(); ballot < voters.size() - 1; ballot++) {
            left -= voters.weights()[ballot];
            if (left < 0) {
                break;
            }
        }
        int[] centre = IntStream.concat(
                        Arrays.stream(voters.entries(ballot)).map(Entries::item), Arrays.stream(single.centre(0)))
                .distinct()
                .toArray();
        return mixture.withNew(
                bloc, centre, Math.min(1, mixture.theta(random.nextInt(mixture.blocs())) + 1.0 / centre.length));
    }

    /** The mixture with a new bloc that copies its parent, but for one item's move. A random start seldom lands so near a bloc. */
    private static Mixture split(Mixture mixture, int bloc, int parent, UniformRandomProvider random) {
        int[] centre = mixture.centre(parent).clone();
        int from = random.nextInt(centre.length);
        Margins.move(centre, from, (from + 1 + random.nextInt(centre.length - 1)) % centre.length);
        return mixture.withNew(bloc, centre, mixture.theta(parent));
    }

    /** Each part of the search has its own seed, so that a number of blocs gives the same whether it is asked for or chosen. */
    private static UniformRandomProvider random(long seed) {
        return RandomSource.XO_SHI_RO_256_PP.create(seed);
    }

    private static Mixture polished(Mixture mixture) {
        return mixture.refitted(100, 1e-14 * mixture.voters().total(), Steps.unlimited());
    }
}
