package io.rankstream.formats.internal.table;

import java.util.List;

/**
 * A table's row.
 *
 * @param cells trimmed, and without the empty ones at the end
 * @param room how many cells a row below may have, if this one is the header
 */
record Row(long line, List<String> cells, int room) {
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
