package io.rankstream.estimator.internal.centre;

import java.util.List;

/** Solves a linear ordering problem that is held as a matrix, component by component. It starts from 0..n−1. */
final class MatrixSolver {
    private MatrixSolver() {}

    static Ordering solve(long[][] margins, Budget budget) {
        List<int[]> components = Components.of(margins);
        double work = 0;
        for (int[] component : components) {
            work += work(component, budget);
        }
        int[] order = new int[margins.length];
        int placed = 0;
        long slack = 0;
        for (int[] component : components) {
            int[] items = component;
            if (component.length > 1) {
                long[][] part = component.length == margins.length ? margins : Margins.among(margins, component);
                Ordering solved = component.length <= budget.exactItems()
                        ? new Ordering(new SubsetRegrets(part).bestOrder(), 0)
                        : search(part, budget.share(work(component, budget) / work));
                items = Margins.select(component, solved.items());
                slack += solved.slack();
            }
            System.arraycopy(items, 0, order, placed, items.length);
            placed += items.length;
        }
        return new Ordering(order, slack);
    }

    private static double work(int[] component, Budget budget) {
        return component.length <= budget.exactItems() ? 0 : (double) component.length * component.length;
    }

    private static Ordering search(long[][] margins, Budget budget) {
        InsertionSearch search = new InsertionSearch(margins, new Steps(budget.searchSteps()));
        search.search((long) (budget.patience() * margins.length), 0);
        return new Ordering(search.best(), search.regret());
    }
}
