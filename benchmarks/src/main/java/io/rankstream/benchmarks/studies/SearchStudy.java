package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.fixed;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.util.MathArrays;

/** The paper's meta-search experiment: each topic's lists fused into one, and judged by the relevant documents. */
final class SearchStudy {
    private static final List<Integer> SIZES = List.of(1, 2, 3, 6, 10, 30);
    private static final int TOP = 10;

    /** One query: the systems' lists, and the documents judged relevant. */
    record Topic(List<Ballot> lists, Set<String> relevant) {
        Estimate fit(Estimator estimator) {
            Counts counts = new Counts();
            lists.forEach(counts::accept);
            return estimator.fit(counts);
        }

        /** From 1. As in the paper, a target that no system found goes to the end of the list. */
        double firstRelevant(List<String> order) {
            return 1
                    + (double) order.stream()
                            .takeWhile(item -> !relevant.contains(item))
                            .count();
        }

        double precision(List<String> order) {
            return (double) order.stream().limit(TOP).filter(relevant::contains).count() / TOP;
        }
    }

    /** One method's results, topic by topic. */
    private record Scores(DescriptiveStatistics firstRelevant, DescriptiveStatistics precision) {
        String ranks() {
            return fixed(firstRelevant.getMean(), 1) + " ("
                    + fixed(firstRelevant.getPercentile(50), 1).replace(".0", "") + ")";
        }

        String meanPrecision() {
            return fixed(precision.getMean(), 3);
        }

        String precisionOver(Scores other) {
            return Table.meanAndError(new DescriptiveStatistics(
                    MathArrays.ebeSubtract(precision.getValues(), other.precision.getValues())));
        }
    }

    private final List<Topic> topics = new ArrayList<>();

    private SearchStudy(DataFolder data) throws IOException {
        Map<String, Set<String>> relevant = data.relevantDocuments();
        data.searchRuns()
                .forEach((topic, lists) -> topics.add(new Topic(lists, relevant.getOrDefault(topic, Set.of()))));
    }

    static String run(DataFolder data) throws IOException {
        return new SearchStudy(data).tables();
    }

    private String tables() {
        List<String> sizes = SIZES.stream().map(t -> "t = " + t).toList();
        Table ranks = new Table("First relevant rank: mean (median)", sizes, "Default t")
                .row(
                        "Paper, `igm` on its own data",
                        "3.7 (2)",
                        "4.2 (2)",
                        "4.9 (2)",
                        "8.0 (3)",
                        "13.2 (5)",
                        "18.9 (6)",
                        "6.8 (3)");
        Table precision = new Table("Precision at 10", sizes, "Default t");
        Table methods = new Table("Method", "First relevant rank", "Precision at 10", "Precision less Borda's");
        Scores borda = score(topic -> Fusion.borda(topic.lists()));
        Scores reciprocal = score(topic -> Fusion.reciprocalRank(topic.lists()));
        methods.row("Borda", borda.ranks(), borda.meanPrecision(), "");
        methods.row(
                "Reciprocal rank fusion",
                reciprocal.ranks(),
                reciprocal.meanPrecision(),
                reciprocal.precisionOver(borda));
        for (Model model : EnumSet.range(Model.IGM, Model.GM)) {
            Estimator estimator = Estimator.of(model);
            List<Scores> bySize = new ArrayList<>();
            SIZES.forEach(t -> bySize.add(scoreFits(estimator.withT(t))));
            Scores automatic = scoreFits(estimator);
            bySize.add(automatic);
            String name = "`" + model.id() + "`";
            ranks.row(name, bySize.stream().map(Scores::ranks).toList());
            precision.row(name, bySize.stream().map(Scores::meanPrecision).toList());
            methods.row(
                    name + ", default t", automatic.ranks(), automatic.meanPrecision(), automatic.precisionOver(borda));
        }
        return methods + "\n" + ranks + "\n" + precision + "\n" + chosenSizes();
    }

    private String chosenSizes() {
        Map<Integer, Long> chosen = topics.stream()
                .map(topic -> topic.fit(Estimator.of(Model.IGM)).t())
                .collect(Collectors.groupingBy(Function.identity(), TreeMap::new, Collectors.counting()));
        return new Table("t chosen by Algorithm 1", List.copyOf(chosen.keySet()))
                .row("Topics", List.copyOf(chosen.values()))
                .toString();
    }

    private Scores scoreFits(Estimator estimator) {
        return score(topic -> topic.fit(estimator).centre());
    }

    private Scores score(Function<Topic, List<String>> method) {
        Scores scores = new Scores(new DescriptiveStatistics(), new DescriptiveStatistics());
        for (Topic topic : topics) {
            List<String> order = method.apply(topic);
            scores.firstRelevant().addValue(topic.firstRelevant(order));
            scores.precision().addValue(topic.precision(order));
        }
        return scores;
    }
}
