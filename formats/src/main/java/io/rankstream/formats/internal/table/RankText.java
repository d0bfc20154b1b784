package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.source.Unicode;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ranks in words, as cells and headers have them: 2, 2nd, Second choice, Rank 2, 2 (worst). */
final class RankText {
    static final int NONE = -1;

    private static final int HIGHEST = 1_000_000_000;
    private static final int LONGEST_CELL = 60;
    /** From the first up, without accents: English, French, Spanish, Portuguese, Italian, German, Dutch, Swedish, Polish and Chinese. */
    private static final List<Pattern> ORDINALS = Stream.of(
                    "first|premiere?|primer[ao]?|primeir[ao]|prim[ao]|erst(?:e[rs]?)?|eerste|forst[ae]|pierwsz[ya]|一",
                    "second[aeo]?|deuxieme|segund[ao]|zweit(?:e[rs]?)?|tweede|andra|drug[ia]|二",
                    "third|troisieme|tercer[ao]?|terceir[ao]|terz[ao]|dritt(?:e[rs]?)?|derde|tredje|trzecia?|三",
                    "fourth|quatrieme|[cq]uart[ao]|viert(?:e[rs]?)?|vierde|fjarde|czwart[ya]|四",
                    "fifth|cinquieme|quint[ao]|funft(?:e[rs]?)?|vijfde|femte|piat[ya]|五",
                    "sixth|sixieme|se[xs]t[ao]|sechst(?:e[rs]?)?|zesde|sjatte",
                    "seventh",
                    "eighth",
                    "ninth",
                    "tenth",
                    "eleventh",
                    "twelfth",
                    "thirteenth",
                    "fourteenth",
                    "fifteenth",
                    "sixteenth",
                    "seventeenth",
                    "eighteenth",
                    "nineteenth",
                    "twentieth")
            .map(Pattern::compile)
            .toList();

    static final String ORDINAL_ENDING = "st(?!e)|nde?|rd|th|i?eme|i?er[ae]?|re|ste|[dt]e|[rdt][ao]|[-:]?[eoaия°.]";

    private static final String NOUN = "(?:choice|rank(?:ing|ed)?|pref(?:erence)?|position|pos|place|pick|priority"
            + "|favou?rite|vote|result|wahl|wunsch|platz|rang|prioritat|choix|voeu|vœu|opcion|eleccion|preferencia|lugar|puesto"
            + "|opcao|escolha|keuze|voorkeur|scelta|preferenza|val|valg|valinta|wybor|выбор|место|希望|志愿|순위|지망)";
    private static final String ORDINAL = "\\d{1,4}(?:" + ORDINAL_ENDING + ")?|"
            + ORDINALS.stream().map(Pattern::pattern).collect(Collectors.joining("|"));
    private static final String GAP = "[\\s_.:#-]*+";
    private static final Pattern CELL = Pattern.compile("(?:" + NOUN + "|no|#|=)?" + GAP + "(" + ORDINAL + ")(?:" + GAP
            + NOUN + ")?\\s*+(?:\\(\\D*\\)|[-–=:]\\s*+\\p{L}\\D*|=)?");
    private static final Pattern BARE_HEADER = Pattern.compile("(?:r|top|#|no)?" + GAP + "(" + ORDINAL + ")");
    private static final List<Pattern> HEADERS = List.of(
            Pattern.compile(
                    "(?<!\\p{L})" + NOUN + GAP + "(?:n[°o]" + GAP + ")?(\\d{1,4})(?:st|nd|rd|th)?(?![\\p{L}\\d])"),
            Pattern.compile("(?<![\\p{L}\\d])(" + ORDINAL + ")" + GAP + NOUN + "(?!\\p{L})"));
    private static final Pattern TOP =
            Pattern.compile("(?<!\\p{L})top[ _](?=(?:choice|pick|preference)(?![\\p{L}\\d ]*\\d|\\p{L}))");
    private static final Set<String> UNRANKED = Set.of(
            "unranked", "not ranked", "no rank", "no preference", "no opinion", "no vote", "none", "abstain", "na");

    private RankText() {}

    /**
     * A header that names a rank.
     *
     * @param rest the header's other words, which the columns of one question share
     * @param numberOnly whether its number could as well be an item's
     */
    record Header(int rank, String rest, boolean numberOnly) {}

    /** The rank in a cell, or {@link #NONE}. */
    static int inCell(String cell) {
        long number = Numbers.whole(cell);
        if (number != Numbers.NONE || cell.length() > LONGEST_CELL || cell.startsWith("-") || cell.startsWith(".")) {
            return number > HIGHEST ? NONE : (int) number;
        }
        Matcher worded = CELL.matcher(fold(cell));
        return worded.matches() && !isForeignWord(cell) ? value(worded.group(1)) : NONE;
    }

    static boolean meansUnranked(String cell) {
        return UNRANKED.contains(cell.toLowerCase(Locale.ROOT));
    }

    static @Nullable Header inHeader(String header) {
        String text = TOP.matcher(fold(header.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")))
                .replaceFirst("first ")
                .replace('第', ' ')
                .strip();
        Matcher bare = BARE_HEADER.matcher(text);
        if (bare.matches() && !isForeignWord(text)) {
            return new Header(value(bare.group(1)), "", Numbers.whole(text) != Numbers.NONE);
        }
        for (Pattern pattern : HEADERS) {
            Matcher found = pattern.matcher(text);
            if (found.find()) {
                // Election systems add a column's own id, as in "Mayor Choice 2 (50)".
                String rest = text.substring(0, found.start())
                        + text.substring(found.end()).replaceAll("\\(\\d+\\)", "");
                // "Q1_2_RANK" is the rank of a question's second item.
                boolean itemsNumber = found.start() > 0 && found.group().matches("\\d+_rank");
                return new Header(value(found.group(1)), Column.key(rest), itemsNumber);
            }
        }
        return null;
    }

    /** With no noun beside it, "Prima" or "Andra" is more likely a name. */
    private static boolean isForeignWord(String text) {
        String word = fold(text);
        return !word.matches("first|second|third|.*th")
                && ORDINALS.stream().anyMatch(ordinal -> ordinal.matcher(word).matches());
    }

    private static int value(String ordinal) {
        return Character.isDigit(ordinal.charAt(0))
                ? Integer.parseInt(ordinal.replaceAll("\\D", ""))
                : 1
                        + (int) ORDINALS.stream()
                                .takeWhile(word -> !word.matcher(ordinal).matches())
                                .count();
    }

    /** In lower case, and without accents. */
    static String fold(String text) {
        return Unicode.unaccented(text).toLowerCase(Locale.ROOT);
    }
}
