package io.rankstream.formats.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Two columns whose headers differ only in a word for each side, as "home_team" and "away_team" do.
 *
 * @param stem what their headers share
 */
record Twins(Column first, Column second, String firstWord, String secondWord, String stem) {
    static final String SIDES =
            "left/right a/b 1/2 0/1 home/away home/visitor host/guest white/black first/second x/y one/two"
                    + " red/blue l/r h/a team/opponent player/opponent";

    /** Comparing a header takes the square of its length, and no real header is longer than this. */
    private static final int LONGEST_HEADER = 1_000;

    /** {@code words} are pairs such as {@code left/right}, with spaces between them. */
    static List<Twins> among(List<Column> columns, String words) {
        Map<String, Column> byKey = new HashMap<>();
        columns.forEach(column -> byKey.putIfAbsent(column.key(), column));
        List<Twins> found = new ArrayList<>();
        for (String pair : words.split(" ", -1)) {
            String one = pair.substring(0, pair.indexOf('/'));
            String other = pair.substring(one.length() + 1);
            for (Column column : columns) {
                String key = column.key().length() > LONGEST_HEADER ? "" : column.key();
                for (int at = key.indexOf(one); at >= 0; at = key.indexOf(one, at + 1)) {
                    String before = key.substring(0, at);
                    String after = key.substring(at + one.length());
                    Column twin = byKey.get(before + other + after);
                    // A third of the family, as in "Option C", makes them no pair.
                    boolean more = Stream.of("3", "c", "third", "three", "z", one.equals("0") ? "2" : "3")
                            .anyMatch(third -> one.length() < 6
                                    && !third.equals(other)
                                    && byKey.containsKey(before + third + after));
                    if (twin != null && !more) {
                        found.add(new Twins(column, twin, one, other, before + after));
                    }
                }
            }
        }
        return found;
    }

    /** As "Choice 1" and "Choice 2" do. */
    boolean namesRanks() {
        return !stem.isEmpty() && first.namesARank();
    }

    /** Whether the headers count, as "Team 1" and "Team 2" do, so that the columns may be a first and a second choice. */
    boolean areNumbered() {
        return firstWord.matches("0|1|first");
    }

    List<Column> columns() {
        return List.of(first, second);
    }
}
