package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.Unicode;
import io.rankstream.formats.internal.table.PairLayout.Wins;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways in which one column may say who won: by name, or by a word for the side. A table keeps to one. */
final class Verdicts {
    /** The value of {@code --winner-words} for a column of names. */
    static final String NAMES = "names";

    private static final Pattern TIE = Pattern.compile(
            "(?i)(?:(?:winner_)?tied?|drawn?|both|neither|equal(?:ly)?|same|no.?pref(?:erence)?|unentschieden|remis|nul|empate)"
                    + "(?:[\\W_]*+(?:both|are|equally|good|bad))*+\\)?|1/2-1/2|½-½|0\\.5-0\\.5|a ?= ?b|=");
    private static final Pattern SCORE = Pattern.compile("(\\d{1,3}) ?[-–:] ?(\\d{1,3})");
    private static final Pattern FILLER = Pattern.compile("^winner|(is)?(much|slightly)?(better|wins?|won|preferred)$");

    private static final Pattern SURE_HEADER = Pattern.compile(
            ".*winner.*|winningside|won|win|loser|victor|ftr|sieger|gewinner|gagnant|vainqueur|ganador");

    /** Numbers say nothing for sure, so each usual coding is offered: the first side, the second, and a tie. */
    private static final List<String> CODINGS =
            List.of("1,2,0", "0,1,2", "1,2,3", "1,0,0.5", "0,1,0.5", "1,-1,0", "-1,1,0");

    private static final String OF_ANY_SIDES = "left|a|1|first|a>b,right|b|2|second|b>a,d|t|x";
    private static final String OF_THE_FIRST = "w|win|won,l|loss|lost,d|t";

    private final Table table;
    private final Twins sides;
    private final Column column;
    private final Map<String, Wins> words = new HashMap<>();

    /** With no {@code words} for the first side, the second and a tie, the column has the winner's name. */
    private Verdicts(Table table, Twins sides, Column column, String... words) {
        this.table = table;
        this.sides = sides;
        this.column = column;
        for (int i = words.length - 1; i >= 0; i--) {
            for (String word : words[i].split("\\|", -1)) {
                this.words.put(key(word), i == 0 ? Wins.FIRST : i == 1 ? Wins.SECOND : Wins.TIE);
            }
        }
    }

    /** The ways that account for the first rows, the surest first. */
    static List<Verdicts> fitting(Table table, Twins sides, Column column) {
        String given = table.options().winnerWords();
        String[] own = {own(sides.first(), sides.firstWord()), own(sides.second(), sides.secondWord()), "d|t|x"};
        Stream<String[]> ways = given != null
                ? Stream.<String[]>of(given.equals(NAMES) ? new String[0] : given.split(",", -1))
                : Stream.of(
                        new String[0],
                        own,
                        (sides.secondWord().equals("opponent") ? OF_THE_FIRST : OF_ANY_SIDES).split(",", -1));
        return ways.map(words -> new Verdicts(table, sides, column, words))
                .filter(Verdicts::fits)
                .sorted(Comparator.comparingInt(way -> way.count(null)))
                .toList();
    }

    /** The values of {@code --winner-words} that would account for all that a column holds. */
    static List<String> codings(Column column) {
        List<String> values = column.values().stream()
                .filter(TIE.asMatchPredicate().negate())
                .map(Verdicts::key)
                .distinct()
                .sorted()
                .toList();
        return values.size() == 2
                ? List.of(values.get(1) + "," + values.get(0), values.get(0) + "," + values.get(1))
                : CODINGS.stream()
                        .filter(coding -> Set.of(coding.split(",", -1)).equals(Set.copyOf(values)))
                        .toList();
    }

    /** Whether a column can hold nothing but the results of contests, by its header or by a usual coding under a vaguer header. */
    static boolean areSurelyIn(Column column) {
        return SURE_HEADER.matcher(column.key()).matches()
                || (column.key().matches("result|outcome|label|verdict|judge?ment")
                        && column.share(value -> key(value).matches("-?1|[02wl]|0\\.5|win|loss") || isTie(value)) == 1);
    }

    static boolean isTie(String cell) {
        return TIE.matcher(cell).matches();
    }

    /** Whether it accounts for the rows. A stray word is refused on its own line, but a stray number shows another coding. */
    private boolean fits() {
        long strays = table.body().stream()
                .filter(row -> of(row) == null && !table.words().isSkip(column.of(row)))
                .count();
        // A 1 in every row may as well say that the second side won.
        if (count(null) == table.body().size() || (isLoose() && column.holdsNumbers() && count(Wins.SECOND) == 0)) {
            return false;
        }
        return strays == 0
                || (count(Wins.FIRST) + count(Wins.SECOND) > 2 * strays && (isByName() || !column.holdsNumbers()));
    }

    /** For each of the first rows. */
    List<@Nullable Wins> outcomes() {
        return table.body().stream().<@Nullable Wins>map(this::of).toList();
    }

    /** The first rows with this outcome, where null stands for none. */
    int count(@Nullable Wins outcome) {
        return (int) table.body().stream()
                .filter(row -> Objects.equals(of(row), outcome))
                .count();
    }

    boolean isByName() {
        return words.isEmpty();
    }

    /** Whether its words are those of any two sides, rather than of these. */
    boolean isLoose() {
        return words.containsKey("a>b");
    }

    /** Null if the cell is none of this way's. */
    private @Nullable Wins of(Row row) {
        String cell = column.of(row);
        Wins wins = isByName() ? named(cell, row) : words.get(key(cell));
        Matcher score = wins == null && isLoose() ? SCORE.matcher(cell) : null;
        if (score != null && score.matches()) {
            return Wins.byScores(Integer.parseInt(score.group(1)), Integer.parseInt(score.group(2)));
        }
        return wins == null && isTie(cell) ? Wins.TIE : wins;
    }

    PairLayout layout() {
        boolean loser = column.key().equals("loser");
        String how = (loser ? "the loser" : "the winner") + " by " + (isByName() ? "name" : "side") + " under "
                + Report.quote(column.title());
        return new PairLayout(sides.first(), sides.second(), List.of(column), how, row -> {
            Wins wins = of(row);
            if (wins == null) {
                throw new BadRow(Report.quote(column.of(row)) + " under " + Report.quote(column.title())
                        + " is neither side, nor a word such as tie or draw");
            }
            return loser ? wins.swapped() : wins;
        });
    }

    private @Nullable Wins named(String cell, Row row) {
        String name = Unicode.composed(cell);
        String first = Unicode.composed(sides.first().of(row));
        String second = Unicode.composed(sides.second().of(row));
        if (name.equalsIgnoreCase(first) && (name.equals(first) || !name.equals(second))) {
            return Wins.FIRST;
        }
        return name.equalsIgnoreCase(second) ? Wins.SECOND : null;
    }

    /** A side's header, its word, and that word's first letter. */
    private static String own(Column side, String word) {
        String letter = word.matches("left|right|home|away|visitor|white|black") ? "|" + word.charAt(0) : "";
        return side.title() + (word.isEmpty() ? "" : "|" + word) + letter;
    }

    private static String key(String word) {
        double number = Numbers.real(word);
        if (!Double.isNaN(number)) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        String bare = Unicode.plain(word).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}>=<]|(?<=>)>", "");
        String key = FILLER.matcher(bare).replaceAll("");
        return key.isEmpty() ? bare : key;
    }
}
