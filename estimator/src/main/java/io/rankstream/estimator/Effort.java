package io.rankstream.estimator;

import io.rankstream.estimator.internal.centre.Budget;
import java.util.Locale;

/** How much work a fit may do. It is counted in steps, never in time, so the same counts give the same estimate. */
public enum Effort {
    /** A short search, which is still exact for few items. */
    QUICK,
    /** A longer search, and an attempt to prove its centre the best. The default. */
    NORMAL,
    /** A far longer search and proof, and a bootstrap for the bias of θ. */
    THOROUGH;

    /**
     * {@return the effort with this {@link #id()}}
     *
     * @param id such as {@code quick}, in upper or lower case
     * @throws IllegalArgumentException if there is none; the message lists the choices
     */
    public static Effort of(String id) {
        return Choices.find("effort", id, values(), Effort::id);
    }

    Budget budget() {
        return switch (this) {
            case QUICK -> Budget.QUICK;
            case NORMAL -> Budget.NORMAL;
            case THOROUGH -> Budget.THOROUGH;
        };
    }

    /** {@return the name in settings, such as {@code quick}} */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
