package io.rankstream.estimator.internal.centre;

/**
 * The most work that one search may do. A step is about one cell of a matrix.
 *
 * @param exactItems the largest component that is solved over its subsets
 * @param patience how many disturbances in a row may gain nothing, for each item of a component
 * @param restarts how many times a component that is not proven is annealed from scratch
 * @param searchSteps for local search and annealing, over all components
 * @param proofSteps for the bounds, over all components
 */
public record Budget(int exactItems, double patience, int restarts, long searchSteps, long proofSteps) {
    public static final Budget QUICK = new Budget(10, 1, 0, 10_000_000, 500_000);
    public static final Budget NORMAL = new Budget(12, 2, 6, 300_000_000, 60_000_000);
    public static final Budget THOROUGH = new Budget(14, 5, 40, 2_000_000_000L, 8_000_000_000L);

    /** For the many searches inside one fit: a local optimum, and exact for few items. */
    public static final Budget SKETCH = new Budget(10, 0, 0, 0, 0);

    /** This budget with a part of its steps. */
    Budget share(double part) {
        return new Budget(exactItems, patience, restarts, (long) (searchSteps * part), (long) (proofSteps * part));
    }
}
