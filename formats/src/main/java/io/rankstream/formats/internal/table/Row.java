package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.source.Unicode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table's row.
 *
 * @param cells trimmed, and without the empty ones at the end
 * @param room how many cells a row below may have, if this one is the header
 * @param fault why the row could not be split into cells, if it could not
 */
record Row(
        long line, List<String> cells, int room, @Nullable String fault) {
    Row(long line, List<String> cells, int room) {
        this(line, cells, room, null);
    }

    Row {
        int size = cells.size();
        while (size > 0 && cells.get(size - 1).isEmpty()) {
            size--;
        }
        cells = size == cells.size() ? cells : cells.subList(0, size);
    }

    /** Empty past the row's end. */
    String cell(int index) {
        return index < cells.size() ? cells.get(index) : "";
    }

    /** What these columns hold, as one string, however its accents are spelt. */
    String key(List<Column> columns) {
        StringBuilder key = new StringBuilder();
        columns.forEach(column -> key.append(column.of(this)).append('\0'));
        return Unicode.composed(key.toString());
    }

    List<String> filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).toList();
    }

    /** Whether it is empty, or only dresses the table: a code fence, a rule, psql's count or Qualtrics' ids. */
    boolean isPadding() {
        if (cells.isEmpty()) {
            return true;
        }
        String last = cells.get(cells.size() - 1);
        return last.startsWith("```")
                || last.startsWith("{\"ImportId\"")
                || (last.contains("---") && filled().stream().allMatch(cell -> cell.matches("[:+]?-{3}[-+]*+:?")))
                || (cells.size() == 1 && last.startsWith("(") && last.matches("\\(\\d++ rows?\\)"));
    }
}
