package io.rankstream.estimator.internal.shown;

import io.rankstream.estimator.internal.evidence.Comparisons;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Words the warnings of a Bradley-Terry fit. */
final class ScoreWarnings {
    private ScoreWarnings() {}

    static void add(List<Fitted.Scored> scores, FitOptions options, Warnings warnings) {
        IntStream.range(1, scores.size())
                .filter(place -> BradleyTerryFitter.rounded(scores.get(place).score())
                        == BradleyTerryFitter.rounded(scores.get(place - 1).score()))
                .findFirst()
                .ifPresent(place ->
                        warnings.tiedByName(place - 1, scores.get(place - 1).item()));
        int groups = scores.stream().mapToInt(Fitted.Scored::group).max().orElseThrow();
        if (groups > 1) {
            warnings.addOfItems(
                    WarningCode.UNCONNECTED_GROUPS,
                    "The items fall into " + groups
                            + " groups that no comparison connects, and scores compare only within"
                            + " a group. Outside the largest are ",
                    items(scores, item -> item.group() > 1));
        }
        warnings.addOfItems(
                WarningCode.THIN_EVIDENCE,
                "Some scores rest on so little that their error is above 1, and are provisional: ",
                items(scores, item -> item.stdError() > Fitted.Scored.THIN && Double.isFinite(item.stdError())));
        warnings.addOfItems(
                WarningCode.TOO_LARGE,
                "There are too many comparisons to compute every error at this effort. The scores are all exact, but these"
                        + " have no error and are shown above or below no other: ",
                items(scores, item -> Double.isInfinite(item.stdError())));
        if (options.t() != FitOptions.AUTOMATIC) {
            warnings.ignored("bradley-terry", "t");
        }
        if (!options.centre().isEmpty()) {
            warnings.ignored("bradley-terry", "the order of a fixed centre");
        }
    }

    /** Warns of the item that beats the leader by most, if any does. */
    static void addRival(Comparisons comparisons, int leader, List<String> names, Warnings warnings) {
        int rival = leader;
        long wins = 0;
        long losses = 0;
        for (int pair = 0; pair < comparisons.pairs(); pair++) {
            if (comparisons.first(pair) == leader || comparisons.second(pair) == leader) {
                int other = comparisons.first(pair) + comparisons.second(pair) - leader;
                if (comparisons.ballotsFor(pair, other) - comparisons.ballotsFor(pair, leader) > wins - losses) {
                    rival = other;
                    wins = comparisons.ballotsFor(pair, other);
                    losses = comparisons.ballotsFor(pair, leader);
                }
            }
        }
        if (rival != leader) {
            warnings.leaderBeaten(names.get(leader), names.get(rival), wins, losses, names.size());
        }
    }

    private static List<String> items(List<Fitted.Scored> scores, Predicate<Fitted.Scored> wanted) {
        return scores.stream().filter(wanted).map(Fitted.Scored::item).toList();
    }
}
