package io.rankstream.streams.internal.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.settings.Identity;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * An event's id and voter. A poll that does not ask for them ignores them, so a label that is unfit for use does not
 * make the event bad. Such a label is kept as {@link #UNUSABLE}, and a poll that asks for it refuses the event.
 */
public record Labels(@Nullable String id, @Nullable String voter) {
    public static final Labels NONE = new Labels(null, null);
    public static final String UNUSABLE = "";
    public static final int MOST_BYTES = 256;

    public Labels {
        id = usable(id);
        voter = usable(voter);
    }

    static Labels of(@Nullable String id, @Nullable String voter) {
        return id == null && voter == null ? NONE : new Labels(id, voter);
    }

    /** The label that a number stands for: 17 and 17.0 are both "17". */
    static String of(BigDecimal number) {
        boolean modest = number.precision() <= MOST_BYTES && Math.abs((long) number.scale()) <= MOST_BYTES;
        return modest ? number.stripTrailingZeros().toPlainString() : UNUSABLE;
    }

    public boolean isEmpty() {
        return id == null && voter == null;
    }

    /** The label that this identity goes by, or null for the identity none. Throws {@link BadEventException} if the label is missing. */
    public @Nullable String required(Identity identity) {
        if (identity == Identity.NONE) {
            return null;
        }
        String label = identity == Identity.ID ? id : voter;
        if (label == null || label.equals(UNUSABLE)) {
            throw new BadEventException(
                    Reason.INVALID,
                    label == null
                            ? "the event has no '" + identity.id() + "', which its poll asks for"
                            : "its " + identity.id() + " must be text of 1 to " + MOST_BYTES + " bytes, or a number");
        }
        return label;
    }

    /** Leaves the id and the voter out, since they must never reach a log. */
    @Override
    public String toString() {
        return isEmpty() ? "no labels" : "labels";
    }

    private static @Nullable String usable(@Nullable String label) {
        if (label == null) {
            return null;
        }
        // Half a surrogate pair would become '?' in UTF-8, and so make two voters one.
        boolean plain = label.length() <= MOST_BYTES;
        for (int i = 0; plain && i < label.length(); i++) {
            plain = label.charAt(i) < 0x80;
        }
        return plain
                        || (label.length() <= MOST_BYTES
                                && UTF_8.newEncoder().canEncode(label)
                                && label.getBytes(UTF_8).length <= MOST_BYTES)
                ? label
                : UNUSABLE;
    }
}
