package lnss.firmware.receiver;

import java.util.stream.Stream;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Packet;
import org.jspecify.annotations.Nullable;

/**
 * The last three ephemerides of each satellite in this run. One ephemeris from another run is kept
 * too, because it may have arrived before that run's announcement.
 */
final class EphemerisStore {
  private static final int KEPT = 3;
  private static final int EMPTY = -1;

  /** For each PRN, its ephemerides with the newest first. The last slot is for another run's. */
  private final Ephemeris[][] slots = new Ephemeris[256][0];

  private Ephemeris spare = new Ephemeris();
  private int run;

  void beginRun(int newRun) {
    run = newRun;
    for (Ephemeris[] own : slots) {
      for (int i = 0; i < KEPT && own.length > 0; i++) {
        own[i].issue = EMPTY;
      }
      if (own.length > 0 && own[KEPT].run == run) {
        Ephemeris early = own[KEPT];
        own[KEPT] = own[0];
        own[0] = early;
      }
    }
  }

  /**
   * Stores an ephemeris message. Returns the reason for dropping it, or null if it was accepted.
   */
  @Nullable Drop add(Packet message) {
    Ephemeris fresh = spare;
    if (!fresh.read(message)) {
      return Drop.CORRUPT;
    }
    if (slots[fresh.prn].length == 0) {
      slots[fresh.prn] =
          Stream.generate(EphemerisStore::empty).limit(KEPT + 1).toArray(Ephemeris[]::new);
    }
    Ephemeris[] own = slots[fresh.prn];
    if (fresh.run != run) {
      spare = own[KEPT];
      own[KEPT] = fresh;
      return Drop.STALE;
    }
    int order = own[0].issue == EMPTY ? 1 : Ephemeris.compareIssues(fresh.issue, own[0].issue);
    if (order <= 0) {
      return order == 0 ? Drop.REPEATED : Drop.STALE;
    }
    spare = own[KEPT - 1];
    System.arraycopy(own, 0, own, 1, KEPT - 1);
    own[0] = fresh;
    return null;
  }

  private static Ephemeris empty() {
    var ephemeris = new Ephemeris();
    ephemeris.issue = EMPTY;
    return ephemeris;
  }

  /** Whether the given issue of data, or a later one, has arrived. */
  boolean hasReached(int prn, int issue) {
    return slots[prn].length > 0
        && slots[prn][0].issue != EMPTY
        && Ephemeris.compareIssues(slots[prn][0].issue, issue) >= 0;
  }

  /**
   * The ephemeris with the given issue of data if it is valid at that time; otherwise the newest
   * valid one, or null.
   */
  @Nullable Ephemeris find(int prn, int issue, long time) {
    Ephemeris newest = null;
    for (int i = 0; i < KEPT && slots[prn].length > 0; i++) {
      Ephemeris candidate = slots[prn][i];
      if (candidate.issue != EMPTY && candidate.covers(candidate.fromMiddle(time))) {
        if (candidate.issue == issue) {
          return candidate;
        }
        newest = newest == null ? candidate : newest;
      }
    }
    return newest;
  }
}
