package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.table.PairLayout.Wins;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that say which of two sides won. Each method gives null if no columns say so in its way. */
final class Winners {
    /** A header over a count of one side's wins. */
    static final Pattern WINS = Pattern.compile(".*(winner|wins?|won|chosen|preferred|selected|better|votes).*");

    private static final Pattern SCORES =
            Pattern.compile("(team|player|model|final|ft)?(scores?|goals?|points|pts)(team|player|model)?|ftg");
    private static final Pattern TIES = Pattern.compile("(winner|is|num|n)?(ties?|tied|draws?|drawn)");
    private final Table table;
    private final List<Column> free;
    private final @Nullable Column ties;

    Winners(Table table) {
        this.table = table;
        this.free = table.free();
        this.ties = free.stream()
                .filter(column -> TIES.matcher(column.key()).matches() && (column.isEmpty() || holdsCounts(column)))
                .findFirst()
                .orElse(null);
    }

    /** The columns that may hold the winner's name or side, the likeliest first. */
    List<Column> columns() {
        if (table.isGiven(Role.WINNER)) {
            return table.given(Role.WINNER);
        }
        List<Column> named = Column.filter(free, column -> column.is(Role.WINNER));
        return Stream.concat(
                        named.stream().sorted(Comparator.comparingInt(column -> Role.WINNER.precedence(column.key()))),
                        free.stream()
                                .filter(column -> !named.contains(column)
                                        && !isMarks(column)
                                        && column.key().matches("loser|score|.*(winner|preferred|chosen).*")))
                .filter(column -> !column.isEmpty())
                .toList();
    }

    /** By a column that names the winner. Where its words fit several pairs of sides, it is about the pair that it names most directly. */
    @Nullable
    PairLayout byVerdicts(List<Twins> sides, List<Column> winners) {
        Map<List<?>, PairLayout> readings = new LinkedHashMap<>();
        for (Column column : winners) {
            if (!readings.isEmpty() && !column.is(Role.WINNER) && winners.get(0).is(Role.WINNER)) {
                break;
            }
            sides.stream()
                    .filter(twins -> !twins.columns().contains(column))
                    .flatMap(twins -> fitting(twins, column))
                    .min(Comparator.comparing(Verdicts::isLoose))
                    .ifPresent(way -> readings.putIfAbsent(way.outcomes(), way.layout()));
        }
        if (readings.size() > 1) {
            Doubt doubt = new Doubt("more than one column says who won");
            readings.values().forEach(layout -> doubt.offer("--winner-column", Column.flagValue(layout.deciding())));
            throw doubt;
        }
        return readings.values().stream().findFirst().orElse(null);
    }

    /** The surest way that fits. Where teams are called A and B, a name and a side may both fit, and disagree. */
    private Stream<Verdicts> fitting(Twins twins, Column column) {
        List<Verdicts> ways = Verdicts.fitting(table, twins, column);
        if (ways.isEmpty()) {
            return Stream.empty();
        }
        Verdicts surest = ways.get(0);
        // With no headers to pair them, the sides must at least meet the same items.
        boolean strangers = twins.firstWord().isEmpty()
                && !surest.isByName()
                && (column.holdsNumbers() || !twins.first().sharesValuesWith(twins.columns()));
        if ((strangers || mayBeRanks(twins, column, surest)) && !table.isLaidOut() && !table.isGiven(Role.WINNER)) {
            return Stream.empty();
        }
        if (surest.isByName()
                && ways.stream()
                        .anyMatch(way -> !way.isLoose()
                                && way.count(null) == surest.count(null)
                                && !way.outcomes().equals(surest.outcomes()))) {
            throw new Doubt(Report.quote(column.title()) + " could hold the winner's name or its side")
                    .offer("--winner-words", Verdicts.NAMES)
                    .offer("--winner-words", twins.firstWord() + "," + twins.secondWord());
        }
        return Stream.of(surest);
    }

    /** "Choice 1, Choice 2, Vote" may be a ranking with its first choice again, and "Song 1, Song 2, Answer" a ranking with a coded answer. */
    private static boolean mayBeRanks(Twins twins, Column column, Verdicts way) {
        if (twins.namesRanks()) {
            return !(way.isByName() || column.key().contains("winner")) || way.count(Wins.SECOND) == 0;
        }
        boolean echoes = way.isByName() && way.count(Wins.SECOND) + way.count(Wins.TIE) == 0;
        boolean coded = column.holdsNumbers() && column.key().matches("answer|score|decision|vote");
        return twins.areNumbered() && (echoes || coded) && !Verdicts.areSurelyIn(column);
    }

    /** By marks, counts or scores, for the first of the sides that has any. */
    @Nullable
    PairLayout byNumbers(List<Twins> sides) {
        return sides.stream()
                .map(this::byNumbers)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Marks or counts in a column for each side, or in one for one side; or each side's score. */
    private @Nullable PairLayout byNumbers(Twins sides) {
        if (sides.namesRanks()) {
            return null;
        }
        List<Twins> twins = Twins.among(
                Column.filter(free, column -> !sides.columns().contains(column)),
                sides.firstWord() + "/" + sides.secondWord()
                        + (sides.firstWord().equals("home")
                                ? " h/a"
                                : sides.firstWord().matches("left|a|1") ? " a/b 1/2 left/right" : ""));
        for (Twins won : twins) {
            if (WINS.matcher(won.stem()).matches()
                    && won.columns().stream().allMatch(column -> column.isEmpty() || holdsCounts(column))) {
                // With no column for ties, a row with no mark or two is one.
                boolean marked = isMarks(won.first()) && isMarks(won.second()) && (ties == null || isMarks(ties));
                return layout(sides, won.columns(), "wins under ", row -> {
                    Wins wins = new Wins(
                            count(won.first(), row), count(won.second(), row), ties == null ? 0 : count(ties, row));
                    if (marked && ties != null && wins.first() + wins.second() + wins.ties() != 1) {
                        throw new BadRow("just one outcome must be marked, under "
                                + Column.list(Column.with(won.columns(), ties)));
                    }
                    return marked && wins.first() == wins.second() ? Wins.TIE : wins;
                });
            }
        }
        for (Column column : free) {
            for (int side = 0; side < 2; side++) {
                String word = side == 0 ? sides.firstWord() : sides.secondWord();
                boolean flipped = side == 1;
                if (column.key()
                                .matches("(is)?(" + sides.stem() + ")?" + word + "(" + sides.stem()
                                        + ")?(is)?(wins?|won|winner|better|chosen|preferred)")
                        && isMarks(column)
                        && twins.stream()
                                .noneMatch(pair -> SCORES.matcher(pair.stem()).matches())) {
                    return layout(sides, List.of(column), "the winner from ", row -> {
                        if (column.of(row).isEmpty()) {
                            throw new BadRow("nothing under " + Report.quote(column.title()) + " says who won");
                        }
                        return isTied(row) ? Wins.TIE : (count(column, row) > 0) == flipped ? Wins.SECOND : Wins.FIRST;
                    });
                }
            }
        }
        return twins.stream()
                .filter(scores -> SCORES.matcher(scores.stem()).matches()
                        && scores.first().holdsNumbers())
                .findFirst()
                .map(scores -> layout(
                        sides,
                        scores.columns(),
                        "won by the higher of ",
                        row -> Wins.byScores(
                                Numbers.score(scores.first().of(row)),
                                Numbers.score(scores.second().of(row)))))
                .orElse(null);
    }

    /** The winner is in the first column, unless a column of ties or of results says that there was none. */
    PairLayout byOrder(Twins sides) {
        if (sides.stem().equals("tie") && ties == null && !table.isLaidOut()) {
            throw new Doubt("a row under " + Column.list(sides.columns())
                    + " may be a tie, and no column says which; add one headed 'tie'");
        }
        List<Column> results = Column.filter(
                free,
                column -> column.key().matches("result|outcome")
                        && !sides.columns().contains(column));
        return layout(
                sides,
                results,
                "won by the first" + (results.isEmpty() && ties == null ? "" : ", with ties from "),
                row -> {
                    if (Verdicts.isTie(sides.first().of(row))) {
                        throw new BadRow(
                                "a tie does not name its sides; give the sides columns of their own, beside the winner's");
                    }
                    return isTied(row) || results.stream().anyMatch(column -> Verdicts.isTie(column.of(row)))
                            ? Wins.TIE
                            : Wins.FIRST;
                });
    }

    private PairLayout layout(Twins sides, List<Column> deciding, String how, Function<Row, Wins> wins) {
        List<Column> all = ties == null ? deciding : Column.with(deciding, ties);
        return new PairLayout(sides.first(), sides.second(), all, how + Column.list(all), wins);
    }

    private boolean isTied(Row row) {
        return ties != null && count(ties, row) > 0;
    }

    private static boolean isMarks(Column column) {
        return column.values().stream().allMatch(value -> mark(value) == 0 || mark(value) == 1);
    }

    private static boolean holdsCounts(Column column) {
        return column.share(value -> mark(value) != Numbers.NONE) > 0.5;
    }

    private static long count(Column column, Row row) {
        long count = mark(column.of(row));
        if (count == Numbers.NONE) {
            throw new BadRow(Report.quote(column.of(row)) + " under " + Report.quote(column.title())
                    + " is not a whole number, true or false");
        }
        return count;
    }

    private static long mark(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "x", "wahr", "vrai" -> 1;
            case "false", "f", "no", "n", "", "falsch", "faux" -> 0;
            default -> Numbers.whole(cell);
        };
    }
}
