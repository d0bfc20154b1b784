package io.rankstream.estimator.internal.names;

import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.spelling.Spelling;
import java.util.function.LongConsumer;

/** The {@link Spelling} of an item or a poll, within its limit. */
public final class Names {
    private static final LongConsumer CHECK_ITEM = Limit.ITEM_NAME::check;
    private static final LongConsumer CHECK_POLL = Limit.POLL_NAME::check;

    private Names() {}

    /**
     * An item's name as it is counted, which may be empty.
     *
     * @throws IllegalArgumentException if it is past {@link Limit#ITEM_NAME} or is not well-formed Unicode
     */
    public static String item(String name) {
        return Spelling.clean(name, Limit.ITEM_NAME.max(), CHECK_ITEM);
    }

    /**
     * A poll's name as it is counted.
     *
     * @throws IllegalArgumentException if it is empty, past {@link Limit#POLL_NAME} or not well-formed Unicode
     */
    public static String poll(String name) {
        String clean = Spelling.clean(name, Limit.POLL_NAME.max(), CHECK_POLL);
        if (clean.isEmpty()) {
            throw new IllegalArgumentException("the poll's name is empty");
        }
        return clean;
    }
}
