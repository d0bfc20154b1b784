package io.rankstream.estimator;

import java.util.StringJoiner;
import java.util.function.Function;

/** Finds one of a closed set of choices by the name that users type. */
final class Choices {
    private Choices() {}

    static <T> T find(String subject, String wanted, T[] choices, Function<T, String> id) {
        StringJoiner all = new StringJoiner(", ");
        for (T choice : choices) {
            if (id.apply(choice).equalsIgnoreCase(wanted.strip())) {
                return choice;
            }
            all.add(id.apply(choice));
        }
        throw new IllegalArgumentException("unknown " + subject + " \"" + wanted + "\"; the choices are " + all);
    }
}
