package io.rankstream.formats.internal.table;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a table. Whatever is null or missing is told from the table.
 *
 * @param transposed whether each column is a ballot, rather than each row
 * @param headerLine the line of the header, or 0 for none
 * @param columns for each role, columns by name, by number from 1, or as a range; or {@code none}
 * @param question text in the headers of the one question to read
 * @param scores whether the numbers are scores, where higher is better
 * @param firstRank 0 or 1: the best rank in a grid
 * @param tieSeparator what parts the items of a tie within a cell
 * @param listSeparator what parts the items of a ranking within a cell: a character, {@code space} or {@code none}
 * @param winnerWords the words for a win of the first side, for a win of the second, and for a tie, with commas between
 */
public record TableOptions(
        @Nullable Layout layout,
        @Nullable Character separator,
        @Nullable String sheet,
        boolean transposed,
        @Nullable Integer headerLine,
        Map<Role, List<String>> columns,
        @Nullable String question,
        boolean scores,
        @Nullable Integer firstRank,
        @Nullable String tieSeparator,
        @Nullable String listSeparator,
        @Nullable String winnerWords) {
    /** As with no flags. */
    public static final TableOptions NONE =
            new TableOptions(null, null, null, false, null, Map.of(), null, false, null, null, null, null);

    /** How a table holds its ballots. */
    public enum Layout {
        /** A column per rank, or one column of lists. */
        ORDER,
        /** A column per item. */
        GRID,
        /** A row per choice. */
        LONG,
        /** A row per contest between two sides. */
        PAIRS
    }

    /** These options with more flags, spelt as a {@link Doubt} offers them. */
    public TableOptions with(List<String> words) {
        Map<String, String> flags = new HashMap<>();
        for (Iterator<String> next = words.iterator(); next.hasNext(); ) {
            String flag = next.next();
            flags.put(flag, flag.matches("--transpose|--scores") ? "" : next.next());
        }
        Map<Role, List<String>> named = new HashMap<>(columns);
        Stream.of(Role.values())
                .filter(role -> flags.containsKey(role.flag()))
                .forEach(role -> named.put(role, List.of(flags.get(role.flag()))));
        return new TableOptions(
                flags.containsKey("--layout")
                        ? Layout.valueOf(flags.get("--layout").toUpperCase(Locale.ROOT))
                        : layout,
                separator,
                sheet,
                transposed || flags.containsKey("--transpose"),
                flags.containsKey("--header-line") ? Integer.valueOf(flags.get("--header-line")) : headerLine,
                named,
                flags.getOrDefault("--question", question),
                scores || flags.containsKey("--scores"),
                flags.containsKey("--first-rank") ? Integer.valueOf(flags.get("--first-rank")) : firstRank,
                tieSeparator,
                flags.getOrDefault("--list-separator", listSeparator),
                flags.getOrDefault("--winner-words", winnerWords));
    }

    /** Whether the user evidently takes the file for a table. */
    public boolean isGiven() {
        return layout != null || separator != null || headerLine != null || transposed || !columns.isEmpty();
    }

    /** Whether some column is given by its header, rather than by number. */
    boolean namesAColumn() {
        return columns.values().stream()
                .flatMap(List::stream)
                .anyMatch(names -> !names.matches("(?i)[\\d,\\s-]+|none"));
    }

    /** Whether a header belongs to the question that is asked for, if one is. */
    boolean asksFor(String header) {
        return question == null || header.toLowerCase(Locale.ROOT).contains(question.toLowerCase(Locale.ROOT));
    }

    boolean allows(Layout wanted) {
        return layout == null || layout == wanted;
    }
}
