package lnss.rig;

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
import lnss.io.BadInput;
import lnss.io.Breakdown;
import lnss.radio.SampleDecoder;
import lnss.radio.TrueSignal;
import lnss.rig.event.EventLog;
import lnss.rig.score.RunResult;
import lnss.rig.score.Scorer;
import lnss.scenario.Scenario;
import lnss.scenario.Station;
import lnss.world.Truth;

/**
 * The closed loop through samples. The receiver gets nothing but them, and what an operator would
 * key in.
 */
public final class BasebandRun {
  private record Epoch(Truth truth, List<TrueSignal> signals) {}

  public final BasebandLog findings;
  private final TruthModel world;
  private final Scenario scenario;
  private final Transmission transmission;
  private final Tuning tuning;
  private final Rig.Setup setup;
  private final EventLog log;
  private final Scorer scorer;
  private final Port recorder;
  private final Deque<Epoch> epochs = new ArrayDeque<>();
  private final Packet in = new Packet();
  private final Fix fix = new Fix();

  /** Of the setup it uses the folder, recorder, NMEA, listener and progress. */
  public BasebandRun(TruthModel world, Transmission transmission, Tuning tuning, Rig.Setup setup) {
    this.world = world;
    this.transmission = transmission;
    this.tuning = tuning;
    this.setup = setup;
    scenario = world.scenario;
    log = new EventLog(setup.listener(), setup.progress(), setup.recorder());
    scorer = new Scorer(scenario, 0, setup.folder(), setup.listener(), log);
    recorder = Objects.requireNonNullElse(setup.recorder(), Port.NONE);
    findings =
        new BasebandLog(
            tuning,
            requireNonNull(setup.folder()),
            elapsed -> epochs.element().signals,
            log::record);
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

  /** Never throws: the result names the failure. */
  public RunResult run() {
    boolean partial = true;
    RuntimeException failure = null;
    try (world;
        findings) {
      partial = !play();
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      failure = Breakdown.explained(e);
    }
    return Rig.conclude(
        world, setup.recorder(), List.of(scorer), log, scenario.toml(), partial, failure);
  }

  private boolean play() {
    Station.Device device = scenario.user().device();
    MapTile map = world.map(0);
    if (map != null && setup.recorder() != null) {
      setup.recorder().map(0, map.bytes());
    }
    var navigation =
        new ReceiverHost(
            0, run -> device.spec(), device.timeout(), () -> map, setup.nmea(), this::score);
    Announcement keyedIn = world.announcement(0, 1);
    var baseband =
        new Baseband(
            tuning,
            keyedIn.start(),
            start -> {
              if (start != keyedIn.start()) {
                throw new BadInput(
                    "the receiver's clock is over 0.3 s from the signals', so its epochs cannot be scored. Lower its clock noise or jumps.");
              }
              return keyedIn;
            },
            (type, id, bytes, length) -> {
              open(type);
              recorder.accept(type, id, bytes, length);
              findings.accept(type, id, bytes, length);
              navigation.accept(type, id, bytes, length);
            },
            findings);
    var stream =
        new SampleStream(
            new RadioWorld(
                world,
                transmission,
                log,
                (truth, signals) -> epochs.add(new Epoch(truth, signals))),
            scenario,
            transmission);
    var decoder = new SampleDecoder(transmission.sampling().format());
    setup.progress().begin("run, ms", scenario.duration() / 1_000_000);
    boolean whole =
        stream.play(
            (bytes, samples) -> baseband.accept(decoder.decode(bytes, samples), samples),
            setup.progress());
    // A run of no duration has one epoch, and no samples.
    baseband.accept(new short[0], 0);
    baseband.finish();
    stream.warn(setup.progress());
    return whole;
  }

  private void open(MessageType coming) {
    if (coming == MessageType.OBSERVATION) {
      byte[] truth = epochs.element().truth.bytes();
      scorer.open().truth.read(ByteBuffer.wrap(truth));
      if (setup.recorder() != null) {
        setup.recorder().truth(0, truth, truth.length);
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
}
