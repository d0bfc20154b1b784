package io.rankstream.estimator;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.testing.PrefLibFile;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ballots for the tests of the counts and the fit. */
final class Polls {
    private Polls() {}

    static List<Model> mallowsModels() {
        return List.of(Model.IGM, Model.IGM_SINGLE, Model.IGM_TIED, Model.MALLOWS, Model.GM);
    }

    static boolean isClosed(Model model) {
        return model == Model.MALLOWS || model == Model.GM;
    }

    static List<Ballot> reference(String file) {
        return PrefLibFile.read(Prerequisites.referenceData(file), Ballot::new);
    }

    static Counts counts(List<Ballot> ballots) {
        return counts(Counts.Kind.STAGES, ballots);
    }

    /** A reference file with its ties: PrefLib's, or a table with the columns left, right and winner. */
    static List<Ballot> withTies(String file) {
        Path path = Prerequisites.referenceData(file);
        if (!file.endsWith(".csv")) {
            return PrefLibFile.readWithTies(path, Ballot::ofGroups);
        }
        List<List<String>> rows;
        try (Stream<String> lines = Files.lines(path)) {
            rows = lines.map(line -> List.of(line.split(",", -1))).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<String> header = rows.get(0);
        return rows.stream()
                .skip(1)
                .map(row -> {
                    String left = row.get(header.indexOf("left"));
                    String right = row.get(header.indexOf("right"));
                    return switch (row.get(header.indexOf("winner"))) {
                        case "left" -> Ballot.of(left, right);
                        case "right" -> Ballot.of(right, left);
                        default -> Ballot.ofGroups(List.of(List.of(left, right)), 1);
                    };
                })
                .toList();
    }

    static Counts counts(Counts.Kind kind, List<Ballot> ballots) {
        Counts counts = new Counts(kind);
        ballots.forEach(counts::accept);
        return counts;
    }

    static Estimate fit(Estimator estimator, List<Ballot> ballots) {
        return estimator.fit(counts(estimator.needs(), ballots));
    }

    /** Groups of tied items with a letter for each, such as "A BC D". */
    static Ballot tied(String groups, long weight) {
        return Ballot.ofGroups(
                Stream.of(groups.split(" "))
                        .map(group -> List.of(group.split("")))
                        .toList(),
                weight);
    }

    /** The same ballots, in which each item is tied with the one before it by chance. */
    static List<Ballot> tying(Random random, List<Ballot> ballots, double chance) {
        return ballots.stream()
                .map(ballot -> {
                    List<List<String>> groups = new ArrayList<>();
                    for (String item : ballot.items()) {
                        if (groups.isEmpty() || random.nextDouble() >= chance) {
                            groups.add(new ArrayList<>());
                        }
                        groups.get(groups.size() - 1).add(item);
                    }
                    return Ballot.ofGroups(groups, ballot.weight());
                })
                .toList();
    }

    /** Rankings of random subsets by Plackett and Luce's model. Item i has the score scores[i], and some are shown more often. */
    static List<Ballot> shown(Random random, double[] scores, int ballots, int size) {
        double[] exposure = random.doubles(scores.length, 0.3, 1).toArray();
        List<Ballot> poll = new ArrayList<>();
        while (poll.size() < ballots) {
            Map<Integer, Double> waits = new HashMap<>();
            while (waits.size() < size) {
                int item = random.nextInt(scores.length);
                if (random.nextDouble() < exposure[item]) {
                    waits.putIfAbsent(item, random.nextExponential() * Math.exp(-scores[item]));
                }
            }
            poll.add(new Ballot(
                    waits.keySet().stream()
                            .sorted(Comparator.comparing(waits::get))
                            .map(item -> "i" + item)
                            .toList(),
                    1));
        }
        return poll;
    }

    static <T> List<List<T>> orders(List<T> items) {
        if (items.size() <= 1) {
            return List.of(items);
        }
        return items.stream()
                .flatMap(first -> orders(items.stream()
                                .filter(item -> !item.equals(first))
                                .toList())
                        .stream()
                        .map(rest ->
                                Stream.concat(Stream.of(first), rest.stream()).toList()))
                .toList();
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
