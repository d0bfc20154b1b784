package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.estimator.internal.names.Names;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BallotTest {
    @Test
    void shouldCleanNamesAndKeepTheFirstPlaceOfARepeat() {
        assertThat(Ballot.of("\u00a0Jose\u0301 ", "", "Bo", "Jos\u00e9", "\t").items())
                .containsExactly("Jos\u00e9", "Bo");
        assertThat(Ballot.of(" ").isBlank()).isTrue();
    }

    @Test
    void shouldCountOnlyDistinctItemsTowardTheLimit() {
        List<String> twice = new ArrayList<>(Polls.names(2000));
        twice.addAll(Polls.names(2000));

        assertThat(new Ballot(twice, 1).items()).isEqualTo(Polls.names(2000));
        assertThatThrownBy(() -> new Ballot(Polls.names(2001), 1)).hasMessageContaining("2,000 items in a ballot");
    }

    @Test
    void shouldMeasureNamesInBytes() {
        assertThat(Names.item("é".repeat(1024))).hasSize(1024);
        assertThatThrownBy(() -> Names.item("é".repeat(1025))).hasMessageContaining("2,048 bytes");
        assertThatThrownBy(() -> Names.poll("€".repeat(86))).hasMessageContaining("256 bytes");
    }

    @Test
    void shouldRefuseABadWeightOrBrokenUnicode() {
        assertThatThrownBy(() -> new Ballot(List.of("a"), 0)).hasMessageContaining("positive");
        assertThatThrownBy(() -> new Ballot(List.of("a"), Limit.WEIGHT.max() + 1))
                .hasMessageContaining("weight");
        assertThatThrownBy(() -> Ballot.of("a\ud83d")).hasMessageContaining("surrogate");
    }
}
