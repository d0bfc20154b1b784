package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WarningTest {
    @Test
    void shouldAllBeExplainedOnTheSnapshotsPage() throws IOException {
        String page = Files.readString(Prerequisites.projectRoot().resolve("docs/snapshots.md"));
        String section = page.substring(page.indexOf("### From the fit"), page.indexOf("### On the topic"));

        assertThat(Pattern.compile("(?m)^\\| `([^`]+)` \\|")
                        .matcher(section)
                        .results()
                        .map(row -> row.group(1)))
                .containsExactlyElementsOf(
                        Arrays.stream(WarningCode.values()).map(WarningCode::id).toList());
    }

    @ParameterizedTest
    @EnumSource
    void shouldEachBeGivenWhereThePageSays(WarningCode code) {
        Estimator igm = Estimator.of(Model.IGM);
        Estimate estimate = switch (code) {
            case ONE_BALLOT, ONE_ITEM -> igm.fit(Polls.letters("a"));
            case UNANIMOUS -> igm.fit(Polls.letters("ab", "ab"));
            case INFINITE_THETA -> igm.withT(2).fit(Polls.letters("ab", "ac"));
            case ZERO_THETA, NO_CONSENSUS, TIE -> Estimator.of(Model.GM).fit(Polls.letters("ab", "ba"));
            case LEADER_RANKED_LOW ->
                Estimator.of(Model.MALLOWS).fit(Polls.letters("abcd", "abcd", "bcda", "cbda", "dbca"));
            case T_REDUCED -> igm.withT(3).fit(Polls.letters("ab"));
            case CENTRE_EXTENDED, UNSEEN_ITEMS ->
                igm.withCentre(List.of("a", "x")).fit(Polls.letters("ab"));
            case UNDECLARED_ITEMS -> igm.withItems(List.of("a")).fit(Polls.letters("ab"));
        };

        assertThat(Polls.codes(estimate)).contains(code.id());
    }
}
