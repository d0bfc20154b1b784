package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.source.BadFile;
import java.util.ArrayList;
import java.util.List;

/**
 * A table that no layout fits, or that several do. It names the flags that might settle it, and {@link Trial#explain}
 * tries each before the user is told of it.
 */
final class Doubt extends BadFile {
    private static final long serialVersionUID = 1L;

    private final transient List<List<String>> offers = new ArrayList<>();

    Doubt(String cause) {
        super(cause);
    }

    static Doubt severalRankings(String examples) {
        return new Doubt("there is more than one ranking here (" + examples
                + "); choose one with --question TEXT, or name its columns with --rank-columns");
    }

    static Doubt ranksOrItems() {
        return new Doubt("the numbers could be items, best first, or each column's rank, and the two readings differ")
                .offer("--layout", "order")
                .offer("--layout", "grid");
    }

    /** Adds one way to read the table, as the words of a command line. */
    Doubt offer(String... flags) {
        return offer(List.of(flags));
    }

    Doubt offer(List<String> flags) {
        offers.add(flags);
        return this;
    }

    List<List<String>> offers() {
        return offers;
    }
}
