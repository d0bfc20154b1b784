package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tables that sum ballots up. They look like ballots to a layout, but the ballots cannot be had back from them. */
final class Summaries {
    private static final Pattern TALLY = Pattern.compile("(\\d[\\d.,]*+)(\\s*+%)?(\\s*+\\(?[\\d.,]++\\s*+%?\\)?)?");
    private static final Pattern ITEMS = Pattern.compile(
            "(item|candidate|alternative|option|answer|answerchoice|choice|product|proposal|nominee)s?(name)?|title|party");
    private static final Pattern PEOPLE = Pattern.compile("student|pupil|member|person|who|coach|employee|nom|nombre");
    private static final String ADVICE = ", which holds no ballots; export the responses, with a row for each";

    private static final String WINS =
            "as in a table of wins, which holds no ballots; save a row for each pair under the header winner,loser,count";

    private Summaries() {}

    /** Refuses a table that is surely a summary, and warns of a table that may be one. */
    static void check(Table table) {
        List<Column> all = table.columns();
        boolean hollow = all.size() > 2
                && all.size() == table.body().size()
                && all.stream()
                        .allMatch(column -> column.holdsNumbers()
                                && table.words().isSkip(column.of(table.body().get(column.index()))));
        if (hollow) {
            checkForWins(table, all, "its diagonal is empty, ");
        }
        List<Column> tallies = Column.filter(
                table.free(), column -> column.isEmpty() || column.share(TALLY.asMatchPredicate()) >= 0.5);
        for (Column side :
                table.columns().subList(0, Math.min(2, table.columns().size()))) {
            if (!side.isDistinct() || table.body().size() < 2 || tallies.size() < 2) {
                continue;
            }
            List<Column> square = namedByRows(table, side, tallies);
            if (!square.isEmpty()) {
                checkForWins(table, square, "each row is named for a column, ");
            }
            List<Column> places =
                    Column.filter(tallies, column -> column != side && !column.isEmpty() && column.namesARank());
            if (places.size() > 1 && side.holdsNames()) {
                checkForPlaces(table, side, places);
            }
            boolean placesDown =
                    side.share(value -> Numbers.whole(value) == Numbers.NONE && RankText.inHeader(value) != null) == 1;
            List<Column> others = Column.filter(table.columns(), column -> column != side);
            if (placesDown
                    && tallies.containsAll(others)
                    && (side.is(Role.RANK) || addUpAlike(numbers(table, others)))) {
                throw new Doubt(
                        "the table counts how often each item took each " + Report.quote(side.title()) + ADVICE);
            }
        }
    }

    /** The column that each row is named for. Empty if some row has none, or if those columns are part of a wider ranking. */
    private static List<Column> namedByRows(Table table, Column side, List<Column> tallies) {
        Map<String, Column> byName = new HashMap<>();
        tallies.forEach(column -> byName.put(column.key(), column));
        List<Column> square = table.body().stream()
                .map(row -> byName.get(Column.key(side.of(row))))
                .toList();
        if (square.contains(null) || square.contains(side) || square.size() + 3 < tallies.size()) {
            return List.of();
        }
        RankMatrix ranks = new RankMatrix(table.body());
        boolean partOfARanking = ranks.faultyRows(tallies) < ranks.faultyRows(square)
                || ranks.widestRankings(tallies).stream()
                        .anyMatch(ranking -> ranking.size() > square.size() && ranking.containsAll(square));
        return partOfARanking ? List.of() : square;
    }

    /** Voters may be candidates too, but then their rows count up from 1, and A's rank for B says nothing of B's for A. */
    private static void checkForWins(Table table, List<Column> square, String sign) {
        double[][] wins = numbers(table, square);
        Set<Double> meetings = new HashSet<>();
        int unranked = 0;
        boolean diagonal = false;
        for (int i = 0; i < wins.length; i++) {
            Row row = table.body().get(i);
            Column own = square.get(i);
            boolean zero = square.stream()
                    .anyMatch(column -> column != own && column.of(row).equals("0"));
            diagonal |= wins[i][i] >= 1;
            unranked += zero
                            || !RankMatrix.countsUp(
                                    Arrays.stream(wins[i])
                                            .mapToInt(value -> value % 1 == 0 ? (int) value : Integer.MAX_VALUE),
                                    0)
                    ? 1
                    : 0;
            for (int j = 0; j < i; j++) {
                meetings.add(wins[i][j] + wins[j][i]);
            }
        }
        boolean balanced = !diagonal && wins.length > 2 && meetings.size() == 1;
        if (2 * unranked > wins.length || (balanced && unranked > 0)) {
            throw new Doubt(sign + WINS);
        }
        if (balanced || (!diagonal && 10 * unranked > wins.length)) {
            table.warn("each row counts as a ballot, but " + sign + WINS);
        }
    }

    /** Under the same headers there may be voters, and the numbers of the items that they chose. */
    private static void checkForPlaces(Table table, Column side, List<Column> places) {
        String counts = "how often each " + Report.quote(side.title()) + " took each place";
        if (ITEMS.matcher(side.key()).matches()) {
            throw new Doubt("the table counts " + counts + ADVICE);
        }
        double[][] rows = numbers(table, places);
        double[] sums = IntStream.range(0, places.size())
                .mapToDouble(i -> Stream.of(rows).mapToDouble(row -> row[i]).sum())
                .toArray();
        boolean shares =
                places.stream().anyMatch(column -> column.share(value -> value.matches(".*(%|[.,]\\d*[1-9]).*")) > 0.5);
        boolean tallied = mayBeTallies(side, places, rows, sums);
        if (shares || (tallied && sums.length > 2 && sums[0] == sums[sums.length - 1] && isFalling(sums))) {
            throw new Doubt(
                    "the table counts " + counts + ADVICE + ". If the rows are voters, head that column 'voter'");
        }
        if (tallied) {
            table.warn("each row counts as a ballot, but the table may count " + counts + ADVICE);
        }
    }

    /** Ballots draw on the same few items and list none twice, whereas tallies are any numbers. */
    private static boolean mayBeTallies(Column side, List<Column> places, double[][] rows, double[] sums) {
        long cells = (long) rows.length * places.size();
        long values = places.stream()
                .flatMap(column -> column.values().stream())
                .distinct()
                .count();
        boolean recurring = 2 * values < cells
                && Stream.of(rows)
                        .allMatch(row -> Arrays.stream(row)
                                        .filter(value -> value > 0)
                                        .distinct()
                                        .count()
                                == Arrays.stream(row).filter(value -> value > 0).count());
        boolean sameItems = Stream.of(rows)
                        .map(row -> Arrays.stream(row).boxed().collect(Collectors.toSet()))
                        .distinct()
                        .count()
                == 1;
        if (side.is(Role.BALLOT) || rows.length < places.size() || recurring || sameItems) {
            return false;
        }
        boolean people = (side.isAboutTheBallot() && !side.key().isEmpty())
                || PEOPLE.matcher(side.key()).matches()
                || side.share(value -> value.matches(".*[\\d@].*")) > 0.5;
        return people
                ? isFalling(sums) && sums[0] == sums[sums.length - 1]
                : isFalling(sums) || (4 * values > 3 * cells && rows.length > 2);
    }

    /** Each ballot fills a place once, and the later places no more often. */
    private static boolean isFalling(double[] sums) {
        return IntStream.range(1, sums.length).allMatch(i -> sums[i] <= sums[i - 1]);
    }

    /** Whether the rows have one sum, though not because they hold the same ranks. */
    private static boolean addUpAlike(double[][] rows) {
        return Stream.of(rows).map(row -> Arrays.stream(row).sum()).distinct().count() == 1
                && !Stream.of(rows)
                        .allMatch(row -> RankMatrix.countsUp(Arrays.stream(row).mapToInt(value -> (int) value), 0));
    }

    /** By row, with 0 for a cell that holds no number. */
    private static double[][] numbers(Table table, List<Column> columns) {
        return table.body().stream()
                .map(row -> columns.stream()
                        .map(column -> TALLY.matcher(column.of(row)))
                        .mapToDouble(tally -> tally.matches() ? Numbers.real(tally.group(1)) : 0)
                        .toArray())
                .toArray(double[][]::new);
    }
}
