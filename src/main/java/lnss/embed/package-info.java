/**
 * Runs a scenario from Java, to its end or an epoch at a time. With {@code lnss.api} this is the
 * whole public API.
 *
 * <p>It may use anything but the command line, and shows none of it.
 */
package lnss.embed;
