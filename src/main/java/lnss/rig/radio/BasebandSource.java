package lnss.rig.radio;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import lnss.board.baseband.BasebandLog;
import lnss.board.host.ReceiverHost;
import lnss.firmware.baseband.Baseband;
import lnss.firmware.baseband.Tuning;
import lnss.firmware.receiver.MapTile;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import lnss.firmware.wire.SensorData;
import lnss.io.BadInput;
import lnss.radio.SampleDecoder;
import lnss.radio.TrueSignal;
import lnss.rig.EpochSource;
import lnss.rig.RunContext;
import lnss.rig.score.RunEnd;
import lnss.rig.score.Scorer;
import lnss.rig.truth.TruthModel;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.Truth;
import org.jspecify.annotations.Nullable;

/**
 * The closed loop through samples. The receiver gets nothing but them, and what an operator would
 * key in.
 */
public final class BasebandSource implements EpochSource {
  private record Epoch(Truth truth, List<TrueSignal> signals) {}

  public final BasebandLog findings;
  private final RunContext context;
  private final TruthModel world;
  private final int station;
  private final Scorer scorer;
  private final Port recorder;
  private final ReceiverHost navigation;
  private final @Nullable SensorData sensors;
  private final Announcement keyedIn;
  private final Baseband baseband;
  private final SampleStream stream;
  private final SampleDecoder decoder;

  /** The epochs that the world has reached, and the receiver has yet to answer. */
  private final Deque<Epoch> epochs = new ArrayDeque<>();

  private final Packet in = new Packet();
  private final Fix fix = new Fix();

  /** The outputs must have a folder. The session closes the world. */
  public BasebandSource(
      RunContext context, TruthModel world, int station, Transmission transmission, Tuning tuning) {
    context.onClose(world::close);
    this.context = context;
    this.world = world;
    this.station = station;
    context.scores.open(station + 1);
    scorer = context.scores.of(station);
    recorder = Objects.requireNonNullElse(context.outputs.recorder(), Port.NONE);
    findings =
        new BasebandLog(
            tuning,
            requireNonNull(context.outputs.folder()),
            elapsed -> epochs.element().signals,
            context.log::record);
    context.onClose(findings::close);
    Station.Device device = context.scenario.stations().get(station).device();
    MapTile map = world.station(station).map();
    if (map != null) {
      context.share(station, map);
    }
    navigation =
        new ReceiverHost(
            station,
            run -> device.spec(),
            device.timeout(),
            () -> map,
            context.outputs.nmea(),
            this::score);
    sensors = world.station(station).switchOnSensors();
    keyedIn = world.station(station).announcement(1);
    baseband =
        new Baseband(
            tuning, keyedIn.start(), start -> confirmed(keyedIn, start), this::navigate, findings);
    decoder = new SampleDecoder(transmission.sampling().format());
    RadioWorld.Epochs reached = (truth, signals) -> epochs.add(new Epoch(truth, signals));
    stream =
        new SampleStream(
            context,
            new RadioWorld(world, station, transmission, context.log, reached),
            transmission,
            "run");
  }

  /** Refuses what needs a broker. */
  public static void check(Scenario scenario) {
    if (scenario.stations().size() > 1 || scenario.user().device().external()) {
      throw new BadInput(
          "--baseband runs one built-in receiver. Take out [[station]] and receiver.external; for a device, use lnss iq and lnss score.");
    }
    if (scenario.checks().enabled()) {
      throw new BadInput(
          "[checks] hold a device to the MQTT protocol, which --baseband does not use. Take them out, and use [limits].");
    }
  }

  /** The receiver announces its run again if it has to reset its clock to the signals' time. */
  private static Announcement confirmed(Announcement keyedIn, long start) {
    if (start != keyedIn.start()) {
      throw new BadInput(
          "the receiver's clock is over 0.3 s from the signals', so its epochs cannot be scored. Lower its clock noise or jumps.");
    }
    return keyedIn;
  }

  @Override
  public boolean step() {
    if (stream.next((bytes, samples) -> baseband.accept(decoder.decode(bytes, samples), samples))) {
      return true;
    }
    // A run of no duration has one epoch, and no samples.
    baseband.accept(new short[0], 0);
    baseband.finish();
    return false;
  }

  /** Passes a message from the baseband on to the navigation firmware. */
  private void navigate(MessageType type, int id, byte[] bytes, int length) {
    if (type == MessageType.OBSERVATION) {
      Truth truth = epochs.element().truth;
      scorer.open().truth.read(ByteBuffer.wrap(truth.bytes()));
      context.record(station, truth);
      sendSamples(truth.epoch);
    }
    recorder.accept(type, id, bytes, length);
    findings.accept(type, id, bytes, length);
    navigation.accept(type, id, bytes, length);
  }

  /** The sensors reach the navigation firmware directly, and not through the radio. */
  private void sendSamples(int epoch) {
    if (sensors != null) {
      for (byte[] part :
          sensors.drain(keyedIn.run(), station, epoch, epoch * context.scenario.step() / 1e9)) {
        recorder.accept(MessageType.SENSORS, station, part, part.length);
        navigation.accept(MessageType.SENSORS, station, part, part.length);
      }
    }
  }

  private void score(MessageType type, int id, byte[] bytes, int length) {
    if (in.open(MessageType.FIX, bytes, length) == null && fix.read(in)) {
      recorder.accept(type, id, bytes, length);
      // There is no link whose latency could be judged.
      fix.deviceNanos = 0;
      scorer.answer(fix, 0);
      epochs.remove();
    }
  }

  @Override
  public long elapsed() {
    return stream.elapsed();
  }

  @Override
  public RunEnd end() {
    return world.end();
  }
}
