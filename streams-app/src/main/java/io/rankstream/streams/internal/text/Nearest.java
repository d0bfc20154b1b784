package io.rankstream.streams.internal.text;

import java.util.Collection;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests the word that a user most likely meant. */
public final class Nearest {
    /** Comparing takes the product of two lengths, so longer words are compared by their beginnings. */
    private static final int LONGEST = 64;

    private Nearest() {}

    /** The nearest of one or more choices, in any letter case. If two are equally near, the first wins. */
    public static String to(String word, Collection<String> choices) {
        String wanted = start(word);
        String nearest = choices.iterator().next();
        int least = LONGEST + 1;
        for (String choice : choices) {
            int distance = least == 0 ? -1 : new LevenshteinDistance(least - 1).apply(wanted, start(choice));
            if (distance >= 0) {
                nearest = choice;
                least = distance;
            }
        }
        return nearest;
    }

    private static String start(String word) {
        return word.substring(0, Math.min(word.length(), LONGEST)).toLowerCase(Locale.ROOT);
    }
}
