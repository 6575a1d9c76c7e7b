package lnss.rig.delivery;

import lnss.firmware.wire.Fix;

/**
 * How long one device's answer may take. On a slow line that goes with the bytes under way, which a
 * handover multiplies by five, so the time is measured for each byte.
 *
 * <p>Source: Karn and Partridge (1987), Improving Round-Trip Time Estimates in Reliable Transport
 * Protocols, Proceedings of ACM SIGCOMM.
 */
final class RoundTrip {
  /** That of 1200 baud. */
  private static final double SLOWEST = 8.4e6;

  private static final double GAIN = 0.25;
  private static final double MARGIN = 2;

  private double nanosPerByte;
  private boolean measured;
  private long bytes;
  private long bytesBeforeRetry;
  private long lastRetryBytes;
  private int answerBytes = Fix.SHORTEST;
  private long began;
  private long lastHeard;
  private boolean retried;

  /** From a baud rate, until there is a measurement. */
  void assume(double itsNanosPerByte) {
    nanosPerByte = itsNanosPerByte;
  }

  boolean isKnown() {
    return nanosPerByte > 0;
  }

  void sent(int length, long clock) {
    began = bytes == 0 ? clock : began;
    bytes += length;
  }

  /** What was under way is taken for lost, and this is sent in its place. */
  void resent(long length) {
    bytesBeforeRetry = retried ? bytesBeforeRetry : bytes;
    retried = true;
    bytes = length;
    lastRetryBytes = length;
  }

  /** Any answer, a repeat too, shows that the device is working through what it was sent. */
  void heard(long clock) {
    lastHeard = clock;
  }

  long lastHeard() {
    return lastHeard;
  }

  /** After a retry it is not known which copy was answered, so the time is only a bound. */
  void answered(int length, long clock) {
    answerBytes = length;
    double sample =
        Math.min(
            SLOWEST, (clock - began) / (double) ((retried ? bytesBeforeRetry : bytes) + length));
    if (!retried) {
      nanosPerByte = measured ? nanosPerByte + GAIN * (sample - nanosPerByte) : sample;
      measured = true;
    } else if (!measured || sample < 8 * nanosPerByte) {
      // A line that is slower than was thought gives no clean sample until the estimate has grown.
      nanosPerByte =
          Math.max(nanosPerByte, measured ? Math.min(sample, 1.5 * nanosPerByte) : sample);
    }
    // The last retry may still be on the line, ahead of the next epoch.
    bytes = retried ? lastRetryBytes : 0;
    began = clock;
    retried = false;
  }

  /** Nanoseconds after which the answer to what is under way is overdue. */
  long timeout() {
    return (long) (MARGIN * nanosPerByte * (double) (bytes + answerBytes));
  }

  /** The time that so many bytes take, at the rate measured so far. */
  long timeOf(long length) {
    return (long) (nanosPerByte * (double) length);
  }

  int answerBytes() {
    return answerBytes;
  }
}
