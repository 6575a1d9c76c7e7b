/**
 * What surrounds the receiver on any machine: its clock, its map and its outputs.
 *
 * <p>It may use the firmware, plug-ins, the links and NMEA.
 */
package lnss.board.host;
