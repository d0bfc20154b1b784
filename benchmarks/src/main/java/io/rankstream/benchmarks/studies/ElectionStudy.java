package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.fixed;
import static io.rankstream.benchmarks.studies.Table.whole;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The paper's Table 3: the 1980 election of the American Psychological Association. */
final class ElectionStudy {
    private static final int CANDIDATES = 5;

    private ElectionStudy() {}

    static String run(DataFolder data) {
        List<Ballot> all = data.ballots("elections/apa-1980.soi");
        Table table = new Table("Ballots", "θ at t = 1", 2, 3, 4, 5, "t chosen", "θ of `igm`", "Centre")
                .row("Paper", "0.47", "0.50", "0.54", "0.62", "0.72", 2, "0.46, 0.54", "3, 1, 5, 4, 2");
        addRow(
                table,
                "complete",
                all.stream()
                        .filter(ballot -> ballot.items().size() == CANDIDATES)
                        .toList());
        addRow(table, "in all", all);
        return table.toString();
    }

    private static void addRow(Table table, String which, List<Ballot> ballots) {
        Counts counts = new Counts();
        ballots.forEach(counts::accept);
        Estimate estimate = Estimator.of(Model.IGM).fit(counts);
        table.row(
                whole(counts.ballots()) + " " + which,
                IntStream.rangeClosed(1, CANDIDATES)
                        .mapToObj(t ->
                                theta(Estimator.of(Model.IGM_SINGLE).withT(t).fit(counts)))
                        .toList(),
                estimate.t(),
                theta(estimate),
                String.join(", ", estimate.centre()).replace("Candidate ", ""));
    }

    private static String theta(Estimate estimate) {
        return estimate.theta().stream().map(value -> fixed(value, 3)).collect(Collectors.joining(", "));
    }
}
