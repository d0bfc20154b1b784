package io.rankstream.estimator;

import io.rankstream.estimator.internal.fit.Fitted;
import org.jspecify.annotations.Nullable;

/**
 * An item's {@link Model#BRADLEY_TERRY} score. Immutable.
 *
 * @see Estimate#scores()
 */
public final class Score {
    private final Fitted.Scored value;

    Score(Fitted.Scored value) {
        this.value = value;
    }

    /** {@return the item's name} */
    public String item() {
        return value.item();
    }

    /** {@return the log of the item's strength} The scores have a mean of 0, and a lead of d wins with the chance 1 / (1 + e^−d). */
    public double score() {
        return value.score();
    }

    /** {@return the score's standard error, for independent ballots} Infinite if the poll is too large to compute it. */
    public double stdError() {
        return value.stdError();
    }

    /** {@return how often the item was compared with another} A ballot of k items counts k − 1 times its weight. */
    public long comparisons() {
        return value.comparisons();
    }

    /** {@return the number of the group of items that comparisons connect it with} The largest group is 1.
     * Scores compare only within a group. */
    public int group() {
        return value.group();
    }

    /** {@return whether the evidence is so thin that the error is above 1} */
    public boolean provisional() {
        return value.stdError() > Fitted.Scored.THIN;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Score that && value.equals(that.value);
    }

    @Override
    public int hashCode() {
        return value.hashCode();
    }

    @Override
    public String toString() {
        return "Score[item=" + item() + ", score=" + score() + ", stdError=" + stdError() + ", comparisons="
                + comparisons() + ", group=" + group() + "]";
    }
}
