package lnss.command;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import lnss.link.Link;

/**
 * Keeps a client going until it is stopped. A far end that is not there yet is waited for; one that
 * refuses it is not.
 */
public final class Daemon {
  private Daemon() {}

  /** The far end is named as the user knows it, such as "the broker". */
  public static int serve(
      String name, Link link, String farEnd, BooleanSupplier healthy, Console console) {
    try (link) {
      boolean up = false;
      for (int looks = 0; !console.cancelled() && healthy.getAsBoolean(); looks++) {
        if (link.isRefused()) {
          link.awaitConnected(Duration.ZERO);
        }
        if (link.isConnected() != up || (!up && looks == 20)) {
          up = link.isConnected();
          console.say(
              name
                  + (up ? " is connected to " : " is waiting for " + farEnd + " ")
                  + link.address()
                  + (up ? "" : ": " + link.failure() + "."));
        }
        LockSupport.parkNanos(100_000_000);
      }
    }
    return 0;
  }
}
