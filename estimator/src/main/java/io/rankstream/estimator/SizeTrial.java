package io.rankstream.estimator;

import io.rankstream.estimator.internal.draws.GeometricSkips;
import org.jspecify.annotations.Nullable;

/** One model size that was tried in choosing t (Tang, 2019, Algorithm 1). Immutable. */
public final class SizeTrial {
    private final int t;
    private final double theta;

    SizeTrial(int t, double theta) {
        this.t = t;
        this.theta = theta;
    }

    /** {@return the size} */
    public int t() {
        return t;
    }

    /** {@return the θ of {@link Model#IGM_SINGLE} at this size, which may be infinite} */
    public double theta() {
        return theta;
    }

    /** {@return the effective length of that θ, which may be infinite} */
    public double effectiveLength() {
        return GeometricSkips.effectiveLength(theta);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SizeTrial that && t == that.t && Double.compare(theta, that.theta) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * t + Double.hashCode(theta);
    }

    @Override
    public String toString() {
        return "SizeTrial[t=" + t + ", theta=" + theta + "]";
    }
}
