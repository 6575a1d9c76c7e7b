package lnss.rig.judge;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lnss.api.Solution;
import lnss.firmware.wire.Drop;
import lnss.firmware.wire.Fix;
import lnss.firmware.wire.MessageType;
import lnss.firmware.wire.Observation;
import lnss.firmware.wire.Packet;
import lnss.scenario.Check;
import org.jspecify.annotations.Nullable;

/**
 * Follows what a device was sent as docs/protocol.md would have it read, and checks its conduct.
 */
final class MessageChecks {
  private static final int REMEMBERED = 1024;

  /** In metres: a solver that iterates again from its own answer moves less than this. */
  private static final double SAME = 1e-3;

  /** What was asked of one epoch. */
  private static final class Request {
    final Observation observation;
    int copies = 1;
    int answers;
    final Solution first = new Solution();

    /** A message to be dropped that came just before it, or null. */
    @Nullable String decoy;

    Request(Observation observation) {
      this.observation = observation;
    }
  }

  final CounterCheck counters;
  private final Rule answers;
  private final Rule dropping;
  private final Rule repeated;
  private final Rule same;
  private final Rule holding;
  private final TreeMap<Integer, Request> requests = new TreeMap<>();
  private final Packet in = new Packet();
  private final Observation scratch = new Observation();

  private int run;
  private int satellites;
  private int repeatsToCount;
  private @Nullable String decoy;

  MessageChecks(Scorecard card, boolean alone) {
    counters = new CounterCheck(card, alone);
    answers = card.always(Check.ANSWERS);
    dropping = card.always(Check.DROPPING);
    // A repeat that comes while the first copy is still held has no answer of its own.
    repeated = card.mostly(Check.REPEATS, 0.25);
    same = card.always(Check.REPEATS);
    holding = card.always(Check.HOLDING);
  }

  void begin(int itsRun) {
    run = itsRun;
    counters.allow(Drop.REPEATED, 2);
    counters.allow(Drop.STALE, 2);
  }

  /** A first broadcast may come before its announcement, or again as a retained message. */
  void meetSatellite() {
    satellites++;
    counters.allow(Drop.REPEATED, 1);
    counters.allow(Drop.STALE, 2);
  }

  void resent() {
    counters.resent(satellites + 3);
  }

  /** Null if it was never sent whole and in order. */
  @Nullable Observation observation(int epoch) {
    Request request = requests.get(epoch);
    return request == null ? null : request.observation;
  }

  void sent(MessageType type, byte[] bytes, int length) {
    if (length == 0) {
      return;
    }
    Drop flaw = in.open(type, bytes, length);
    if (flaw != null) {
      counters.demand(flaw);
      decoy =
          flaw == Drop.UNKNOWN && type == MessageType.OBSERVATION
              ? "an observation of another version"
              : decoy;
    } else if (type == MessageType.OBSERVATION) {
      observe();
    } else if (type == MessageType.SENSORS) {
      // A device on a line gets these even if it does not know them, or has no room for them.
      Stream.of(Drop.UNKNOWN, Drop.TRUNCATED, Drop.CORRUPT)
          .forEach(drop -> counters.allow(drop, 1));
    } else {
      // Whether an announcement or ephemeris that is no news gets counted is up to the device.
      counters.allow(Drop.REPEATED, 1);
      counters.allow(Drop.STALE, 1);
    }
  }

  private void observe() {
    if (!scratch.read(in)) {
      return;
    }
    int epoch = scratch.epoch;
    Map.Entry<Integer, Request> newest = requests.lastEntry();
    if (in.run() != run) {
      counters.demand(Drop.STALE);
      decoy = "an observation of another run";
    } else if (newest != null && epoch < newest.getKey()) {
      counters.demand(Drop.STALE);
      dropping.tried++;
    } else if (newest != null && epoch == newest.getKey()) {
      newest.getValue().copies++;
      counters.allow(Drop.REPEATED, 1);
      repeatsToCount++;
    } else {
      // A repeat follows the first answer, which therefore cannot count it.
      for (; repeatsToCount > 0; repeatsToCount--) {
        counters.demand(Drop.REPEATED);
      }
      var request = new Request(scratch.copy());
      request.decoy = decoy;
      decoy = null;
      requests.put(epoch, request);
      if (requests.size() > REMEMBERED) {
        requests.pollFirstEntry();
      }
    }
  }

  void rejected(int epoch, String why) {
    answers.test(epoch, false, () -> new Rule.Complaint("a well-formed answer", "one " + why));
  }

  void held(int epoch, boolean waited) {
    // Copies that come while the first is held have one answer between them.
    Request request = requests.get(epoch);
    if (request != null) {
      request.copies = 1;
    }
    holding.test(
        epoch,
        waited,
        () ->
            new Rule.Complaint(
                "no answer until the ephemeris that the observation names had come",
                "an answer before it",
                "the lockstep flag is ignored, or issues are not compared as (int16)(a − b)"));
  }

  void answered(Fix fix) {
    Request request = requests.get(fix.epoch);
    if (request == null) {
      dropping.test(
          fix.epoch,
          false,
          () ->
              new Rule.Complaint(
                  "no answer to an observation that was old or spoilt",
                  "an answer",
                  "the order of epochs or the CRC is not checked"));
      return;
    }
    if (request.answers++ == 0) {
      request.first.copyFrom(fix.solution);
    } else if (request.copies > 1) {
      Solution again = fix.solution;
      boolean alike =
          again.status == request.first.status
              && again.integrity == request.first.integrity
              && (!fix.isFix()
                  || IntStream.range(0, 3)
                      .allMatch(
                          i -> Math.abs(again.position[i] - request.first.position[i]) <= SAME));
      same.test(
          fix.epoch,
          alike,
          () ->
              new Rule.Complaint(
                  "the same fix again for a repeated observation",
                  "another",
                  "the epoch is solved twice"));
    }
  }

  /**
   * False if the answer is to a message that should have been dropped, and so says nothing more.
   *
   * @param skyOpen whether the epoch has satellites that any device would count
   */
  boolean score(Fix fix, boolean skyOpen) {
    answers.tried++;
    counters.score(fix);
    // Answers come in order, so the epoch before has had all that it will get.
    Map.Entry<Integer, Request> before = requests.lowerEntry(fix.epoch);
    if (before != null && before.getValue().copies > 1 && before.getValue().answers > 0) {
      repeated.test(
          before.getKey(),
          before.getValue().answers > 1,
          () -> new Rule.Complaint("a second answer to a repeated observation", "none"));
    }
    Request request = requests.get(fix.epoch);
    // A decoy has no signals, which no device could make a fix of.
    return request != null
        && (request.decoy == null
            || !skyOpen
            || dropping.test(
                fix.epoch,
                fix.visible > 0 || fix.used > 0,
                () -> new Rule.Complaint("no answer to " + request.decoy, "an answer")));
  }
}
