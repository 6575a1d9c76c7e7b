/**
 * What a run tells those who follow it.
 *
 * <p>It may use the wire, the truth and recordings.
 */
package lnss.rig.event;
