/**
 * What the commands of both jars share: exit status, the console, and common options.
 *
 * <p>It may use only what the receiver jar holds, and knows no particular command.
 */
package lnss.command;
