package lnss.firmware.baseband;

import java.util.Map;

/**
 * What a receiver has stored from an earlier run. It is never changed.
 *
 * @param time when it was in that state, in TT nanoseconds since J2000
 * @param state its position and velocity in ME, m and m/s
 * @param oscillator the share by which its oscillator ran fast
 * @param ephemerides for each PRN, the body of its last ephemeris message
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record HotStart(
    long time, double[] state, double oscillator, Map<Integer, byte[]> ephemerides) {}
