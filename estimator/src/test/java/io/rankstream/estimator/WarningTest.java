package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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
            case LOOKS_LIKE_SUBSETS ->
                Polls.fit(igm, Polls.shown(new Random(1), new double[] {0, 1, 2, 3, 4, 5}, 500, 2));
            case LOOKS_LIKE_SEARCH ->
                Polls.fit(igm, Polls.drawn(Sampler.open(StageLaw.geometrics(2, 0.05), 1), 10, 20));
            case LEADER_BEATEN -> igm.withT(1).fit(Polls.letters("ab", "ab", "ab", "bca", "bca", "cba", "cba"));
            case UNCONNECTED_GROUPS ->
                Polls.fit(Estimator.of(Model.BRADLEY_TERRY), List.of(Ballot.of("a", "b"), Ballot.of("c", "d")));
            case THIN_EVIDENCE -> Estimator.of(Model.BRADLEY_TERRY).fit(Polls.letters("ab", "bc"));
            case NO_LIKELIHOOD -> Estimator.of(Model.SPEARMAN).fit(Polls.letters("abc", "b"));
            case TOO_LARGE -> Polls.fit(igm.withBlocs(2), List.of(new Ballot(Polls.names(101), 1)));
            case SETTING_IGNORED -> Estimator.of(Model.SPEARMAN).withT(1).fit(Polls.letters("ab"));
            case COUNTS_LACKING -> Estimator.of(Model.MULTISTAGE).fit(Polls.letters("abcd", "badc"));
            case UNDECLARED_ITEMS -> igm.withItems(List.of("a")).fit(Polls.letters("ab"));
        };

        assertThat(Polls.codes(estimate)).contains(code.id());
    }
}
