package io.rankstream.formats.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.ballots.MarkRules;
import io.rankstream.formats.internal.ballots.MarkRules.Action;
import io.rankstream.formats.internal.source.BadFile;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Writes random polls in each layout, among random other columns, and asks for them back or for a refusal. Seeded;
 * {@code -Dtables.rounds=N} runs longer.
 */
class RandomTablesTest {
    private static final int ROUNDS = Integer.getInteger("tables.rounds", 150);
    private static final List<String> ITEMS = List.of(
            "Ada", "Bo Dee", "Zoë", "東京", "O'Neil", "Run", "Row", "Swim", "Red", "Blue", "Home", "Year", "Pie", "A",
            "B", "Place", "Engine");
    private static final MarkRules KEEPING_TIES = new MarkRules(
            (poll, sideBySide) -> Action.KEEP, Action.SKIP, Integer.MAX_VALUE, Integer.MAX_VALUE, Map.of(), Set.of());

    /** Columns that say nothing of the ranking. Each gives its cell for the ballot of that number. */
    private static final Map<String, BiFunction<Integer, Random, Object>> EXTRAS = new TreeMap<>(Map.ofEntries(
            Map.entry("id", (ballot, random) -> ballot + 1),
            Map.entry("Timestamp", (ballot, random) -> "2026-03-01 10:" + (10 + random.nextInt(50)) + ":00"),
            Map.entry("Email", (ballot, random) -> "v" + ballot + "@example.org"),
            Map.entry("gender", (ballot, random) -> 1 + random.nextInt(2)),
            Map.entry("region", (ballot, random) -> 1 + random.nextInt(4)),
            Map.entry("satisfaction", (ballot, random) -> 1 + random.nextInt(5)),
            Map.entry("children", (ballot, random) -> random.nextInt(3)),
            Map.entry("Age", (ballot, random) -> 18 + random.nextInt(60)),
            Map.entry("seconds", (ballot, random) -> 30 + random.nextInt(900)),
            Map.entry("consent", (ballot, random) -> 1),
            Map.entry("member", (ballot, random) -> random.nextBoolean()),
            Map.entry("Town", (ballot, random) -> pick(random, "Ely", "Rye", "St Ives")),
            Map.entry("Diet", (ballot, random) -> pick(random, "Nuts;Milk", "Milk", "Egg;Nuts", "")),
            Map.entry("Comments", (ballot, random) -> pick(random, "", "", "too long, sorry", "fine")),
            Map.entry("Spare", (ballot, random) -> "")));

    enum Layout {
        ORDER,
        POINTS,
        GRID,
        FORM,
        LIST,
        LONG,
        WINNER_LOSER,
        BY_NAME,
        BY_SIDE,
        ONE_HOT,
        SCORES;

        boolean hasTwoSides() {
            return compareTo(WINNER_LOSER) >= 0;
        }

        List<String> header(List<String> items, Random random) {
            String rank = pick(random, "rank%d", "Choice %d", "%d. Wahl");
            String[] sides = pick(random, "left right", "model_a model_b", "Player1 Player2", "home away")
                    .split(" ");
            return switch (this) {
                case ORDER -> each(items.size(), i -> rank.formatted(i + 1));
                case POINTS -> each(items.size(), i -> (2 * i + 1) + " points");
                case GRID -> items;
                case FORM -> each(items.size(), i -> "Lunch [" + items.get(i) + "]");
                case LIST -> List.of("Ranking");
                case LONG -> List.of("voter", "item", "rank");
                case WINNER_LOSER -> List.of("loser", "winner");
                case BY_NAME, BY_SIDE -> List.of(sides[0], sides[1], "winner");
                case ONE_HOT -> List.of(sides[0], sides[1], "winner_" + sides[0], "winner_" + sides[1], "winner_tie");
                case SCORES -> List.of(sides[0], sides[1], sides[0] + "_score", sides[1] + "_score");
            };
        }

        List<List<String>> rows(
                List<String> header, List<String> items, List<String> ballot, boolean tied, int number, Random random) {
            IntFunction<String> at = i -> i < ballot.size() ? ballot.get(i) : "";
            int winner = random.nextInt(2);
            List<String> row =
                    new ArrayList<>(hasTwoSides() ? List.of(ballot.get(winner), ballot.get(1 - winner)) : List.of());
            switch (this) {
                case ORDER -> row.addAll(each(items.size(), at));
                case POINTS -> row.addAll(each(items.size(), i -> at.apply(items.size() - 1 - i)));
                case GRID, FORM ->
                    items.forEach(item -> row.add(ballot.contains(item) ? "" + (ballot.indexOf(item) + 1) : ""));
                case LIST -> row.add(String.join(" > ", ballot));
                case BY_NAME -> row.add(tied ? "draw" : ballot.get(0));
                case BY_SIDE -> row.add(tied ? "tie" : header.get(winner));
                case ONE_HOT -> row.addAll(each(3, i -> i == (tied ? 2 : winner) ? "1" : "0"));
                case SCORES -> row.addAll(each(2, i -> "" + (number % 3 + (i == winner && !tied ? 1 : 0))));
                case WINNER_LOSER -> {
                    return List.of(List.of(ballot.get(1), ballot.get(0)));
                }
                case LONG -> {
                    return each(ballot.size(), i -> List.of("v" + number, ballot.get(i), "" + (i + 1)));
                }
            }
            return List.of(row);
        }
    }

    @ParameterizedTest
    @EnumSource
    void shouldGiveBackThePollOrRefuse(Layout layout) {
        int read = 0;
        List<String> misread = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            Random random = new Random(31L * round + layout.name().hashCode());
            List<Ballot> ballots = new ArrayList<>();
            List<List<String>> table = table(layout, ballots, random);
            String file = random.nextInt(4) == 0 ? jsonLines(table) : separated(table, pick(random, ",", ";", "\t"));
            List<Ballot> found = new ArrayList<>();
            ReadOptions usual = ReadOptions.DEFAULTS;
            ReadOptions options = new ReadOptions(
                    null, null, null, usual.table(), usual.time(), KEEPING_TIES, null, null, false, Label.NONE);
            try (BallotFiles files =
                    new BallotFiles(List.of("-"), new ByteArrayInputStream(file.getBytes(UTF_8)), options)) {
                List<String> said = new ArrayList<>();
                files.read(ballot -> found.add(ballot.ballot()), said::add);
                read++;
                if (!found.equals(ballots)) {
                    misread.add(file + "\n" + said);
                }
            } catch (BadFile e) {
                assertThat(e).hasMessageStartingWith("standard input");
            }
        }
        assertThat(misread).isEmpty();
        assertThat(read).as("the tables that were read").isGreaterThan(ROUNDS * 9 / 10);
    }

    /** Adds the poll that it writes to {@code ballots}. */
    private static List<List<String>> table(Layout layout, List<Ballot> ballots, Random random) {
        List<String> items = some(ITEMS, 3 + random.nextInt(4), random);
        List<String> header = layout.header(items, random);
        List<String> extras = some(List.copyOf(EXTRAS.keySet()), random.nextInt(5), random);
        int before = random.nextInt(extras.size() + 1);
        boolean complete = random.nextBoolean();
        List<List<String>> table = new ArrayList<>(List.of(within(extras, before, header)));
        for (int number = 5 + random.nextInt(25); ballots.size() < number; ) {
            List<String> ballot = some(
                    items,
                    layout.hasTwoSides()
                            ? 2
                            : complete || ballots.isEmpty() ? items.size() : 1 + random.nextInt(items.size()),
                    random);
            boolean tied = layout.compareTo(Layout.WINNER_LOSER) > 0 && random.nextInt(5) == 0;
            List<String> cells = extras.stream()
                    .map(name -> String.valueOf(
                            Objects.requireNonNull(EXTRAS.get(name)).apply(ballots.size(), random)))
                    .toList();
            layout.rows(header, items, ballot, tied, ballots.size(), random)
                    .forEach(row -> table.add(within(cells, before, row)));
            ballots.add(tied ? Ballot.ofGroups(List.of(ballot), 1) : new Ballot(ballot, 1));
        }
        return table;
    }

    private static String separated(List<List<String>> table, String separator) {
        return table.stream()
                .map(row -> row.stream()
                        .map(cell -> cell.contains(separator) ? '"' + cell + '"' : cell)
                        .collect(Collectors.joining(separator)))
                .collect(Collectors.joining("\n"));
    }

    private static String jsonLines(List<List<String>> table) {
        List<String> header = table.get(0);
        return table.stream()
                .skip(1)
                .map(row -> "{"
                        + String.join(",", each(row.size(), i -> "\"%s\":\"%s\"".formatted(header.get(i), row.get(i))))
                        + "}")
                .collect(Collectors.joining("\n"));
    }

    private static List<String> within(List<String> outer, int at, List<String> inner) {
        List<String> all = new ArrayList<>(outer);
        all.addAll(at, inner);
        return all;
    }

    private static <T> List<T> each(int size, IntFunction<T> value) {
        return IntStream.range(0, size).mapToObj(value).toList();
    }

    private static List<String> some(List<String> names, int count, Random random) {
        List<String> shuffled = new ArrayList<>(names);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, count);
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
