package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The exact estimates in the reference data's expected.json, which were found by enumeration outside this project. */
class ReferenceAnswersTest {
    @TestFactory
    Stream<DynamicTest> shouldMatchEveryRow() throws IOException {
        return new ObjectMapper()
                .readTree(Prerequisites.referenceData("expected.json").toFile())
                .propertyStream()
                .map(file -> DynamicTest.dynamicTest(file.getKey(), () -> check(file.getKey(), file.getValue())));
    }

    @Test
    void shouldWarnThatGmPutsTheFirstChoiceLeaderOfApaLast() {
        Estimate estimate = Estimator.of(Model.GM).fit(Polls.counts(Polls.reference("elections/apa-1980.soi")));

        assertThat(estimate.warnings())
                .extracting(Warning::code)
                .containsExactly("zero-theta", "leader-beaten", "leader-ranked-low");
    }

    private static void check(String file, JsonNode expected) {
        Counts counts = Polls.counts(Polls.reference(file));
        for (Effort effort : List.of(Effort.QUICK, Effort.NORMAL)) {
            Estimate automatic = Estimator.of(Model.IGM).withEffort(effort).fit(counts);
            assertThat(automatic.ballots()).isEqualTo(expected.get("ballots").asLong());
            assertThat(automatic.itemCount()).isEqualTo(expected.get("items").asInt());
            assertThat(automatic.tMax()).isEqualTo(expected.get("tMax").asInt());
            assertThat(automatic.t()).isEqualTo(expected.get("selectedT").asInt());
            assertClose(automatic.selection().stream().map(SizeTrial::theta).toList(), expected.get("singleThetaByT"));
            for (JsonNode row : expected.get("fits")) {
                Estimate fit = Estimator.of(Model.of(row.get("model").asText()))
                        .withEffort(effort)
                        .fit(counts);
                assertThat(fit.t()).isEqualTo(row.get("t").asInt());
                assertThat(fit.centre())
                        .isEqualTo(row.get("centre")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList());
                assertClose(fit.theta(), row.get("theta"));
                assertThat(fit.logLikelihood())
                        .isCloseTo(row.get("logLikelihood").asDouble(), within(1e-4));
                assertThat(fit.inversions()).isEqualTo(row.get("inversions").asLong());
                assertThat(fit.optimal()).isTrue();
            }
        }
    }

    private static void assertClose(List<Double> actual, JsonNode expected) {
        assertThat(actual).hasSize(expected.size());
        for (int i = 0; i < actual.size(); i++) {
            assertThat(actual.get(i)).isCloseTo(expected.get(i).asDouble(), within(1e-6));
        }
    }
}
