package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.table.PairLayout.Wins;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The evidence for side-by-side results: two sides, and columns that account for who won in every row. */
final class PairColumns {
    private static final String WON_AND_LOST =
            "winner/loser winning/losing won/lost win/loss win/lose w/l victor/defeated"
                    + " chosen/rejected chosen/notchosen selected/notselected preferred/rejected preferred/other preferred/dispreferred"
                    + " better/worse sieger/verlierer gewinner/verlierer gagnant/perdant vainqueur/perdant ganador/perdedor";
    private static final Pattern NAMES =
            Pattern.compile("(team|player|model|item|system|option|candidate|side|tie)?(name)?");
    private static final Pattern IDS =
            Pattern.compile("(team|player|model|item|system|option|candidate|doc|image)?(id|no|number)?");
    private static final Pattern WINS =
            Pattern.compile(".*(winner|wins?|won|chosen|preferred|selected|better|votes).*");
    private static final Pattern SCORES =
            Pattern.compile("(team|player|model|final|ft)?(scores?|goals?|points|pts)(team|player|model)?|ftg");
    private static final Pattern TIES = Pattern.compile("(winner|is|num|n)?(ties?|tied|draws?|drawn)");
    private static final int MOST_COLUMNS_PAIRED = 20;

    private final Table table;
    private final List<Column> free;
    private final @Nullable Column ties;

    private PairColumns(Table table) {
        this.table = table;
        this.free = table.free();
        this.ties = free.stream()
                .filter(column -> TIES.matcher(column.key()).matches() && (column.isEmpty() || holdsCounts(column)))
                .findFirst()
                .orElse(null);
    }

    /** Null if this header is not such a table's. */
    static @Nullable PairLayout find(Table table) {
        return table.body().isEmpty()
                        || (table.isGiven(Role.WINNER)
                                && table.given(Role.WINNER).isEmpty()
                                && table.options().layout() == null)
                ? null
                : new PairColumns(table).find();
    }

    private @Nullable PairLayout find() {
        List<Column> given = table.given(Role.RANK);
        if (table.isGiven(Role.RANK) && given.size() != 2) {
            throw new BadFile("side-by-side results have two sides, but --rank-columns names " + Column.list(given));
        }
        List<Twins> sides = sides(given.isEmpty() ? free : given, Twins.SIDES, given.isEmpty());
        if (sides.isEmpty() && !given.isEmpty()) {
            sides = List.of(new Twins(given.get(0), given.get(1), "", "", ""));
        }
        List<Column> winners = table.isGiven(Role.WINNER) ? table.given(Role.WINNER) : winnerColumns();
        PairLayout layout = byVerdicts(sides, winners);
        if (layout == null && !table.isGiven(Role.WINNER)) {
            layout = byNumbers(sides);
        }
        List<Twins> decided = given.isEmpty() ? sides(free, WON_AND_LOST, true) : sides;
        if (layout == null
                && !decided.isEmpty()
                && (given.isEmpty() || winners.isEmpty())
                && table.given(Role.WINNER).isEmpty()) {
            layout = byOrder(decided.get(0));
        }
        if (layout == null && given.isEmpty() && !winners.isEmpty()) {
            layout = byVerdicts(anyTwo(winners), winners);
        }
        if (layout == null && given.isEmpty() && !table.isGiven(Role.WINNER)) {
            layout = byNumbers(anyTwo(winners).stream()
                    .filter(two ->
                            !two.first().key().isEmpty() && !two.second().key().isEmpty())
                    .map(two -> new Twins(
                            two.first(),
                            two.second(),
                            two.first().key(),
                            two.second().key(),
                            ""))
                    .toList());
        }
        if (layout == null) {
            refuseWhatIsUndecided(sides, winners);
        }
        return layout;
    }

    /** The twins that could name the sides, those with names before those with numbers. */
    private List<Twins> sides(List<Column> columns, String words, boolean check) {
        return Twins.among(columns, words).stream()
                .filter(twins -> !check || areSides(twins))
                .sorted(Comparator.<Twins, Boolean>comparing(
                                twins -> twins.first().holdsNumbers())
                        .thenComparing(twins -> !NAMES.matcher(twins.stem()).matches())
                        .thenComparing(twins -> -twins.first().shareAmong(twins.columns())))
                .toList();
    }

    /** Red and Blue are no sides if they are among the names below them, and nor are the counts under Won and Lost. */
    private boolean areSides(Twins twins) {
        Predicate<Column> ids = column -> column.holdsNumbers()
                && table.share(row -> column.of(row).isEmpty()) < 0.1
                && IDS.matcher(twins.stem()).matches()
                && (!twins.stem().isEmpty() || twins.firstWord().matches("left|winner|chosen|preferred"))
                && Stream.concat(twins.first().values().stream(), twins.second().values().stream())
                                .distinct()
                                .count()
                        > 2;
        return twins.columns().stream()
                        .allMatch(column -> (column.holdsNames() || ids.test(column))
                                && table.columns().stream()
                                        .noneMatch(other -> column.count(other.name()) > 0
                                                && (twins.columns().contains(other) || other.is(Role.WINNER))))
                && !(twins.firstWord().matches("left|a|1|0|home|x|first")
                        && WINS.matcher(twins.stem()).matches())
                && table.share(row ->
                                twins.first().of(row).equals(twins.second().of(row)))
                        < 0.5;
    }

    private List<Column> winnerColumns() {
        List<Column> named = Column.filter(free, column -> column.is(Role.WINNER));
        return Stream.concat(
                        named.stream().sorted(Comparator.comparingInt(column -> Role.WINNER.doubt(column.key()))),
                        free.stream()
                                .filter(column -> !named.contains(column)
                                        && !isMarks(column)
                                        && column.key().matches("loser|score|.*(winner|preferred|chosen).*")))
                .filter(column -> !column.isEmpty())
                .toList();
    }

    /** Where no headers pair up, the sides are two columns of names, with no third like them. */
    private List<Twins> anyTwo(List<Column> winners) {
        List<Column> names = Column.filter(
                free,
                column -> column.holdsNames()
                        && !winners.contains(column)
                        && (column.name().isEmpty() || !column.hasAUsualName())
                        && RankText.inHeader(column.name()) == null);
        List<Twins> pairs = new ArrayList<>();
        for (int i = 0; i < names.size() && names.size() <= MOST_COLUMNS_PAIRED; i++) {
            for (Column second : names.subList(i + 1, names.size())) {
                Twins twins = new Twins(names.get(i), second, "", "", "");
                if ((twins.first().sharesValuesWith(twins.columns()) || names.size() == 2)
                        && names.stream()
                                .allMatch(other ->
                                        twins.columns().contains(other) || other.shareAmong(twins.columns()) < 0.5)
                        && areSides(twins)) {
                    pairs.add(twins);
                }
            }
        }
        return pairs;
    }

    /** Of the sides that a column's words fit, those that it names most directly. */
    private @Nullable PairLayout byVerdicts(List<Twins> sides, List<Column> winners) {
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
        // "Choice 1, Choice 2, Vote" may be a ranking, with its first choice again.
        boolean picks = (surest.isByName() || column.key().contains("winner")) && surest.count(Wins.SECOND) > 0;
        // With no headers to pair them, the sides must at least meet the same items.
        boolean strangers = twins.firstWord().isEmpty()
                && !surest.isByName()
                && (column.holdsNumbers() || !twins.first().sharesValuesWith(twins.columns()));
        if ((strangers || (twins.namesRanks() && !picks)) && !table.isLaidOut() && !table.isGiven(Role.WINNER)) {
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

    private @Nullable PairLayout byNumbers(List<Twins> sides) {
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
    private PairLayout byOrder(Twins sides) {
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

    /** Two sides with a winner that cannot be made out must not pass for a first and a second choice. */
    private void refuseWhatIsUndecided(List<Twins> named, List<Column> winners) {
        boolean asked = table.options().layout() == Layout.PAIRS || table.isGiven(Role.WINNER);
        List<Twins> sides = named.stream()
                .filter(twins -> asked
                        || ((twins.first().holdsNames() || !twins.stem().isEmpty() || free.size() < 4)
                                && twins.first().sharesValuesWith(twins.columns())
                                && (RankText.inHeader(twins.first().name()) == null)))
                .toList();
        if (!winners.isEmpty() && (!sides.isEmpty() || asked)) {
            Column winner = winners.get(0);
            Doubt doubt = new Doubt("cannot tell who won from " + Report.list(new TreeSet<>(winner.values()))
                    + " under " + Report.quote(winner.title())
                    + (sides.isEmpty()
                            ? "; name the two sides with --rank-columns"
                            : "; say which word means which with --winner-words FIRST,SECOND,TIE"));
            Verdicts.codings(winner).forEach(words -> doubt.offer("--winner-words", words));
            throw asked || sides.get(0).stem().matches("|player|team|model")
                    ? doubt
                    : doubt.offer("--winner-column", "none");
        }
        // Under any other header, such a column may as well say who lost, or who served.
        for (Column column : free.size() <= MOST_COLUMNS_PAIRED && table.body().size() > 2 ? free : List.<Column>of()) {
            boolean mayPick = named.isEmpty()
                    && column.holdsNames()
                    && (column.values().size() < 6 || column.shareAmong(free) > 0.5);
            for (Twins twins : mayPick ? anyTwo(List.of(column)) : sides) {
                if (!twins.columns().contains(column)
                        && Verdicts.fitting(table, twins, column).stream()
                                .anyMatch(way -> picksEitherSide(way, column))) {
                    throw new Doubt(Report.quote(column.title()) + " picks one of " + Column.list(twins.columns())
                                    + " in each row, as a winner would")
                            .offer(
                                    "--winner-column",
                                    Column.flagValue(List.of(column)),
                                    "--rank-columns",
                                    Column.flagValue(twins.columns()));
                }
            }
        }
    }

    /** With no telling header, a single letter or a number is too little. */
    private boolean picksEitherSide(Verdicts way, Column column) {
        return (way.isByName()
                        || ((column.holdsNames() || !column.isAboutTheBallot())
                                && (!way.isLoose()
                                        || (column.share(value -> value.length() > 1) == 1
                                                && !column.sharesValuesWith(free)))))
                && way.count(null) == 0
                && way.count(Wins.FIRST) > 0
                && way.count(Wins.SECOND) > 0;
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
