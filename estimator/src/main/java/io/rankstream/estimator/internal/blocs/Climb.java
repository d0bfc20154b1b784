package io.rankstream.estimator.internal.blocs;

import io.rankstream.estimator.internal.centre.Budget;
import io.rankstream.estimator.internal.centre.CentreSearch;
import io.rankstream.estimator.internal.centre.Margins;
import io.rankstream.estimator.internal.centre.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Takes a mixture to a local optimum. EM alone stops early, since a bloc's ballots are chosen to fit the centre that it has.
 * So once EM is done, one item is moved in one centre, and the move is judged by the likelihood of the whole mixture.
 */
final class Climb {
    /** How many of the most promising moves have their weights and θ refitted before they are judged. */
    private static final int TRIED = 8;

    /** For each ballot, a gain in log-likelihood that is only rounding, or not worth another round. */
    private static final double NEGLIGIBLE = 1e-8;

    private final Steps steps;

    private record Move(int bloc, int from, int to, double gain) {
        /** The item that goes down, or −1 if several do. */
        int sinking(Mixture mixture) {
            return to > from ? mixture.centre(bloc)[from] : -1;
        }

        /** The item that goes up, or −1 if several do. */
        int rising(Mixture mixture) {
            return to > from + 1 ? -1 : mixture.centre(bloc)[Math.max(from, to)];
        }
    }

    Climb(Steps steps) {
        this.steps = steps;
    }

    /** The order that goes least against the ballots, if each counts for its share. It is no worse than {@code start}. */
    static int[] centreFor(Electorate voters, double[] shares, int[] start, Budget budget) {
        double[][] preferences = voters.preferences(shares);
        double scale = 0x1p44 / voters.total();
        long[][] whole = new long[start.length][start.length];
        for (int a = 0; a < start.length; a++) {
            for (int b = 0; b < start.length; b++) {
                whole[a][b] = a == b ? 0 : Math.round(scale * preferences[start[a]][start[b]]);
            }
        }
        return Arrays.stream(CentreSearch.order(whole, budget))
                .map(place -> start[place])
                .toArray();
    }

    Mixture from(Mixture start) {
        return climb(start, false);
    }

    /** As {@link #from}, but where no single move gains, one item is moved in two centres at once. */
    Mixture withPairedMovesFrom(Mixture start) {
        return climb(start, true);
    }

    private Mixture climb(Mixture start, boolean inPairs) {
        Mixture best = byEm(start);
        while (steps.remain()) {
            Mixture next = byMoves(best, inPairs);
            if (!gains(next, best)) {
                break;
            }
            best = byEm(next);
        }
        return best;
    }

    static boolean gains(Mixture next, Mixture known) {
        return next.logLikelihood() - known.logLikelihood()
                > 10 * NEGLIGIBLE * known.voters().total();
    }

    /** Fits the weights and θ to the centres, and each centre to its bloc's share of the ballots, while that gains. */
    Mixture byEm(Mixture start) {
        Electorate voters = start.voters();
        Mixture best = refit(start, 2);
        do {
            int[][] centres = new int[best.blocs()][];
            for (int bloc = 0; bloc < centres.length; bloc++) {
                centres[bloc] = centreFor(voters, best.shares(bloc), best.centre(bloc), Budget.SKETCH);
                steps.spend(voters.pairSteps() + 10L * voters.items() * voters.items());
            }
            Mixture next = best.with(centres);
            if (!gains(next, best)) {
                break;
            }
            best = refit(next, 2);
        } while (steps.remain());
        return refit(best, 50);
    }

    private Mixture byMoves(Mixture mixture, boolean inPairs) {
        List<Move> moves = new ArrayList<>();
        for (int bloc = 0; bloc < mixture.blocs(); bloc++) {
            addMoves(mixture, bloc, moves);
        }
        moves.sort(Comparator.comparingDouble(Move::gain).reversed());
        List<List<Move>> trials = Stream.concat(
                        moves.stream().limit(TRIED).map(List::of), inPairs ? pairs(moves, mixture) : Stream.empty())
                .toList();
        for (List<Move> trial : trials) {
            Mixture next = mixture;
            for (Move move : trial) {
                int[] centre = mixture.centre(move.bloc()).clone();
                Margins.move(centre, move.from(), move.to());
                steps.spend(mixture.voters().pairSteps());
                next = next.with(move.bloc(), centre);
            }
            next = refit(next, 3);
            if (gains(next, mixture)) {
                return next;
            }
        }
        return mixture;
    }

    /** The most promising pairs of moves that take one item up in one centre and down in another, so that voters change blocs. */
    private static Stream<List<Move>> pairs(List<Move> moves, Mixture mixture) {
        List<Move> best = moves.subList(0, Math.min(TRIED * TRIED * mixture.blocs(), moves.size()));
        return best.stream()
                .flatMap(down -> best.stream()
                        .filter(up -> up.bloc() != down.bloc()
                                && down.sinking(mixture) >= 0
                                && up.rising(mixture) == down.sinking(mixture))
                        .map(up -> List.of(down, up)))
                .sorted(Comparator.comparingDouble(
                        pair -> -pair.get(0).gain() - pair.get(1).gain()))
                .limit(2 * TRIED);
    }

    private void addMoves(Mixture mixture, int bloc, List<Move> moves) {
        MoveGains gains = new MoveGains(mixture, bloc);
        for (int from = 0; from < mixture.voters().items(); from++) {
            for (int step = -1; step <= 1; step += 2) {
                for (int to = from + step; gains.allows(from, to); to += step) {
                    steps.spend(mixture.voters().size());
                    // Moving up by one is the same as moving the item above down.
                    if (to != from - 1) {
                        moves.add(new Move(bloc, from, to, gains.of(from, to)));
                    }
                }
            }
        }
    }

    private Mixture refit(Mixture mixture, int rounds) {
        return mixture.refitted(rounds, NEGLIGIBLE * mixture.voters().total(), steps);
    }
}
