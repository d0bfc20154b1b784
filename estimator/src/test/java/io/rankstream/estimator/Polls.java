package io.rankstream.estimator;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.testing.PrefLibFile;
import io.rankstream.testing.Prerequisites;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Ballots for the tests of the counts and the fit. */
final class Polls {
    private Polls() {}

    static List<Ballot> reference(String file) {
        return PrefLibFile.read(Prerequisites.referenceData(file), Ballot::new);
    }

    static Counts counts(List<Ballot> ballots) {
        Counts counts = new Counts();
        ballots.forEach(counts::accept);
        return counts;
    }

    /** Each argument is a ballot with a letter for each item. */
    static Counts letters(String... ballots) {
        return counts(
                List.of(ballots).stream().map(text -> Ballot.of(text.split(""))).toList());
    }

    static List<String> codes(Estimate estimate) {
        return estimate.warnings().stream().map(Warning::code).toList();
    }

    static List<Ballot> drawn(Sampler sampler, int ballots, int depth) {
        return IntStream.range(0, ballots)
                .mapToObj(ballot -> sampler.nextBallot(depth, place -> "i" + place))
                .toList();
    }

    static List<String> names(int items) {
        return IntStream.range(0, items).mapToObj(item -> "i" + item).toList();
    }

    /** A few camps of voters, each with its own order, which its ballots follow loosely. */
    static List<Ballot> random(Random random, int items, int ballots, int longest, long heaviest) {
        List<List<String>> camps = new ArrayList<>();
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            List<String> order = new ArrayList<>(names(items));
            Collections.shuffle(order, random);
            camps.add(order);
        }
        double noise = items * random.nextDouble() * random.nextDouble();
        boolean sameLength = random.nextBoolean();
        List<Ballot> poll = new ArrayList<>();
        while (poll.size() < ballots) {
            List<String> left = new ArrayList<>(camps.get(random.nextInt(camps.size())));
            List<String> listed = new ArrayList<>();
            for (int length = sameLength ? longest : 1 + random.nextInt(longest); length > 0; length--) {
                listed.add(left.remove((int) (noise * random.nextExponential()) % left.size()));
            }
            poll.add(new Ballot(listed, 1 + random.nextLong(heaviest)));
        }
        return poll;
    }
}
