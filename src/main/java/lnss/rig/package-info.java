/**
 * The session that steps every run, and its sources of epochs for devices on a link and for logs.
 *
 * <p>It may use the scenario, the world and the links, and starts firmware only as a client of a
 * link.
 */
package lnss.rig;
