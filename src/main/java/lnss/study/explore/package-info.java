/**
 * The search for scenarios that break a device: generating them, steering towards small margins,
 * and shrinking and grouping the failures.
 *
 * <p>It may use all of the rig, and the journal of a batch.
 */
package lnss.study.explore;
