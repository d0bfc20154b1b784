package io.rankstream.formats.internal.table;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * How to read a table's times.
 *
 * @param order how to read 03/04/2026; null to tell it from the other dates
 * @param zone for times that name no zone, or an ambiguous one; null for UTC
 */
public record TimeOptions(
        Need need, @Nullable DateOrder order, @Nullable ZoneId zone) {
    static final TimeOptions NONE = new TimeOptions(Need.NONE, null, null);

    /** How much the times matter to the command. */
    public enum Need {
        /** They are not read. */
        NONE,
        /** Ambiguous dates are left out, with a warning. */
        IF_CLEAR,
        /** Ambiguous dates are refused. */
        IF_PRESENT,
        /** A ballot with no time is refused too. */
        EVERY_BALLOT
    }

    /** The order of day, month and year. */
    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }
}
