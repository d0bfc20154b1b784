package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.source.BadFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the two columns that name the sides in a table of side-by-side results. */
final class Sides {
    /** Wider tables are not searched for sides or winners whose headers say nothing. */
    static final int MOST_COLUMNS_SEARCHED = 20;

    private static final String WON_AND_LOST =
            "winner/loser winning/losing won/lost win/loss win/lose w/l victor/defeated"
                    + " chosen/rejected chosen/notchosen selected/notselected preferred/rejected preferred/other preferred/dispreferred"
                    + " better/worse sieger/verlierer gewinner/verlierer gagnant/perdant vainqueur/perdant ganador/perdedor";
    private static final Pattern NAMES =
            Pattern.compile("(team|player|model|item|system|option|candidate|side|tie)?(name)?");
    private static final Pattern IDS =
            Pattern.compile("(team|player|model|item|system|option|candidate|doc|image)?(id|no|number)?");

    private final Table table;

    Sides(Table table) {
        this.table = table;
    }

    /** The columns that are headed as two sides are, such as "home" and "away", or that {@code --rank-columns} names. */
    List<Twins> named() {
        if (!table.isGiven(Role.RANK)) {
            return headed(Twins.SIDES);
        }
        List<Column> given = table.given(Role.RANK);
        if (given.size() != 2) {
            throw new BadFile("side-by-side results have two sides, but --rank-columns names " + Column.list(given));
        }
        List<Twins> twins = Twins.among(given, Twins.SIDES);
        return twins.isEmpty() ? List.of(new Twins(given.get(0), given.get(1), "", "", "")) : twins;
    }

    /** The columns that are headed as a winner and a loser are, with the winner first. */
    List<Twins> wonAndLost() {
        return headed(WON_AND_LOST);
    }

    /** Where no headers pair up, the sides are two columns of names, with no third like them. */
    List<Twins> anyTwo(List<Column> winners) {
        List<Column> names = Column.filter(
                table.free(),
                column -> column.holdsNames()
                        && !winners.contains(column)
                        && (column.name().isEmpty() || !column.hasAUsualName())
                        && !column.namesARank());
        List<Twins> pairs = new ArrayList<>();
        for (int i = 0; i < names.size() && names.size() <= MOST_COLUMNS_SEARCHED; i++) {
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

    /** The twins that could name the sides, those with names before those with numbers. */
    private List<Twins> headed(String words) {
        return Twins.among(table.free(), words).stream()
                .filter(this::areSides)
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
                        && Winners.WINS.matcher(twins.stem()).matches())
                && table.share(row ->
                                twins.first().of(row).equals(twins.second().of(row)))
                        < 0.5;
    }
}
