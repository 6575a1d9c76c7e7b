package lnss.rig.view;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.LockSupport;
import lnss.firmware.wire.Ephemeris;
import lnss.io.Json;
import lnss.io.Numbers;
import lnss.io.Threads;
import lnss.report.Page;
import lnss.rig.event.Event;
import lnss.rig.event.RunListener;
import lnss.rig.event.ScoredEpoch;
import lnss.scenario.Scenario;
import lnss.world.terrain.Scenery;

/**
 * The state behind the dashboard. The loop only drops notes into a bounded queue, and another
 * thread does the rest, so no browser can hold it up.
 */
final class LiveView implements RunListener, AutoCloseable {
  private static final int EVENTS_SHOWN = 12;

  private final Scenario scenario;
  private final RunPlots plots;
  private final BlockingQueue<Runnable> notes = new ArrayBlockingQueue<>(16_384);
  private final ArrayDeque<Event> events = new ArrayDeque<>();
  private volatile String state = "starting";
  private volatile boolean closed;

  LiveView(Scenario scenario, Scenery scenery) {
    this.scenario = scenario;
    plots = new RunPlots(scenario, scenery);
    // It polls, since waking a waiting thread would cost the loop a system call each epoch.
    Threads.daemon(
            "live-view",
            () -> {
              while (!closed) {
                catchUp();
                LockSupport.parkNanos(50_000_000);
              }
            })
        .start();
  }

  private synchronized void catchUp() {
    List<Runnable> batch = new ArrayList<>();
    notes.drainTo(batch);
    batch.forEach(Runnable::run);
  }

  @Override
  public void epoch(ScoredEpoch scored) {
    notes.offer(() -> plots.epoch(scored));
  }

  @Override
  public void ephemeris(Ephemeris ephemeris) {
    notes.offer(() -> plots.ephemeris(ephemeris));
  }

  @Override
  public void event(double elapsed, String text) {
    notes.offer(
        () -> {
          events.addFirst(new Event(elapsed, text));
          if (events.size() > EVENTS_SHOWN) {
            events.removeLast();
          }
        });
  }

  @Override
  public void state(String text) {
    state = text;
  }

  synchronized Page page() {
    catchUp();
    ScoredEpoch last = plots.last();
    var page =
        new Page("lnss live", scenario.describe() + ", " + scenario.user().device().label())
            .fact("Rig", state)
            .fact("Device", last == null ? "no answer yet" : last.status());
    if (last != null) {
      page.fact("Elapsed", Numbers.plain(last.elapsed()) + " s")
          .fact("In view", Numbers.fixed(last.visible(), 0))
          .fact("HDOP", Numbers.fixed(last.hdop(), 2))
          .fact("Horizontal error", Numbers.fixed(last.horizontal(), 2) + " m");
      if (!Double.isNaN(last.latencyMs())) {
        page.fact("Round trip", Numbers.fixed(last.latencyMs(), 2) + " ms");
      }
    }
    plots.draw(page, scenario.user().place(), true);
    page.panel("table", "Events, newest first")
        .put("columns", List.of("elapsed_s", "event"))
        .put("rows", Json.rows(List.copyOf(events)))
        .put("narrow", true);
    return page;
  }

  @Override
  public void close() {
    closed = true;
  }
}
