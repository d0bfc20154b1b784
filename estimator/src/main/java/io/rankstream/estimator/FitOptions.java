package io.rankstream.estimator;

import java.util.List;

/**
 * An {@link Estimator}'s settings.
 *
 * @param centre empty unless it is held fixed
 * @param items empty unless they are declared
 */
record FitOptions(Model model, int t, double cutoff, Effort effort, List<String> centre, List<String> items) {
    /** The value of t that leaves it to the fit. */
    static final int AUTOMATIC = 0;
}
