package io.rankstream.estimator;

import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Something to know before relying on an estimate. Immutable. */
public final class Warning {
    private final WarningCode code;
    private final String message;

    Warning(Warnings.Entry entry) {
        this.code = entry.code();
        this.message = entry.message();
    }

    /** {@return a fixed name for programs, such as {@code no-consensus}} A later release may add more. */
    public String code() {
        return code.id();
    }

    /** {@return plain language for people} It may quote the names of items, and its wording may change. */
    public String message() {
        return message;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Warning that && code == that.code && message.equals(that.message);
    }

    @Override
    public int hashCode() {
        return Objects.hash(code(), message);
    }

    @Override
    public String toString() {
        return "Warning[code=" + code() + ", message=" + message + "]";
    }
}
