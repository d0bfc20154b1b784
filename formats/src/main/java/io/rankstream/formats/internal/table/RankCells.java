package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Unicode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cells that each hold one rank's item, or the items of a tie with a sign or a line break between them. */
final class RankCells {
    private static final List<String> SIGNS = List.of("|", "=", ";", "\n");

    private final MarkWords words;
    private final Set<String> known = new HashSet<>();
    private final @Nullable String sign;

    RankCells(Table table, List<Column> columns) {
        words = table.words();
        columns.forEach(column -> known.addAll(column.values()));
        String given = table.options().tieSeparator();
        sign = given != null
                ? given
                : SIGNS.stream().filter(this::isUsual).findFirst().orElse(null);
    }

    /** To follow a layout's own description. */
    String description() {
        return sign == null
                ? ""
                : sign.equals("\n") ? " with ties on lines of their own" : " with ties written A" + sign + "B";
    }

    void mark(String cell, int rank, Marks marks) {
        String between = signIn(cell);
        if (between == null) {
            words.mark(marks, rank, cell);
        } else {
            parts(cell, between).forEach(name -> words.mark(marks, rank, name));
        }
    }

    boolean isTie(String cell) {
        return signIn(cell) != null;
    }

    private @Nullable String signIn(String cell) {
        if (sign != null && cell.contains(sign)) {
            return sign;
        }
        // The first tie may come long after the first rows.
        for (String other : SIGNS) {
            if (cell.indexOf(other.charAt(0)) > 0 && isTie(cell, other)) {
                return other;
            }
        }
        return null;
    }

    private boolean isUsual(String between) {
        List<String> holding =
                known.stream().filter(cell -> cell.contains(between)).toList();
        return 2 * holding.stream().filter(cell -> isTie(cell, between)).count() > holding.size();
    }

    /** The names must also come alone. Since few names have a line break, one such name is then enough. */
    private boolean isTie(String cell, String between) {
        return between.equals("\n")
                ? parts(cell, between).anyMatch(known::contains)
                : parts(cell, between).allMatch(known::contains);
    }

    private static Stream<String> parts(String cell, String between) {
        return Stream.of(cell.split(Pattern.quote(between), -1))
                .map(Lines::trim)
                .map(Unicode::composed);
    }
}
