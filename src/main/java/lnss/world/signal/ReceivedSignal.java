package lnss.world.signal;

/** One satellite's signal at an antenna, before any tracking noise. Reused. */
public final class ReceivedSignal {
  int prn;

  /** The unit vector towards the satellite. */
  double east;

  double north;
  double up;

  /** Its component along the antenna's boresight, which is the sine of its elevation there. */
  double alongBoresight;

  /** The receiver clock's reading less the transmitted one, times c. */
  double pseudorange;

  double pseudorangeRate;

  /** What the satellite's own clock and relativity take from those two. */
  double satelliteClock;

  double satelliteClockRate;

  /** Metres that only the code, or only the carrier, is late by. */
  double codeDelay;

  double carrierDelay;

  /** In hertz; 0 for a signal that does not arrive. */
  double carrierToNoise;

  /** Whether a reflection is kept as a ray of its own, and not merged into the figures above. */
  boolean separatesRays;

  /** That ray's amplitude divided by the direct ray's, with its sign; and its lag in metres. */
  double reflection;

  double reflectionLag;
}
