package io.rankstream.estimator.internal.centre;

import java.util.List;

/** Solves a linear ordering problem that is held as a matrix, component by component. It starts from 0..n−1. */
final class MatrixSolver {
    private static final int SWEEPS_PER_ITEM = 10;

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

    /** Most problems are proven soon after a short search, so the costly steps come only when that has failed. */
    private static Ordering search(long[][] margins, Budget budget) {
        int n = margins.length;
        long patience = (long) (budget.patience() * n);
        Steps steps = new Steps(budget.searchSteps());
        InsertionSearch search = new InsertionSearch(margins, steps);
        if (patience > 0) {
            search.searchFrom(search.best().clone(), patience);
        }
        long firstProof = Math.min(budget.proofSteps(), Budget.NORMAL.proofSteps());
        long least = Proof.leastRegret(margins, search, false, firstProof);
        for (int restart = 0; restart < budget.restarts() && least < search.regret(); restart++) {
            long sweeps = Math.min((long) SWEEPS_PER_ITEM * n, steps.left() / 2 / n / n);
            if (sweeps < n) {
                break;
            }
            search.searchFrom(Annealing.run(margins, (int) sweeps, restart, steps), 4 * patience);
        }
        if (least < search.regret()) {
            // Branching seldom closes a gap of over 1%, so most of the steps are kept for narrower ones.
            long allowance =
                    (budget.proofSteps() - firstProof) / (search.regret() - least > search.regret() / 100 ? 4 : 1);
            least = Math.max(least, Proof.leastRegret(margins, search, true, allowance));
        }
        return new Ordering(search.best(), search.regret() - least);
    }
}
