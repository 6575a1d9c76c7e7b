/**
 * Finds and configures a receiver algorithm, and keeps a plug-in from harming its receiver.
 *
 * <p>It may use the public API and {@code lnss.io}.
 */
package lnss.plugin;
