package io.rankstream.streams.internal.cli;

import io.rankstream.formats.internal.table.Role;
import io.rankstream.formats.internal.table.TableOptions;
import io.rankstream.streams.internal.faults.UserException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@link InputOptions} that say how a table is laid out. */
final class TableFlags {
    @Option(
            names = "--layout",
            paramLabel = "NAME",
            description =
                    "order (a column per rank), grid (a column per item), long (a row per choice) or pairs (two sides).")
    private TableOptions.@Nullable Layout layout;

    @Option(
            names = "--rank-columns",
            paramLabel = "COLUMNS",
            description = "The columns that hold the ranking, such as A,B,C or 3-7.")
    private @Nullable List<String> rank;

    @Option(
            names = "--item-column",
            paramLabel = "COLUMN",
            description = "With a row per choice: the item, such as title or title,artist.")
    private @Nullable List<String> item;

    @Option(names = "--winner-column", paramLabel = "COLUMN", description = "With two sides: who won.")
    private @Nullable List<String> winner;

    @Option(
            names = "--winner-words",
            paramLabel = "FIRST,SECOND,TIE",
            description = "What that column has for each outcome, such as 1,0; or names.")
    private @Nullable String winnerWords;

    @Option(
            names = "--identity-column",
            paramLabel = "COLUMN",
            description = "The voter or id that --identity asks for.")
    private @Nullable List<String> identity;

    @Option(
            names = "--ballot-columns",
            paramLabel = "COLUMNS",
            description = "With a row per choice: what tells one ballot from another.")
    private @Nullable List<String> ballot;

    @Option(names = "--poll-column", paramLabel = "COLUMN", description = "The poll of each row.")
    private @Nullable List<String> poll;

    @Option(names = "--time-column", paramLabel = "COLUMN", description = "When each ballot was cast.")
    private @Nullable List<String> time;

    @Option(names = "--count-column", paramLabel = "COLUMN", description = "How many ballots each row stands for.")
    private @Nullable List<String> count;

    @Option(names = "--question", paramLabel = "TEXT", description = "Reads the ranking whose headers hold this text.")
    private @Nullable String question;

    @Option(names = "--scores", description = "The numbers are scores: higher is better.")
    private boolean scores;

    @Option(names = "--first-rank", paramLabel = "0|1", description = "The best rank in a grid. With 1, 0 is unranked.")
    private @Nullable Integer firstRank;

    @Option(names = "--header-line", paramLabel = "N", description = "The header's line, or 0 for none.")
    private @Nullable Integer headerLine;

    @Option(names = "--separator", paramLabel = "CHAR", description = "Between cells: a character, or tab.")
    private @Nullable String separator;

    @Option(names = "--tie-separator", paramLabel = "TEXT", description = "Between tied items in one rank's cell.")
    private @Nullable String tieSeparator;

    @Option(
            names = "--list-separator",
            paramLabel = "CHAR",
            description = "Between the items of a ranking in one cell: a character, space or none.")
    private @Nullable String listSeparator;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
    private @Nullable String sheet;

    @Option(names = "--transpose", description = "Each column is a ballot, as on a judges' sheet.")
    private boolean transposed;

    TableOptions options() {
        require(firstRank == null || firstRank == 0 || firstRank == 1, "--first-rank takes 0 or 1");
        require(headerLine == null || headerLine >= 0, "--header-line takes a line's number, or 0 for no header");
        require(tieSeparator == null || !tieSeparator.isEmpty(), "--tie-separator cannot be empty");
        require(
                listSeparator == null || listSeparator.matches("space|none|[^#]"),
                "--list-separator takes one character other than #, or space or none");
        require(
                winnerWords == null || winnerWords.matches("names|[^,]+,[^,]+(,[^,]*)?"),
                "--winner-words takes the first side's word and the second's, and perhaps a tie's, such as 1,2,0; or names");
        Map<Role, List<String>> columns = new EnumMap<>(Role.class);
        put(columns, Role.RANK, rank);
        put(columns, Role.ITEM, item);
        put(columns, Role.BALLOT, ballot);
        put(columns, Role.POLL, poll);
        put(columns, Role.TIME, time);
        put(columns, Role.COUNT, count);
        put(columns, Role.WINNER, winner);
        put(columns, Role.IDENTITY, identity);
        return new TableOptions(
                layout,
                separator(),
                sheet,
                transposed,
                headerLine,
                columns,
                question,
                scores,
                firstRank,
                "\\n".equals(tieSeparator) ? "\n" : tieSeparator,
                listSeparator,
                winnerWords);
    }

    private @Nullable Character separator() {
        if (separator == null) {
            return null;
        }
        String text = separator.matches("(?i)tab|\\\\t") ? "\t" : separator;
        require(text.matches("[\\t -~&&[^\"]]|[§¦]"), "--separator takes one character other than a quote, or tab");
        return text.charAt(0);
    }

    private static void put(Map<Role, List<String>> columns, Role role, @Nullable List<String> names) {
        if (names != null) {
            columns.put(role, names);
        }
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new UserException(rule);
        }
    }
}
