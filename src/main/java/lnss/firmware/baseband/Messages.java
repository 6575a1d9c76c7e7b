package lnss.firmware.baseband;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import lnss.api.Measurements;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.Subframe2;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Ephemeris;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.firmware.wire.Port;
import org.jspecify.annotations.Nullable;

/**
 * Forms observations and ephemeris messages from the channels, for the navigation firmware. Its
 * state is the {@link ReceiverClock}, the current announcement, and each PRN's last issue of data.
 *
 * <p>For an epoch that lies Δt seconds after the start of a channel's code period, with T = 2 ms:
 *
 * <pre>{@code
 * transmit time = (symbol index + Δt / length of the period) T    s into the frame
 * pseudorange   = c (receiver time − transmit time)               m
 * Doppler       = k (PLL frequency + PLL rate · (Δt − T/2))       Hz
 * carrier phase = −k (NCO phase + NCO frequency · Δt)             cycles
 * C/N0          = 10 log10(2 · pilot C/N0)                        dB-Hz
 * }</pre>
 *
 * <p>The factor k = 2492.028 MHz / (the signal's carrier) scales to the standard's carrier. The
 * factor 2 adds the power of the data component.
 *
 * <p>Source of the observables: Kaplan and Hegarty (2006), Understanding GPS: Principles and
 * Applications, 2nd ed. The noise floors in their sigmas are this project's own.
 */
final class Messages {
  private static final int NONE = -1;

  /** The length of one chip of the pilot, in metres. */
  private static final double PILOT_CHIP = Ephemeris.LIGHT_SPEED * Afs.PERIOD / Afs.PILOT_CHIPS;

  /** The floor of the Doppler sigma in hertz, which covers a lag too small for {@link Wander}. */
  private static final double DOPPLER_FLOOR = 0.02;

  /**
   * Above about this Doppler, in hertz, the chip edges slide past the samples within the DLL's time
   * constant, so the sampling error averages out.
   */
  private static final double SLIDING = 500;

  final ReceiverClock clock;
  private final LongFunction<Announcement> announcer;
  private final Tuning tuning;
  private final Port out;
  private final Probe probe;
  private final Packet packet = new Packet();
  private final Observation observation = new Observation();
  private final KeplerArc kepler;
  private final byte[] body = new byte[Ephemeris.BODY];
  private final int[] issues = new int[Afs.MAX_PRN + 1];

  /** By PRN, the bodies that a hot start has given, and the last that frames have. */
  private final Map<Integer, byte[]> stored = new TreeMap<>();

  private final byte[][] heard = new byte[Afs.MAX_PRN + 1][0];

  /** The pseudorange variance due to rounding the chip edges to samples, in m². */
  private final double grain;

  private Announcement run;

  /** A hot start that the pseudoranges have yet to bear out. */
  @Nullable StoredSky awaiting;

  Messages(Tuning tuning, long start, LongFunction<Announcement> announcer, Port out, Probe probe) {
    this.probe = probe;
    this.tuning = tuning;
    this.announcer = announcer;
    this.out = out;
    clock = new ReceiverClock(Afs.fromTt(start));
    kepler = new KeplerArc(tuning.stillMoon());
    double resolution = Afs.delayResolution(tuning.sampleRate());
    double sample = Ephemeris.LIGHT_SPEED / tuning.sampleRate();
    grain = (resolution * resolution + sample * sample / Afs.PILOT_CHIPS) / 12;
    Arrays.fill(issues, NONE);
    run = announcer.apply(start);
    run.write(packet).sendTo(out);
  }

  long step() {
    return run.step();
  }

  /** Announces a new run if the receiver clock has been stepped. */
  private void announceClock() {
    if (Afs.toTt(clock.origin) != run.start()) {
      announce();
    }
  }

  /** The navigation firmware starts a new run without ephemerides. */
  private void announce() {
    Arrays.fill(issues, NONE);
    stored.clear();
    run = announcer.apply(Afs.toTt(clock.origin));
    run.write(packet).sendTo(out);
  }

  /**
   * The navigation firmware takes only later issues. So if the body that was just decoded differs
   * from a stored one, and is no later, a new run begins with the decoded ephemerides alone.
   */
  private void overruleStored(int prn, long elapsed) {
    byte[] own = stored.isEmpty() ? null : stored.remove(prn);
    if (own == null || Arrays.equals(own, body)) {
      return;
    }
    int order = Ephemeris.compareIssues(issue(body), issue(own));
    if (order == 0) {
      probe.overruled(prn, 1e-9 * (double) elapsed);
    }
    if (order <= 0) {
      announce();
      for (int other = 1; other < heard.length; other++) {
        if (heard[other].length > 0) {
          send(other, heard[other]);
        }
      }
    }
  }

  private static int issue(byte[] ephemeris) {
    return (ephemeris[0] & 255) << 8 | (ephemeris[1] & 255);
  }

  /**
   * Passes on the ephemeris in a subframe. Returns false unless the subframe holds an ephemeris of
   * that satellite in a known layout.
   */
  boolean ephemeris(int prn, Subframe2 message, long elapsed) {
    announceClock();
    if (message.readBody(prn, body)) {
      heard[prn] = Arrays.equals(heard[prn], body) ? heard[prn] : body.clone();
      overruleStored(prn, elapsed);
      send(prn, body);
      return true;
    }
    if (!kepler.elements.read(message, (clock.origin + elapsed) / 1_000_000_000L)) {
      return false;
    }
    int issue = (issues[prn] + 1) & 0xFFFF;
    try {
      kepler.write(prn, run.run(), issue, run.start() + elapsed, packet);
    } catch (ArithmeticException noOrbit) {
      return false;
    }
    issues[prn] = issue;
    packet.sendTo(out);
    return true;
  }

  private void send(int prn, byte[] ephemeris) {
    int issue = issue(ephemeris);
    if (issue != issues[prn]) {
      issues[prn] = issue;
      Ephemeris.wrap(prn, run.run(), ephemeris, packet).sendTo(out);
    }
  }

  /**
   * Sends the observation of the epoch at {@code sample}, which every channel must have reached.
   * Returns true if that epoch has borne out the hot start.
   */
  boolean observe(int epoch, double sample, Channel[] channels) {
    fill(epoch, sample, channels);
    StoredSky sky = clock.isDated() ? null : awaiting;
    int frames = sky == null ? StoredSky.UNCONFIRMED : sky.test(observation);
    if (sky != null && frames != StoredSky.UNCONFIRMED) {
      awaiting = null;
      clock.assume(frames);
      announceClock();
      stored.putAll(sky.stored.ephemerides());
      stored.forEach(this::send);
      fill(epoch, sample, channels);
    }
    observation.write(packet).sendTo(out);
    return frames != StoredSky.UNCONFIRMED;
  }

  private void fill(int epoch, double sample, Channel[] channels) {
    announceClock();
    observation.run = run.run();
    observation.receiver = run.receiver();
    observation.epoch = epoch;
    observation.time = run.start() + epoch * run.step();
    observation.carrier.present = true;
    observation.count = 0;
    for (Channel channel : channels) {
      if (channel.isLocked()
          && channel.tracking.isRanging()
          && !clock.isLost()
          && observation.count < Measurements.MAX_SIGNALS) {
        measure(channel, epoch * run.step(), channel.nco.until(sample), observation.count++);
      }
    }
  }

  /** Fills in one signal. Doppler and phase are scaled to the standard's carrier frequency. */
  private void measure(Channel channel, long elapsed, double samples, int row) {
    Nco nco = channel.nco;
    Tracking tracking = channel.tracking;
    double scale = Afs.CARRIER / tuning.carrier();
    double pilot = tracking.detector.carrierToNoise();
    double jitter = CarrierLoop.frequencySigma(tracking.noiseBandwidth(), pilot);
    observation.prn[row] = channel.prn;
    observation.issue[row] = Math.max(0, issues[channel.prn]);
    observation.range[row] =
        Ephemeris.LIGHT_SPEED
            * clock.flight(
                elapsed,
                (channel.place + (samples - tracking.dataCode.offset) / nco.length()) * Afs.PERIOD);
    observation.rangeSigma[row] =
        Math.sqrt(
            PILOT_CHIP * PILOT_CHIP * tracking.code().meanSquareError()
                + grain / (1 + Math.abs(nco.frequency) / SLIDING));
    observation.doppler[row] =
        scale
            * (tracking.carrier.frequency
                + tracking.carrier.rate * (samples / tuning.sampleRate() - Afs.PERIOD / 2));
    observation.dopplerSigma[row] =
        scale
            * tracking.carrier.wander.widen(
                Math.sqrt(jitter * jitter + DOPPLER_FLOOR * DOPPLER_FLOOR));
    observation.cn0[row] = 10 * StrictMath.log10(2 * pilot);
    observation.carrier.value[row] =
        -scale * (nco.phase + nco.frequency * samples / tuning.sampleRate());
    observation.carrier.sigma[row] =
        scale * CarrierLoop.phaseSigma(tracking.noiseBandwidth(), pilot);
    observation.carrier.lockTime[row] = 1e-9 * (double) elapsed - channel.lockedAt;
  }
}
