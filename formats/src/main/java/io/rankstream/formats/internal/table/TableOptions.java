package io.rankstream.formats.internal.table;

import java.util.List;
import java.util.Locale;
import java.util.Map;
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
        @Nullable String tieSeparator) {
    /** How a table holds its ballots. */
    public enum Layout {
        /** A column per rank, or one column of lists. */
        ORDER,
        /** A column per item. */
        GRID,
        /** A row per choice. */
        LONG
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
