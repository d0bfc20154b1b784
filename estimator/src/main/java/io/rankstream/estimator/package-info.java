/**
 * Models of rankings, with no I/O: the Mallows models of Tang (ICML 2019), their relatives, and Bradley-Terry.
 *
 * <p>{@link io.rankstream.estimator.Counts} takes in each {@link io.rankstream.estimator.Ballot}, and an
 * {@link io.rankstream.estimator.Estimator} turns the counts into an {@link io.rankstream.estimator.Estimate}: a
 * <em>centre</em>, which is the most likely consensus, and θ, which says how closely ballots follow it.
 * {@link io.rankstream.estimator.Standings} and {@link io.rankstream.estimator.Drift} say how far to trust it.
 *
 * <p>At <em>stage</em> j a ballot picks its j-th item. Its <em>inversions</em> there are the items that the centre
 * ranks higher and that it has not yet listed.
 *
 * <p>No argument or result is null. Packages named {@code internal} may change in any release.
 */
package io.rankstream.estimator;
