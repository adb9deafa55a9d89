package io.hushgrid.operator.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.rolling.LastPlans;
import io.hushgrid.operator.service.queue.QueueListener;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.result.ReportWording;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.service.RunLogging;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Turns what the queue does into metrics and log lines. They hold counts, and nothing about any one
 * agent.
 */
@Singleton
class QueueMetrics implements QueueListener {
  private static final Logger LOG = Logger.getLogger(QueueMetrics.class);

  private final MeterRegistry registry;
  private final Absentees absentees;
  private final Timer rounds;
  private final MultiGauge groupsLeftOut;
  private final MultiGauge membersMissing;
  private final Map<Status, Counter> runs = new EnumMap<>(Status.class);
  private final Counter trials;
  private volatile int missing;
  private volatile int leftOut;
  private volatile double lastGap = Double.NaN;

  QueueMetrics(MeterRegistry registry, Absentees absentees) {
    this.absentees = absentees;
    this.registry = registry;
    groupsLeftOut =
        MultiGauge.builder("hushgrid.group.left.out")
            .description("1 for each group that the last run went on without")
            .register(registry);
    membersMissing =
        MultiGauge.builder("hushgrid.members.missing")
            .description("The pools, by name, and the gateways that the last run went without")
            .register(registry);
    Stream.of(StopReason.values()).forEach(reason -> stops(reason.label()));
    rounds =
        Timer.builder("hushgrid.round")
            .description("Time from a query's commit to its total")
            .serviceLevelObjectives(
                LongStream.of(10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 60_000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);
    trials =
        Counter.builder("hushgrid.trials")
            .description("Trials that this instance has driven to their end")
            .register(registry);
    Stream.of(Status.METERED, Status.FAILED).forEach(this::meterings);
    for (Status status : EnumSet.complementOf(EnumSet.of(Status.METERED, Status.OFFERED))) {
      runs.put(
          status,
          Counter.builder("hushgrid.runs")
              .description("Runs that this instance has driven to their end")
              .tag("status", status.label())
              .register(registry));
    }
  }

  void watch(RunQueue runQueue) {
    showLeftOut(List.of());
    showMissing(List.of());
    gauge(
        "hushgrid.agents.missing",
        "Members without a share at the open round's last roll call",
        () -> missing);
    gauge("hushgrid.agents.left.out", "Known agents outside the last run's cohort", () -> leftOut);
    gauge(
        "hushgrid.agents.uncertified",
        "Agents that still follow a schedule, though their block is revoked or has expired",
        () -> absentees.uncertified().stream().mapToInt(LastPlans.Uncertified::agents).sum());
    gauge("hushgrid.runs.queued", "Runs that wait for their turn", runQueue::queued);
    gauge(
        "hushgrid.gap",
        "The proven gap of the run in progress or else the last, as a share of its cost",
        () ->
            runQueue
                .inProgress()
                .filter(run -> run.purpose().isAdopted())
                .map(QueueMetrics::gapOf)
                .orElse(lastGap));
  }

  /** One row is always there, so that a missing metric means a fault. */
  private void showLeftOut(List<GroupLeftOut> groups) {
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    rows.add(MultiGauge.Row.of(Tags.of("group", "none", "reason", "none"), 0));
    for (GroupLeftOut left : groups) {
      String cause = left.impossible() ? "impossible" : "missing";
      String reason = left.fault() == null ? cause : left.fault().label();
      rows.add(
          MultiGauge.Row.of(Tags.of("group", String.valueOf(left.group()), "reason", reason), 1));
    }
    groupsLeftOut.register(rows, true);
  }

  /** Gateways have an empty label for the pool, and a pool keeps its label under a new key. */
  private void showMissing(List<Absence> absences) {
    Map<Tags, Integer> members = new HashMap<>(Map.of(Tags.of("pool", "", "reason", "none"), 0));
    for (Absence absence : absences) {
      String pool = absence.pool() ? PoolNames.of(absence.blocks().get(0)) : "";
      members.merge(
          Tags.of("pool", pool, "reason", absence.cause().label()),
          absence.members(),
          Integer::sum);
    }
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    members.forEach((tags, count) -> rows.add(MultiGauge.Row.of(tags, count)));
    membersMissing.register(rows, true);
  }

  private Counter meterings(Status status) {
    return Counter.builder("hushgrid.metering.runs")
        .description("Metering runs that this instance has driven to their end")
        .tag("status", status.label())
        .register(registry);
  }

  private Counter stops(String reason) {
    return Counter.builder("hushgrid.search.stops")
        .description("Live runs, by why their search stopped")
        .tag("reason", reason)
        .register(registry);
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  private static double gapOf(RunView run) {
    return run.result().bounds().gap().orElse(Double.NaN);
  }

  @Override
  public void driving(String runId) {
    RunLogging.mark(runId);
    LOG.info("Driving the run");
  }

  @Override
  public void summed(Duration roundTime) {
    rounds.record(roundTime);
    missing = 0;
  }

  @Override
  public void missing(int agents) {
    missing = agents;
    LOG.warnf("The round is overdue, and %d members have sent no share", agents);
  }

  @Override
  public void warned(String clause) {
    LOG.warnf("In this run, %s", clause);
  }

  @Override
  public void broke(String runId, RuntimeException cause) {
    LOG.error("An internal error fails the run", cause);
  }

  @Override
  public void ended(RunView run, List<EnrolledBlock> blocks) {
    absentees.ended(run, blocks);
    Outcome outcome = run.outcome().orElseThrow();
    missing = 0;
    Counter ended =
        switch (run.purpose()) {
          case PLAN -> requireNonNull(runs.get(outcome.status()));
          // A trial that finds no plan has done its job, and must raise no alert.
          case TRIAL -> trials;
          case METERING -> meterings(outcome.status());
        };
    ended.increment();
    if (run.purpose().isAdopted()) {
      measure(run, outcome);
    }
    LOG.infof(
        "The run ended as %s after %d rounds%s",
        outcome.status().label(),
        outcome.effort().rounds(),
        outcome.reason() == null ? "" : ": " + outcome.reason());
    if (run.planToFollow().isPresent() && run.horizonWasOver()) {
      LOG.warn("Its horizon is over, so its plan is recorded and no agent follows it");
    }
    RunLogging.mark(null);
  }

  private void measure(RunView run, Outcome outcome) {

    leftOut = outcome.turnout().agentsLeftOut();
    lastGap = gapOf(run);
    for (GroupLeftOut left : outcome.turnout().groupsLeftOut()) {
      LOG.warnf("Group %d was left out: %s", left.group(), ReportWording.whyLeftOut(left));
    }
    showLeftOut(outcome.turnout().groupsLeftOut());
    if (!outcome.effort().stopReason().isEmpty()) {
      stops(outcome.effort().stopReason()).increment();
    }
    if (!run.wasCancelled()) {
      outcome.turnout().missing().forEach(absence -> LOG.warn(ReportWording.missing(absence)));
      showMissing(outcome.turnout().missing());
    }
  }
}
