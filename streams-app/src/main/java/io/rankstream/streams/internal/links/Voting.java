package io.rankstream.streams.internal.links;

import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Setting;
import java.util.Optional;

/**
 * A poll that has vote links, as it is now.
 *
 * @param isClosed whether it takes no more ballots
 */
public record Voting(Rules rules, Signer signer, boolean isClosed) {
    /** Why a poll with these rules cannot be voted in by link, if it cannot. */
    public static Optional<String> obstacle(Rules rules) {
        if (rules.identity() != Identity.VOTER) {
            return Optional.of(
                    "vote links need a definition with the identity 'voter', so that a retry or a change counts once");
        }
        return rules.settings().get(Setting.ITEMS).size() < 2
                ? Optional.of("vote links need a definition with two or more items to choose from")
                : Optional.empty();
    }
}
