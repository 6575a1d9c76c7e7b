package lnss.firmware.baseband;

import java.util.Arrays;
import java.util.function.LongFunction;
import lnss.firmware.afs.Afs;
import lnss.firmware.afs.FrameDecoder;
import lnss.firmware.wire.Announcement;
import lnss.firmware.wire.Port;

/**
 * The software receiver's firmware. It takes samples, and sends an announcement, ephemerides and
 * observations to the navigation firmware.
 *
 * <p>Its state is the recent samples ({@link SampleSums}), one {@link Channel} for each PRN, the
 * acquisition {@link Search}, and the receiver clock in {@link Messages}. All work is scheduled by
 * the sample count, for a sample rate fs:
 *
 * <pre>{@code
 * channels and search run at sample   floor(k · 2 ms · fs)
 * observation k is made at sample     floor(k · step · fs)
 * }</pre>
 *
 * <p>So the output does not depend on how the samples are divided among calls. It has no thread or
 * system clock, and steady tracking allocates nothing. Call it from one thread at a time.
 *
 * <p>The structure is this project's own.
 */
public final class Baseband {
  /**
   * A signal that is lost within this many seconds may do so again and again, which must not stall
   * the search.
   */
  private static final double BRIEF_LOCK = 1;

  private final Tuning tuning;
  private final Probe probe;
  private final SampleSums sums;
  private final Conditioner conditioner;
  private final Channel[] channels;
  private final Continuity continuity;
  private final CarrierOffset offset;
  private final CodeRates rates;
  private final Sides sides;
  private final Search search;
  private final Messages messages;
  private final Band band = new Band();
  private final FrameDecoder decoder = new FrameDecoder();
  private long periods;
  private int epoch;

  /**
   * Creates the receiver, and sends its first announcement.
   *
   * @param start the receiver clock's reading at the first sample, in TT nanoseconds since J2000.
   *     Any guess will do, since the signals correct it
   * @param announcer gives the announcement of a run that starts at a given clock reading. It is
   *     called again each time the clock is stepped
   */
  public Baseband(
      Tuning tuning, long start, LongFunction<Announcement> announcer, Port out, Probe probe) {
    this.tuning = tuning;
    this.probe = probe;
    sums = new SampleSums(tuning);
    conditioner = new Conditioner(tuning, sums, probe);
    var listener = new ChannelListener();
    channels =
        tuning.prns().stream()
            .map(prn -> new Channel(prn, sums, tuning, band, listener, probe))
            .toArray(Channel[]::new);
    continuity = new Continuity(channels);
    rates = new CodeRates(channels, tuning);
    offset = new CarrierOffset(channels, rates, tuning);
    sides = new Sides(tuning, conditioner, rates);
    search = new Search(channels, sums, tuning, new SearchListener(), probe);
    messages = new Messages(tuning, start, announcer, out, probe);
  }

  /**
   * Makes it a hot start. Call it before the first sample. Returns the number of satellites that it
   * expects at that time.
   */
  public int aid(HotStart stored) {
    var sky = new StoredSky(stored);
    messages.awaiting = sky;
    long now = Afs.toTt(messages.clock.origin);
    return search.expect(
        Arrays.stream(channels)
            .mapToDouble(channel -> sky.doppler(channel.prn, now, tuning.carrier()))
            .toArray());
  }

  /** Processes the first {@code samples} samples of the array, each stored as I and then Q. */
  public void accept(short[] iq, int samples) {
    for (int done = 0; ; ) {
      double epochAt = (double) (epoch * messages.step()) * tuning.sampleRate() / 1e9;
      long nextEpoch = (long) Math.floor(epochAt);
      long nextPeriod = (long) ((double) periods * tuning.samplesAPeriod());
      int more = (int) Math.min(samples - done, Math.min(nextEpoch, nextPeriod) - sums.count);
      conditioner.add(iq, done, more);
      done += more;
      probe.finished(BasebandStage.INTAKE);
      if (sums.count == nextPeriod) {
        step();
      } else if (sums.count == nextEpoch) {
        if (messages.observe(epoch++, epochAt, channels)) {
          probe.started(epochAt / tuning.sampleRate());
        }
        probe.finished(BasebandStage.NAVIGATE);
      } else {
        return;
      }
    }
  }

  private void step() {
    int tracked = 0;
    boolean wasNarrow = band.narrow;
    for (Channel channel : channels) {
      channel.catchUp();
      tracked += channel.isLocked() ? 1 : 0;
    }
    if (band.narrow && !wasNarrow) {
      probe.narrowed((double) sums.count / tuning.sampleRate());
    }
    if (periods % CarrierOffset.PERIODS == 0) {
      double hertz = offset.test();
      if (rates.areMirrored()) {
        startOver();
      } else if (hertz != 0) {
        retune(hertz);
      }
    }
    if (!sides.waitsFor(channels)) {
      search.step(tracked);
    }
    probe.finished(BasebandStage.SEARCH);
    periods++;
  }

  /** Moves the carriers a little, while the channels go on tracking. */
  private void retune(double hertz) {
    conditioner.retune(hertz);
    conditioner.report();
    rates.retune(hertz);
    for (Channel channel : channels) {
      channel.retune(hertz);
    }
  }

  /** Undoes the relation that {@link CodeRates} has found, and searches for all signals again. */
  private void startOver() {
    conditioner.retune(rates.offset);
    if (rates.mirrored) {
      conditioner.mirror();
    }
    conditioner.report();
    rates.forget();
    for (Channel channel : channels) {
      channel.stop();
    }
    search.retuned(rates.offset, rates.mirrored);
  }

  /** After the last sample, completes the search and decodes each channel's first frame so far. */
  public void finish() {
    search.finish();
    for (Channel channel : channels) {
      if (channel.awaitsItsFirstFrame() && decoder.decode(channel.symbols)) {
        probe.decoded(channel.prn, channel.nco.time(), decoder);
        probe.frame(channel.prn, channel.nco.time(), outcome());
      }
    }
  }

  private Probe.Outcome outcome() {
    return decoder.whole ? Probe.Outcome.WHOLE : Probe.Outcome.PARTLY;
  }

  /** Whether enough signals are locked for a drop of samples to have been noticed. */
  public boolean seesDrops() {
    return Arrays.stream(channels).filter(Channel::isLocked).count() >= 2;
  }

  /** Whether a decoded frame or a hot start has given the date and time. */
  public boolean knowsTheTime() {
    return messages.clock.isDated();
  }

  private final class SearchListener implements Search.Listener {
    @Override
    public void found(Channel channel, Detection detection, boolean expected) {
      sides.found(detection);
      if (expected) {
        sides.settle();
      }
      rates.sight(channel.prn, detection.start(), detection.doppler());
      if (rates.disagree(channel.prn)) {
        startOver();
      } else {
        channel.start(detection);
      }
    }

    @Override
    public boolean passEnded() {
      return sides.endPass();
    }
  }

  private final class ChannelListener implements Channel.Listener {
    @Override
    public void synchronised(Channel channel) {
      switch (continuity.compare(channel)) {
        case NOTHING -> {}
        case JUMP -> probe.jumped(continuity.time, continuity.seconds);
        case LOST -> {
          messages.clock.lose();
          // A frame's number from before the drop would set the clock wrong by whole frames.
          Arrays.stream(channels).forEach(Channel::forgetFrame);
          probe.jumped(continuity.time, Double.NaN);
        }
      }
      messages.clock.align(elapsed(channel), channel.place * Afs.PERIOD);
      // By convention, the carrier phase starts within one cycle of the pseudorange.
      double cycles =
          tuning.carrier() * messages.clock.flight(elapsed(channel), channel.place * Afs.PERIOD);
      channel.nco.phase -= Math.rint(channel.nco.phase + cycles);
      probe.locked(channel.prn, channel.nco.time());
      rates.sight(channel.prn, channel.nco.time() * tuning.sampleRate(), channel.nco.frequency);
      sides.settle();
      search.hurry();
    }

    @Override
    public void frameEnded(Channel channel, boolean followed) {
      boolean decoded = decoder.decode(channel.symbols);
      if (decoded) {
        probe.decoded(channel.prn, channel.nco.time(), decoder);
      }
      if (!decoded) {
        if (followed) {
          probe.frame(channel.prn, channel.nco.time(), Probe.Outcome.FAILED);
        }
      } else if (messages.clock.agrees(elapsed(channel), decoder.nextFrame, channel.prn)
          && messages.ephemeris(channel.prn, decoder.message, elapsed(channel))) {
        probe.frame(channel.prn, channel.nco.time(), outcome());
      } else if (followed) {
        probe.frame(channel.prn, channel.nco.time(), Probe.Outcome.FOREIGN);
      }
      probe.finished(BasebandStage.DECODE);
    }

    @Override
    public void lost(Channel channel) {
      probe.lost(channel.prn, channel.nco.time());
      if (channel.nco.time() - channel.lockedAt > BRIEF_LOCK) {
        search.startOver();
      }
    }

    private static long elapsed(Channel channel) {
      return Math.round(1e9 * channel.nco.time());
    }
  }
}
