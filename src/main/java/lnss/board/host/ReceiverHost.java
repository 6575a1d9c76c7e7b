package lnss.board.host;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import lnss.api.Algorithm;
import lnss.board.nmea.Nmea;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.receiver.Receiver;
import lnss.firmware.receiver.Stage;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Port;
import lnss.link.Subscription;
import lnss.plugin.AlgorithmSpec;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds the receiver firmware on any machine: the choice of algorithm, a clock, and NMEA
 * output.
 */
public final class ReceiverHost implements Port {
  private final Receiver receiver;
  private final Port out;
  private final @Nullable Nmea nmea;
  private long arrival;

  /**
   * @param choice the algorithm for an announced run
   * @param timeout for one epoch of a plug-in, in nanoseconds
   * @param maps gives the map for a run that begins, if there is one
   */
  public ReceiverHost(
      int id,
      Function<Announcement, AlgorithmSpec> choice,
      long timeout,
      Supplier<@Nullable MapTile> maps,
      @Nullable Nmea nmea,
      Port out) {
    this.out = out;
    this.nmea = nmea;
    receiver =
        new Receiver(
            id,
            run -> {
              if (nmea != null) {
                nmea.begin(run);
              }
              Algorithm algorithm = choice.apply(run).guarded(timeout);
              MapTile map = maps.get();
              return map == null ? algorithm : map.aiding(algorithm);
            },
            this::send,
            Stage::ignore);
  }

  public static List<Subscription> subscriptions(int id) {
    return List.of(
        new Subscription(MessageType.ANNOUNCEMENT, id),
        Subscription.all(MessageType.EPHEMERIS),
        new Subscription(MessageType.SENSORS, id),
        new Subscription(MessageType.OBSERVATION, id),
        Subscription.all(MessageType.CORRECTION));
  }

  @Override
  public synchronized void accept(MessageType type, int id, byte[] bytes, int length) {
    arrival = System.nanoTime();
    if (nmea != null && type == MessageType.OBSERVATION) {
      nmea.observe(bytes, length);
    }
    receiver.accept(type, id, bytes, length);
  }

  private void send(MessageType type, int id, byte[] bytes, int length) {
    if (type == MessageType.FIX) {
      Fix.stampDeviceTime(bytes, length, System.nanoTime() - arrival);
    }
    out.accept(type, id, bytes, length);
    if (nmea != null && type == MessageType.FIX) {
      nmea.report(bytes, length);
    }
  }
}
