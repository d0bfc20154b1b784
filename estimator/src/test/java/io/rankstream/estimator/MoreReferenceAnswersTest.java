package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.estimator.internal.spearman.SpearmanLaw;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The answers in the reference data's expected-more.json, which were found outside this project. */
@Execution(ExecutionMode.CONCURRENT)
class MoreReferenceAnswersTest {
    @TestFactory
    Stream<DynamicTest> shouldNormaliseSpearmansLaw() throws IOException {
        return rows("spearmanNormaliser", row -> {
            SpearmanLaw law = new SpearmanLaw(row.get("items").asInt());
            double theta = row.get("theta").asDouble();
            // Past 16 items an exact answer is only approximated.
            double percent = row.get("exact").asBoolean() && law.items() > 16 ? 0.5 : 0.001;

            assertThat(law.logNormaliser(theta)).isCloseTo(row.get("lnZ").asDouble(), withinPercentage(percent));
            if (row.has("meanDistance")) {
                assertThat(law.mean(theta)).isCloseTo(row.get("meanDistance").asDouble(), withinPercentage(percent));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> shouldFitSpearman() throws IOException {
        return rows("spearman", row -> {
            Estimate fit = Polls.fit(Estimator.of(Model.SPEARMAN), cutAtTies(row));

            assertThat(fit.centre()).isEqualTo(texts(row.get("centre")));
            assertThat(fit.theta().get(0)).isCloseTo(row.get("theta").asDouble(), within(1e-5));
            assertThat(fit.logLikelihood()).isCloseTo(row.path("logLikelihood").asDouble(0), within(0.01));
            assertThat(Polls.codes(fit).contains("no-likelihood")).isEqualTo(!row.has("logLikelihood"));
        });
    }

    @TestFactory
    Stream<DynamicTest> shouldFitMultistage() throws IOException {
        return rows("multistage", row -> {
            JsonNode expected = row.get("atMallowsCentre");
            Estimate fit = Polls.fit(Estimator.of(Model.MULTISTAGE), cutAtTies(row));

            assertThat(fit.centre()).isEqualTo(texts(expected.get("centre")));
            assertThat(fit.logLikelihood())
                    .isCloseTo(expected.get("logLikelihood").asDouble(), within(0.01));
            assertThat(fit.stageLaws()).hasSize(expected.get("laws").size());
            for (int stage = 0; stage < fit.stageLaws().size(); stage++) {
                assertClose(fit.stageLaws().get(stage), expected.get("laws").get(stage), 1e-5);
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> shouldFindBlocsAtLeastAsLikely() throws IOException {
        return rows("blocs").flatMap(row -> {
            Counts counts = Polls.counts(Counts.Kind.WHOLE, cutAtTies(row));
            String file = row.get("file").asText();
            Stream<DynamicTest> chosen = Stream.of(row.get("chosenK"))
                    .filter(JsonNode::isInt)
                    .map(blocs -> DynamicTest.dynamicTest(
                            file + ", chosen",
                            () -> assertThat(Estimator.of(Model.MALLOWS)
                                            .withAutomaticBlocs()
                                            .fit(counts)
                                            .blocs())
                                    .hasSize(blocs.asInt())));
            return Stream.concat(
                    chosen,
                    row.get("fits")
                            .valueStream()
                            .map(expected -> DynamicTest.dynamicTest(
                                    file + ", " + expected.get("k") + " blocs", () -> checkBlocs(counts, expected))));
        });
    }

    @TestFactory
    Stream<DynamicTest> shouldFitTies() throws IOException {
        return rows("ties", row -> {
            Estimate fit = Polls.fit(Estimator.of(Model.of(row.get("model").asText())), withTies(row));

            assertThat(fit.centre()).isEqualTo(texts(row.get("centre")));
            assertThat(fit.theta().get(0)).isCloseTo(row.get("theta").asDouble(), within(1e-5));
            assertThat(fit.inversions()).isEqualTo(row.get("inversions").asLong());
            assertThat(fit.logLikelihood()).isCloseTo(row.get("logLikelihood").asDouble(), within(0.01));
        });
    }

    @TestFactory
    Stream<DynamicTest> shouldScoreShownSubsets() throws IOException {
        return rows("shown", row -> {
            Counts counts = Polls.counts(Counts.Kind.PAIRS, withTies(row));
            Estimate fit = Estimator.of(Model.BRADLEY_TERRY).fit(counts);
            List<Standings.Rank> ranks = Standings.ofEstimate(counts, fit).ranks();

            assertThat(fit.ballots()).isEqualTo(row.get("ballotCount").asLong());
            assertThat(fit.logLikelihood()).isCloseTo(row.get("logLikelihood").asDouble(), within(0.01));
            assertClose(
                    List.copyOf(fit.scores().stream()
                            .collect(Collectors.groupingBy(
                                    Score::group, TreeMap::new, Collectors.summingDouble(score -> 1)))
                            .values()),
                    row.get("componentSizes"),
                    0);
            assertThat(row.get("rows")).isNotEmpty().allSatisfy(expected -> {
                int place = fit.centre().indexOf(expected.get("item").asText());
                Score score = fit.scores().get(place);

                assertThat(score.score()).isCloseTo(expected.get("score").asDouble(), within(1e-5));
                assertThat(score.stdError()).isCloseTo(expected.get("stdError").asDouble(), within(1e-5));
                assertThat(ranks.get(place).low()).isEqualTo(expected.get("low").asInt());
                assertThat(ranks.get(place).high())
                        .isEqualTo(expected.get("high").asInt());
            });
        });
    }

    private static void checkBlocs(Counts counts, JsonNode expected) {
        Estimate fit =
                Estimator.of(Model.MALLOWS).withBlocs(expected.get("k").asInt()).fit(counts);
        double logLikelihood = fit.blocsLogLikelihood().orElse(fit.logLikelihood());
        assertThat(logLikelihood).isGreaterThan(expected.get("logLikelihood").asDouble() - 0.01);
        if (expected.get("search").asText().startsWith("every")) {
            assertThat(logLikelihood).isCloseTo(expected.get("logLikelihood").asDouble(), within(0.01));
            assertClose(fit.blocs().stream().map(Bloc::weight).toList(), expected.get("weights"), 1e-3);
            assertClose(fit.blocs().stream().map(Bloc::theta).toList(), expected.get("theta"), 1e-3);
            assertThat(fit.blocs().stream().map(Bloc::centre).toList())
                    .isEqualTo(expected.get("centres")
                            .valueStream()
                            .map(MoreReferenceAnswersTest::texts)
                            .toList());
        }
    }

    private static Stream<DynamicTest> rows(String part, Consumer<JsonNode> check) throws IOException {
        return rows(part)
                .map(row -> DynamicTest.dynamicTest(row.path("file").asText(row.toString()), () -> check.accept(row)));
    }

    private static Stream<JsonNode> rows(String part) throws IOException {
        JsonNode rows = new ObjectMapper()
                .readTree(Prerequisites.referenceData("expected-more.json").toFile())
                .path(part);
        assertThat(rows).isNotEmpty();
        return rows.valueStream();
    }

    private static List<Ballot> cutAtTies(JsonNode row) {
        return Polls.reference(row.get("file").asText());
    }

    /** A row names a file, or has ballots such as "4: A > B = C". */
    private static List<Ballot> withTies(JsonNode row) {
        return row.has("file")
                ? Polls.withTies(row.get("file").asText())
                : texts(row.get("ballots")).stream()
                        .map(line -> line.replace(" = ", "").replace(" >", "").split(": ", -1))
                        .map(parts -> Polls.tied(parts[1], Long.parseLong(parts[0])))
                        .toList();
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    private static void assertClose(List<Double> actual, JsonNode expected, double tolerance) {
        assertThat(actual).hasSize(expected.size());
        for (int i = 0; i < actual.size(); i++) {
            assertThat(actual.get(i)).isCloseTo(expected.get(i).asDouble(), within(tolerance));
        }
    }
}
