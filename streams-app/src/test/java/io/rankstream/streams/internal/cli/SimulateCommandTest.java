package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.streams.internal.events.EventJson;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            igm        | 1,0.6,0.8 |                      | 3
            igm-single | 0.7       | --depth 3            | 3
            igm-tied   | 1.2,0.5   | --depth 5            | 5
            mallows    | 0.4       | --items 6 --depth 3  | 3
            gm         | 1,0.3,0.6 |                      | 4
            """)
    void shouldPrintBallotsFromWhichAFitRecoversTheModel(String model, String theta, String more, int length) {
        Run run = simulate("--ballots 4000 --model " + model + " --theta " + theta + (more == null ? "" : " " + more));
        Counts counts = new Counts();
        run.out()
                .lines()
                .forEach(line -> counts.accept(EventJson.parse(line.getBytes(StandardCharsets.UTF_8), null)
                        .ballot()));
        double[] truth =
                Arrays.stream(theta.split(",")).mapToDouble(Double::parseDouble).toArray();

        Estimate estimate = Estimator.of(Model.of(model)).withT(truth.length).fit(counts);

        assertThat(counts.ballots()).isEqualTo(4000);
        assertThat(counts.placements()).isEqualTo(4000L * length);
        assertThat(estimate.centre()).startsWith("1", "2", "3", "4");
        assertThat(estimate.theta().stream().mapToDouble(value -> value).toArray())
                .containsExactly(truth, within(0.08));
    }

    @Test
    void shouldRepeatForASeedAndDifferForAnother() {
        assertThat(simulate("--seed 5").out())
                .hasLineCount(1000)
                .isEqualTo(simulate("--seed 5").out())
                .isNotEqualTo(simulate("--seed 6").out());
    }

    @Test
    void shouldDrawFromGivenSkipsOnAnOpenOrAClosedSet() {
        assertThat(simulate("--skips 0,1 --skips 1 --skips 0,0,1 --ballots 1").out())
                .isEqualTo("{\"poll\":\"simulated\",\"items\":[\"2\",\"1\",\"5\"],\"weight\":1}\n");
        assertThat(simulate("--skips 0,1 --items Ada,Bo,Cy --ballots 1 --poll mayor")
                        .out())
                .isEqualTo("{\"poll\":\"mayor\",\"items\":[\"Bo\",\"Cy\",\"Ada\"],\"weight\":1}\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --model malows              | --model:   | mallows
            --theta 1,x                 | --theta:   | 1,x
            --theta -1                  | --theta:   | 0 or more
            --theta 1,0                 | --theta:   | stage 2
            --model mallows --theta 1,2 | --theta:   | one value
            --skips 1,1 --theta 1       | --skips:   | leave out
            --skips 0,0                 | --skips:   | above 0
            --items 0                   | --items:   | from 1
            --items a,b,a               | --items:   | different names
            --items 100001              | --items:   | 100,000
            --items 3 --depth 4         | --depth:   | 3 items
            --items 2001                | --depth:   | 2,000
            --depth 0                   | --depth:   | 1 or more
            --ballots -1                | --ballots: | 0 or more
            """)
    void shouldNameTheFlagAtFault(String flags, String flag, String cause) {
        Run run = simulate(flags);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).hasLineCount(1).contains(flag, cause);
    }

    private static Run simulate(String flags) {
        return Run.of(("simulate " + flags).split(" "));
    }
}
