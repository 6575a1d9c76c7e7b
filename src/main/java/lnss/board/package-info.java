/**
 * The commands of the receiver jar.
 *
 * <p>Here and below, code may use only what that jar holds.
 */
package lnss.board;
