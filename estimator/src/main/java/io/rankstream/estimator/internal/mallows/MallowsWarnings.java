package io.rankstream.estimator.internal.mallows;

import io.rankstream.estimator.internal.centre.Centre;
import io.rankstream.estimator.internal.centre.TiedPlaces;
import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.fit.StageFit;
import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Words the warnings that are a Mallows model's own. */
final class MallowsWarnings {
    /** A page of search results lists at least this many items. */
    private static final int LONG_LIST = 8;

    private final StageFit fit;
    private final IndexedCounts indexed;
    private final Warnings warnings;

    MallowsWarnings(StageFit fit, Warnings warnings) {
        this.fit = fit;
        this.indexed = fit.indexed();
        this.warnings = warnings;
    }

    void sizeReduced(int asked, int t) {
        warnings.add(
                WarningCode.T_REDUCED,
                "t = " + asked + " is past the last stage at which these ballots choose, so t = " + t + ".");
    }

    void examine(Centre centre, double[] theta, boolean fixed) {
        boolean unanimous = Arrays.stream(theta).allMatch(Double::isInfinite);
        fit.examineAgreement(unanimous);
        int[] infinite = stagesAt(theta, Double.POSITIVE_INFINITY);
        if (infinite.length > 0 && !unanimous) {
            warnings.add(
                    WarningCode.INFINITE_THETA,
                    "No ballot departs from the centre" + where(infinite) + ", so theta is infinite there.");
        }
        int[] zero = stagesAt(theta, 0);
        if (zero.length > 0) {
            warnings.add(
                    WarningCode.ZERO_THETA,
                    "Theta is 0" + (theta.length > 1 ? where(zero) : "")
                            + ": there the ballots follow the centre no better than chance.");
        }
        examineTies(centre);
        fit.examineRivals(centre.items());
        if (!fixed) {
            examineLeader(centre.items());
        }
    }

    /** Warns if a model that chose to use only the first t stages is a poor choice. Long lists from an open set of items lose most by that. */
    void examineLists(int t) {
        CountStore store = indexed.store();
        double meanLength = (double) store.placements() / (double) store.ballots();
        if (store.ballots() > 1
                && meanLength >= LONG_LIST
                && t <= meanLength / 4
                && store.items().size() >= 1.5 * meanLength) {
            warnings.add(
                    WarningCode.LOOKS_LIKE_SEARCH,
                    "These ballots look like search results or charts, and this model heeds only their first places. Use"
                            + " --model igm-tied, which reads them to the end, or the preset config/search.properties.");
        }
    }

    /** A tie that the unused stages break needs no warning, unless it is for the lead. */
    private void examineTies(Centre centre) {
        int byName = centre.ties().firstByName();
        if (centre.ties().first() == 0 && byName != 0) {
            warnings.add(
                    WarningCode.TIE,
                    "Another leader is just as likely as " + Warnings.quoted(indexed.name(centre.items()[0]))
                            + ". The stages that the model does not use decided between them.");
        } else if (byName != TiedPlaces.NOWHERE) {
            warnings.tiedByName(byName, indexed.name(centre.items()[byName]));
        }
    }

    /** Late stages can outweigh first choices so far as to sink the item that has most of them. */
    private void examineLeader(int[] centre) {
        int leader = 0;
        for (int place = 1; place < centre.length; place++) {
            leader = indexed.firstChoices(centre[place]) > indexed.firstChoices(centre[leader]) ? place : leader;
        }
        if (leader > 0 && 2 * leader >= indexed.items() - indexed.unlisted().length) {
            warnings.add(
                    WarningCode.LEADER_RANKED_LOW,
                    Warnings.quoted(indexed.name(centre[leader])) + " has the most first choices, but is at place "
                            + (leader + 1) + " of " + centre.length
                            + " in the centre, because later stages outweigh the first.");
        }
    }

    private static int[] stagesAt(double[] theta, double value) {
        return IntStream.range(0, theta.length).filter(j -> theta[j] == value).toArray();
    }

    private static String where(int[] stages) {
        return (stages.length == 1 ? " at stage " : " at stages ")
                + Warnings.some(Arrays.stream(stages)
                        .mapToObj(stage -> Integer.toString(stage + 1))
                        .toList());
    }
}
