package io.hushgrid.operator.service;

import io.hushgrid.operator.rolling.Cadence;
import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.operator.service.queue.Idempotency;
import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.service.Settings;
import io.hushgrid.service.SupervisedLoop;
import io.hushgrid.service.Supervisor;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Re-plans on a schedule, if the settings name a grid to do it with. */
@Singleton
class RollingLoop {
  private static final Logger LOG = Logger.getLogger(RollingLoop.class);
  private static final Duration QUARTER_HOUR = Duration.ofMinutes(15);
  private static final Duration USUAL_LEAD = Duration.ofMinutes(5);
  private static final int USUAL_PERIODS = 96;

  private static final int MOST_WARNINGS = 1000;

  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private final @Nullable Replanner replanner;

  RollingLoop(
      RollingSettings settings,
      RunQueue runQueue,
      Terms terms,
      ZoneId zone,
      TelemetryResolver telemetry,
      Absentees absentees,
      AcceptedOffers offers,
      MeteringLoop metering) {
    Path file = settings.grid().orElse(null);
    if (file == null) {
      replanner = null;
      return;
    }
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw Settings.refusal("rolling.grid", "names " + file + ", which cannot be read");
    }
    Cadence cadence = cadence(settings, zone);
    replanner =
        new Replanner(
            cadence,
            horizon -> {
              absentees.requirePoolsFit(terms.protocol());
              return offers.addedTo(
                  GridFile.read(file, telemetry, horizon, absentees::reserveKw, this::warnOnce));
            },
            new QueuedRuns(runQueue, inTime(terms, cadence), metering),
            InstantSource.system());
  }

  private void warnOnce(String warning) {
    if (warned.size() < MOST_WARNINGS && warned.add(warning)) {
      LOG.warn(warning);
    }
  }

  private static Cadence cadence(RollingSettings settings, ZoneId zone) {
    Duration step = settings.step().orElse(QUARTER_HOUR);
    Duration every = settings.every().orElse(step);
    try {
      return new Cadence(
          every,
          settings.lead().orElse(Collections.min(List.of(every, USUAL_LEAD))),
          step,
          settings.periods().orElse(USUAL_PERIODS),
          zone);
    } catch (IllegalArgumentException e) {
      throw Settings.refusal(
          "rolling.every", "and the rolling step, periods and lead do not fit: " + e.getMessage());
    }
  }

  /**
   * The search stops with a third of the lead left, in which to settle and confirm. Cars keep pace,
   * so that none leaves the next horizon too much.
   */
  private static Terms inTime(Terms usual, Cadence cadence) {
    Duration limit = cadence.lead().multipliedBy(2).dividedBy(3);
    return usual
        .withPacing(true)
        .withTimeLimit(
            Collections.min(List.of(limit, Objects.requireNonNullElse(usual.timeLimit(), limit))));
  }

  void start(@Observes StartupEvent event, Supervisor supervisor, MeterRegistry registry) {
    Replanner planner = replanner;
    if (planner != null) {
      Gauge.builder("hushgrid.rolling.held.up", () -> planner.problem().isPresent() ? 1 : 0)
          .description("1 while a scheduled run cannot start")
          .register(registry);
      supervisor.start("rolling", loop -> work(loop, planner));
    }
  }

  private static void work(SupervisedLoop loop, Replanner planner) throws InterruptedException {
    loop.readyWhen(() -> true);
    while (!loop.isStopping()) {
      Optional<String> before = planner.problem();
      try {
        planner.tick();
      } catch (Journal.Outage e) {
        // The queue's and the telemetry's own loops report their outages.
        LOG.debugf("No run can be scheduled now: %s", e.getMessage());
      }
      planner
          .problem()
          .filter(problem -> !before.equals(Optional.of(problem)))
          .ifPresent(problem -> LOG.warnf("A scheduled run is held up: %s", problem));
      Thread.sleep(500);
    }
  }

  Optional<Replanner> replanner() {
    return Optional.ofNullable(replanner);
  }

  /** Always up: an operator that cannot re-plan must go on serving the plan in force. */
  @Produces
  @Singleton
  @Readiness
  HealthCheck health() {
    return () -> HealthCheckResponse.named("rolling").withData("state", state()).up().build();
  }

  private String state() {
    if (replanner == null) {
      return "off";
    }
    return replanner.problem().isPresent() ? "held up; the log says why" : "on schedule";
  }

  /** Puts scheduled runs in the same queue as any other. */
  private record QueuedRuns(RunQueue runQueue, Terms terms, MeteringLoop metering)
      implements Replanner.Runs {
    @Override
    public boolean busy() {
      // A live run that waits behind a trial must not keep out the run that would end the trial.
      return runQueue.hasOpen(Terms::isRolling)
          || (runQueue.hasOpen(open -> open.purpose() == Purpose.PLAN)
              && !runQueue.hasOpen(open -> open.purpose() == Purpose.TRIAL));
    }

    @Override
    public Grid withPeakSoFar(Grid grid, @Nullable PlanInForce basis) {
      return metering.withPeakSoFar(grid, basis);
    }

    @Override
    public Optional<PlanInForce> inForce() {
      return runQueue.planInForce().flatMap(RunView::planToFollow);
    }

    /** The horizon alone makes the request the same, so a restart plans none twice. */
    @Override
    public void start(Grid grid) {
      Horizon horizon = grid.horizon();
      runQueue.submit(
          grid,
          terms,
          "Scheduled for " + horizon.format(horizon.start()),
          Idempotency.of("hushgrid/rolling/" + horizon.start()));
    }

    @Override
    public boolean carriesPeak() {
      return terms.protocol().hasFullGrid();
    }
  }
}
