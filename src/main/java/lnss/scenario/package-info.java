/**
 * The scenario file, checked and resolved.
 *
 * <p>It may use the world, the wire, the front end of {@code lnss.radio}, and {@code lnss.plugin}
 * to check an algorithm's settings.
 */
package lnss.scenario;
