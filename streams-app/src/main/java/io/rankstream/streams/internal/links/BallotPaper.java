package io.rankstream.streams.internal.links;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.settings.Omitted;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * What one voter is offered: all the items to rank, or in a poll of shown subsets some pairs to compare. The order is
 * random, so that it favours no item, and follows from the voter, so that every instance and visit gives the same.
 */
public final class BallotPaper {
    /** Each pair is one vote, so this is also the most say that one voter has. */
    static final int MOST_PAIRS = 20;

    private final String poll;
    private final String voter;
    private final List<String> items;
    private final List<List<String>> pairs;

    /** The poll must have no {@link Voting#obstacle}. */
    public BallotPaper(String poll, Voting voting, String voter) {
        this.poll = poll;
        this.voter = voter;
        Settings settings = voting.rules().settings();
        Random random = new Random(
                ByteBuffer.wrap(Base64.getUrlDecoder().decode(voting.signer().sign("order", voter)))
                        .getLong());
        items = new ArrayList<>(settings.get(Setting.ITEMS));
        Collections.shuffle(items, random);
        pairs = settings.omitted() == Omitted.UNSEEN ? deal(items, random) : List.of();
    }

    /** The items to rank, in this voter's order. There are none if the voter compares pairs. */
    public List<String> items() {
        return pairs.isEmpty() ? Collections.unmodifiableList(items) : List.of();
    }

    /** The pairs to compare. There are none if the voter ranks the items. */
    public List<List<String>> pairs() {
        return pairs;
    }

    /** The event for a ballot of weight 1. Throws {@link BadEventException} for a ballot that was not offered. */
    public Event cast(Ballot ballot) {
        return new Event(
                poll, ballot, null, new Labels(null, pairs.isEmpty() ? rankingVoter(ballot) : pairVoter(ballot)));
    }

    private String rankingVoter(Ballot ballot) {
        if (ballot.hasTies()) {
            throw new BadEventException(Reason.INVALID, "this poll's ballot has no ties");
        }
        Set<String> offered = new HashSet<>(items);
        for (String item : ballot.items()) {
            if (!offered.contains(item)) {
                throw new BadEventException(
                        Reason.INVALID, BadEventException.quote(item) + " is not one of the poll's items");
            }
        }
        return voter;
    }

    /** Each pair counts under a voter of its own, so an answer replaces only the earlier answer to that pair. */
    private String pairVoter(Ballot ballot) {
        for (int i = 0; i < pairs.size(); i++) {
            if (ballot.items().size() == 2 && ballot.items().containsAll(pairs.get(i))) {
                return voter + "/" + i;
            }
        }
        throw new BadEventException(Reason.INVALID, "the items must be one of the pairs that this voter is offered");
    }

    /** The ledger keeps an answer under its pair's number, so a voter must be dealt the same pairs by every release. */
    private static List<List<String>> deal(List<String> items, Random random) {
        long wanted = Math.min(MOST_PAIRS, items.size() * (items.size() - 1L) / 2);
        Map<Set<String>, List<String>> dealt = new LinkedHashMap<>();
        while (dealt.size() < wanted) {
            String left = items.get(random.nextInt(items.size()));
            String right = items.get(random.nextInt(items.size()));
            if (!left.equals(right)) {
                dealt.putIfAbsent(Set.of(left, right), List.of(left, right));
            }
        }
        return List.copyOf(dealt.values());
    }
}
