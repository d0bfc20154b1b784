package io.rankstream.estimator.internal.centre;

/**
 * The most work that one search may do, in steps of about one matrix cell.
 *
 * @param exactItems the largest component that is solved over its subsets
 * @param patience how many perturbations in a row may find nothing better, for each item of a component
 * @param searchSteps for local search, over all components
 * @param proofSteps for the bounds, over all components
 */
public record Budget(int exactItems, double patience, long searchSteps, long proofSteps) {
    /** For the many searches inside one fit: the trial sizes, the rounds between θ and centre, the unused items. */
    public static final Budget SKETCH = new Budget(10, 0, 0, 0);

    public static final Budget QUICK = new Budget(12, 1, 20_000_000, 200_000);
    public static final Budget NORMAL = new Budget(14, 4, 400_000_000, 100_000_000);
    public static final Budget THOROUGH = new Budget(18, 40, 4_000_000_000L, 4_000_000_000L);

    /** The same, with a part of the steps. */
    Budget share(double part) {
        return new Budget(exactItems, patience, (long) (searchSteps * part), (long) (proofSteps * part));
    }
}
