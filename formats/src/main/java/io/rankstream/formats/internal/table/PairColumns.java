package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.table.PairLayout.Wins;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The evidence for side-by-side results: two {@link Sides}, and {@link Winners} that account for every row. */
final class PairColumns {
    private static final Pattern DUELLISTS = Pattern.compile("player|team|model|fighter|side|opponent|competitor");

    private final Table table;
    private final Sides sides;
    private final Winners winners;
    private final List<Twins> named;
    private final List<Column> deciding;

    private PairColumns(Table table) {
        this.table = table;
        this.sides = new Sides(table);
        this.winners = new Winners(table);
        this.named = sides.named();
        this.deciding = winners.columns();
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
        boolean sidesGiven = table.isGiven(Role.RANK);
        boolean winnerGiven = table.isGiven(Role.WINNER);
        PairLayout layout = winners.byVerdicts(named, deciding);
        if (layout == null && !winnerGiven) {
            layout = winners.byNumbers(named);
        }
        if (layout == null && (deciding.isEmpty() || !(sidesGiven || winnerGiven))) {
            layout = (sidesGiven ? named : sides.wonAndLost())
                    .stream().findFirst().map(winners::byOrder).orElse(null);
        }
        if (layout == null && !sidesGiven) {
            List<Twins> any = sides.anyTwo(deciding);
            // Sides that have headers were tried above, with what their headers imply.
            layout = winners.byVerdicts(
                    any.stream()
                            .filter(two -> named.stream()
                                    .noneMatch(twins -> twins.columns().containsAll(two.columns())))
                            .toList(),
                    deciding);
            if (layout == null && !winnerGiven) {
                layout = winners.byNumbers(any.stream()
                        .filter(two -> !two.first().key().isEmpty()
                                && !two.second().key().isEmpty())
                        .map(two -> new Twins(
                                two.first(),
                                two.second(),
                                two.first().key(),
                                two.second().key(),
                                ""))
                        .toList());
            }
        }
        if (layout == null) {
            questionAnUnknownWinner();
        }
        return layout;
    }

    /**
     * Two sides with a winner that cannot be made out must not pass unremarked for a first and a second choice. Numbered headers
     * such as "Team 1, Team 2" may well be those choices, so they get a warning unless a column surely holds a result.
     */
    private void questionAnUnknownWinner() {
        boolean asked = table.options().layout() == Layout.PAIRS || table.isGiven(Role.WINNER);
        List<Twins> likely =
                named.stream().filter(twins -> asked || areLikely(twins)).toList();
        boolean numbered = !asked && !likely.isEmpty() && likely.stream().allMatch(Twins::areNumbered);
        boolean mayBeRanks = numbered
                || (!asked && likely.stream().allMatch(twins -> twins.first().holdsRanks()));
        List<Column> results = Column.filter(deciding, column -> !mayBeRanks || Verdicts.areSurelyIn(column));
        if (!results.isEmpty() && (asked || !likely.isEmpty())) {
            Column winner = results.get(0);
            Doubt doubt = new Doubt("cannot tell who won from " + Report.list(new TreeSet<>(winner.values()))
                    + " under " + Report.quote(winner.title())
                    + (likely.isEmpty()
                            ? "; name the two sides with --rank-columns"
                            : "; say which word means which with --winner-words FIRST,SECOND,TIE"));
            Verdicts.codings(winner).forEach(words -> doubt.offer("--winner-words", words));
            throw asked || likely.get(0).stem().matches("|player|team|model")
                    ? doubt
                    : doubt.offer("--winner-column", "none");
        }
        List<Column> picking = columnsThatPick(likely);
        if (numbered) {
            warnOfADuel(likely.get(0), picking.isEmpty() ? deciding : picking);
        }
    }

    private boolean areLikely(Twins twins) {
        return (twins.first().holdsNames()
                        || !twins.stem().isEmpty()
                        || table.free().size() < 4)
                && twins.first().sharesValuesWith(twins.columns())
                && !twins.first().namesARank();
    }

    /**
     * The columns that name one of two numbered sides in each row. Beside other sides, such a column is refused, since under a header
     * that is no winner's it may as well say who lost, or who served.
     */
    private List<Column> columnsThatPick(List<Twins> likely) {
        List<Column> free = table.free();
        List<Column> picking = new ArrayList<>();
        if (free.size() > Sides.MOST_COLUMNS_SEARCHED || table.body().size() < 3) {
            return picking;
        }
        for (Column column : free) {
            boolean mayPick = named.isEmpty()
                    && column.holdsNames()
                    && (column.values().size() < 6 || column.shareAmong(free) > 0.5);
            for (Twins twins : mayPick ? sides.anyTwo(List.of(column)) : likely) {
                if (twins.columns().contains(column)
                        || Verdicts.fitting(table, twins, column).stream()
                                .noneMatch(way -> picksEitherSide(way, column))) {
                    continue;
                }
                if (!twins.areNumbered()) {
                    throw new Doubt(Report.quote(column.title()) + " picks one of " + Column.list(twins.columns())
                                    + " in each row, as a winner would")
                            .offer(
                                    "--winner-column",
                                    Column.flagValue(List.of(column)),
                                    "--rank-columns",
                                    Column.flagValue(twins.columns()));
                }
                picking.add(column);
            }
        }
        return picking;
    }

    /** A word for a side counts only if it is no item's name, and a word that fits any two sides only if it is over a letter long. */
    private boolean picksEitherSide(Verdicts way, Column column) {
        boolean bySide = (column.holdsNames() || !column.isAboutTheBallot())
                && (column.holdsNumbers() || !column.sharesValuesWith(table.free()))
                && (!way.isLoose() || column.share(value -> value.length() > 1) == 1);
        return (way.isByName() || bySide)
                && way.count(null) == 0
                && way.count(Wins.FIRST) > 0
                && way.count(Wins.SECOND) > 0;
    }

    private void warnOfADuel(Twins twins, List<Column> suspects) {
        String asSides = Column.list(twins.columns()) + " are not taken for the two sides of a contest; if they are, ";
        if (!suspects.isEmpty()) {
            table.warn(asSides + "and " + Report.quote(suspects.get(0).title())
                    + " says who won, name it with --winner-column");
        } else if (DUELLISTS.matcher(twins.stem()).matches()) {
            table.warn(asSides + "name the column that says who won with --winner-column");
        }
    }
}
