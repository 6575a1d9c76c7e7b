/**
 * The options that wire a rig to its broker and devices, for the commands and for {@code
 * lnss.embed}.
 *
 * <p>It may use the links, the rig and the options that all commands share.
 */
package lnss.wiring;
