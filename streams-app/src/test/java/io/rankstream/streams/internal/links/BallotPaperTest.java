package io.rankstream.streams.internal.links;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BallotPaperTest {
    private static final Voting FOUR = voting("\"items\": \"a,b,c,d\"");

    @Test
    void shouldOfferEveryOrderEquallyOftenAndEachVoterAlwaysTheSame() {
        Map<List<String>, Long> orders = IntStream.range(0, 24_000)
                .mapToObj(voter -> new BallotPaper("p", FOUR, "v" + voter).items())
                .collect(Collectors.groupingBy(order -> order, Collectors.counting()));

        // A count's standard deviation is 31.
        assertThat(orders.values())
                .hasSize(24)
                .allSatisfy(count -> assertThat(count).isBetween(875L, 1_125L));
        assertThat(new BallotPaper("p", FOUR, "v").items()).isEqualTo(new BallotPaper("p", FOUR, "v").items());
    }

    @Test
    void shouldNameWhatKeepsAPollFromHavingLinks() {
        assertThat(Voting.obstacle(FOUR.rules())).isEmpty();
        assertThat(Voting.obstacle(voting("\"items\": \"a\"").rules()).orElseThrow())
                .contains("two or more items");
        assertThat(Voting.obstacle(Rules.of(Settings.of(Map.of()), Definition.parse("{\"items\": \"a,b\"}")))
                        .orElseThrow())
                .contains("identity 'voter'");
    }

    private static Voting voting(String fields) {
        Definition definition = Definition.parse("{\"identity\": \"voter\", " + fields + "}");
        return new Voting(Rules.of(Settings.of(Map.of()), definition), new Signer("a key"), false);
    }
}
