package io.rankstream.estimator;

import io.rankstream.estimator.sampling.Regeneration;
import org.jspecify.annotations.Nullable;

/** One model size that was tried in choosing t (Tang, 2019, Algorithm 1). */
public final class SizeTrial {
    private final int t;
    private final double theta;

    SizeTrial(int t, double theta) {
        this.t = t;
        this.theta = theta;
    }

    /** The size. */
    public int t() {
        return t;
    }

    /** The θ of {@link Model#IGM_SINGLE} at this size, which may be infinite. */
    public double theta() {
        return theta;
    }

    /** 1 / Π_{k≥1} (1 − e^−kθ): 1 for an infinite θ, and infinite where it is too large for a double. */
    public double effectiveLength() {
        return Regeneration.effectiveLength(theta);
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
