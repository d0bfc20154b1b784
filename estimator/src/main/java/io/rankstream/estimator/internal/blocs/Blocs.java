package io.rankstream.estimator.internal.blocs;

import io.rankstream.estimator.internal.evidence.DistinctBallots;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The blocs of a poll.
 *
 * @param blocs largest first
 */
public record Blocs(List<Part> blocs, double logLikelihood) {
    /** The result for a poll that asks for no blocs. */
    public static final Blocs NONE = new Blocs(List.of(), 0);

    private static final int MOST_ITEMS = 100;

    /** One bloc. */
    public record Part(double weight, double theta, List<String> centre) {}

    /** The blocs over the leading items of the poll's consensus. */
    public static Blocs fit(Evidence evidence, List<String> consensus, FitOptions options, Warnings warnings) {
        List<String> items = consensus.stream().limit(MOST_ITEMS).sorted().toList();
        if (items.size() < consensus.size()) {
            warnings.add(
                    WarningCode.TOO_LARGE,
                    "The blocs rank only the first " + MOST_ITEMS
                            + " items of the consensus, and pass over the others.");
        }
        int[] numbers = evidence.items().placesIn(items);
        DistinctBallots ballots = evidence.whole().distinct(item -> numbers[item], evidence.ballots());
        if (ballots.size() == 0) {
            return NONE;
        }
        BlocSearch search =
                new BlocSearch(new Electorate(items.size(), ballots.entries(), ballots.weights()), options.budget());
        Mixture mixture = options.blocs() == FitOptions.AUTOMATIC ? search.choose() : search.fit(options.blocs());
        return new Blocs(
                IntStream.range(0, mixture.blocs())
                        .mapToObj(bloc -> new Part(
                                mixture.weight(bloc),
                                mixture.theta(bloc),
                                Arrays.stream(mixture.centre(bloc))
                                        .mapToObj(items::get)
                                        .toList()))
                        .sorted(Comparator.comparingDouble(Part::weight).reversed())
                        .toList(),
                mixture.logLikelihood());
    }
}
