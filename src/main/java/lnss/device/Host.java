package lnss.device;

import java.util.List;
import java.util.function.Function;
import lnss.api.Algorithm;
import lnss.io.BadInput;
import lnss.link.Topic;
import lnss.receiver.Receiver;
import lnss.receiver.Stage;
import lnss.wire.Announcement;
import lnss.wire.Channel;
import lnss.wire.Fix;
import lnss.wire.Port;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds the receiver firmware on any machine: the choice of algorithm, a clock, and NMEA
 * output.
 */
public final class Host implements Port {
  private final Receiver receiver;
  private final Port out;
  private final @Nullable Nmea nmea;
  private long arrival;

  /**
   * @param choice the algorithm for an announced run
   * @param timeout for one epoch of a plug-in, in nanoseconds
   */
  public Host(
      int id, Function<Announcement, Recipe> choice, long timeout, @Nullable Nmea nmea, Port out) {
    this.out = out;
    this.nmea = nmea;
    receiver =
        new Receiver(
            id,
            run -> {
              if (nmea != null) {
                nmea.begin(run);
              }
              return algorithm(choice.apply(run), timeout);
            },
            this::send,
            Stage::ignore);
  }

  public static List<Topic> topics(int id) {
    return List.of(
        new Topic(Channel.ANNOUNCEMENT, id),
        Topic.all(Channel.EPHEMERIS),
        new Topic(Channel.OBSERVATION, id),
        Topic.all(Channel.CORRECTION));
  }

  private static Algorithm algorithm(Recipe recipe, long timeout) {
    try {
      return recipe.isBuiltIn() ? recipe.build() : new Watchdog(recipe, timeout);
    } catch (BadInput badSettings) {
      // The watchdog meets the same complaint, and puts it in each epoch's answer.
      return new Watchdog(recipe, timeout);
    }
  }

  @Override
  public synchronized void accept(Channel channel, int id, byte[] bytes, int length) {
    arrival = System.nanoTime();
    if (nmea != null && channel == Channel.OBSERVATION) {
      nmea.observe(bytes, length);
    }
    receiver.accept(channel, id, bytes, length);
  }

  private void send(Channel channel, int id, byte[] bytes, int length) {
    if (channel == Channel.FIX) {
      Fix.stampDeviceTime(bytes, length, System.nanoTime() - arrival);
    }
    out.accept(channel, id, bytes, length);
    if (nmea != null && channel == Channel.FIX) {
      nmea.report(bytes, length);
    }
  }
}
