package io.hushgrid.agent.service;

import io.hushgrid.agent.billing.HomeAccounts;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.BlobFormat;
import io.hushgrid.agent.host.Listener;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.rolling.StoredByAgent;
import io.hushgrid.agent.service.store.TopicBacklog;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.service.RunLogging;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** How each agent's latest run went, for the API. Logs and metrics get only what is public. */
@Singleton
class RunNotes implements Listener {
  private static final Logger LOG = Logger.getLogger(RunNotes.class);

  private static final BlobFormat<LastRuns> FORMAT =
      new BlobFormat<>(LastRuns.class, "last-runs", 1);

  private final MeterRegistry registry;
  private final CarriedDevices carried;
  private final HostWrites writes;
  private final TopicBacklog backlog;
  private final PoolWatch pools;
  private final HomeAccounts accounts;

  /** Each list has one note. It is used under the lock of the carried devices. */
  private final StoredByAgent<LastRuns, LastRunNote> latest;

  /** Notes that come one at a time, and wait to be stored together. */
  private final List<LastRunNote> unusable = new ArrayList<>();

  private String warnedOfRun = "";

  record LastRunNote(
      String agentId,
      String runId,
      String outcome,
      @Nullable String refusal,
      @Nullable String problem,
      boolean quotesOthers) {}

  record LastRuns(List<LastRunNote> agents) {}

  RunNotes(
      MeterRegistry registry,
      CarriedDevices carried,
      Vault vault,
      HostedAgents hosted,
      HostWrites writes,
      TopicBacklog backlog,
      PoolWatch pools,
      HomeAccounts accounts) {
    this.accounts = accounts;
    latest =
        new StoredByAgent<>(
            vault,
            hosted,
            FORMAT,
            1,
            blob -> blob.agents.stream().collect(Collectors.groupingBy(LastRunNote::agentId)),
            lists -> new LastRuns(lists.values().stream().flatMap(List::stream).toList()));
    // Notes that cannot be read stop the service now.
    FORMAT.read(vault, FORMAT.name());
    this.carried = carried;
    this.registry = registry;
    this.writes = writes;
    this.backlog = backlog;
    this.pools = pools;
    count("adopted", 0);
    count("no-plan", 0);
  }

  /** Writes what waits, on the thread that drives the host. */
  void store() {
    if (!unusable.isEmpty()) {
      writes.run(() -> put(unusable.stream()));
      unusable.clear();
    }
  }

  Optional<LastRunNote> of(String agentId) {
    return carried.exclusively(() -> latest.of(agentId).stream().findAny());
  }

  /** Copies to the shelf the notes of single agents that move into a pool. */
  void shelve(Collection<String> agentIds) {
    writes.run(() -> latest.shelve(agentIds));
    writes.run(() -> accounts.shelve(agentIds));
  }

  /** Erases the notes that some agents had while they were single. */
  void eraseFromVault(Collection<String> agentIds) {
    writes.run(() -> latest.eraseFromVault(agentIds));
    writes.run(() -> accounts.eraseFromVault(agentIds));
  }

  @Override
  public void adopted(
      String runId,
      Horizon horizon,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> planned) {
    store();
    int agents =
        writes.inBatches(
            schedules,
            AgentSchedule::agentId,
            batch -> {
              carried.adopted(runId, horizon, batch, planned);
              put(batch.stream().map(one -> note(one.agentId(), runId, "adopted", null)));
              batch.forEach(one -> backlog.scheduleChanged(one.agentId()));
            });
    count("adopted", agents);
    RunLogging.during(
        runId, () -> LOG.infof("%d agents adopted the plan (pools count in whole tens)", agents));
  }

  @Override
  public void billed(
      RunConditions run, List<AgentSchedule> schedules, Map<String, List<Device>> planned) {
    writes.inBatches(
        schedules, AgentSchedule::agentId, batch -> accounts.adopted(run, batch, planned));
  }

  @Override
  public void headroom(Horizon horizon, Map<String, double[]> kw) {
    writes.run(() -> carried.headroom(horizon, kw));
  }

  @Override
  public void keptSchedules(Horizon horizon, List<String> agentIds) {
    writes.inBatches(
        agentIds,
        id -> id,
        batch -> {
          carried.planAgain(batch, horizon);
          batch.forEach(backlog::scheduleChanged);
        });
    carried.headroomTakenUp();
  }

  @Override
  public void refusedMetering(String runId, int members, Refusal refusal) {
    registry
        .counter("hushgrid.agent.metering.refusals", "reason", refusal.reason())
        .increment(members);
    RunLogging.during(
        runId,
        () -> LOG.infof("%d members stay out of the metering run: %s", members, refusal.reason()));
  }

  @Override
  public void refused(String runId, List<String> agentIds, Refusal refusal) {
    int agents = noteAll(agentIds, id -> note(id, runId, "refused", refusal.reason()));
    registry.counter("hushgrid.agent.refusals", "reason", refusal.reason()).increment(agents);
    if (agents > 0) {
      RunLogging.during(
          runId, () -> LOG.warnf("%d agents refused the run: %s", agents, refusal.reason()));
    }
  }

  @Override
  public void endedWithoutPlan(String runId, List<String> agentIds) {
    int agents = noteUnlessRefused(agentIds, runId, "no-plan");
    count("no-plan", agents);
    if (agents > 0) {
      RunLogging.during(runId, () -> LOG.infof("The run left %d agents without a plan", agents));
    }
  }

  @Override
  public void tried(String runId, List<String> agentIds) {
    noteUnlessRefused(agentIds, runId, "tried");
  }

  private int noteUnlessRefused(List<String> agentIds, String runId, String outcome) {
    return noteAll(
        agentIds,
        id ->
            inRun(id, runId)
                .filter(note -> note.refusal != null)
                .orElseGet(() -> note(id, runId, outcome, null)));
  }

  private int noteAll(List<String> agentIds, Function<String, LastRunNote> noteOf) {
    store();
    return writes.inBatches(agentIds, id -> id, batch -> put(batch.stream().map(noteOf)));
  }

  private void put(Stream<LastRunNote> notes) {
    latest.put(
        notes.collect(Collectors.toMap(LastRunNote::agentId, List::of, (older, newer) -> newer)));
  }

  @Override
  public void devicesUnusable(String runId, String agentId, RuntimeException cause) {
    unusable.add(
        new LastRunNote(
            agentId,
            runId,
            "running",
            null,
            String.valueOf(cause.getMessage()),
            cause instanceof WatchedFleet.UnusableException));
    if (unusable.size() >= HostWrites.BATCH) {
      store();
    }
    if (!warnedOfRun.equals(runId)) {
      warnedOfRun = runId;
      RunLogging.during(
          runId,
          () ->
              LOG.warn(
                  "Some agents' devices cannot be used, so their last schedules stand; GET /api/agents says why"));
    }
  }

  @Override
  public void poolEnrolled(String runId, String pool, int households, double peakKw) {
    pools.enrolled(runId, pool, households, peakKw);
  }

  @Override
  public void poolRefused(String runId, String pool, Refusal refusal) {
    pools.refused(runId, pool, refusal.reason());
  }

  @Override
  public void poolEnded(String runId, String pool, boolean trial, boolean adopted) {
    String live = adopted ? "adopted" : "no-plan";
    pools.ended(runId, pool, trial ? "tried" : live);
  }

  private LastRunNote note(String agentId, String runId, String outcome, @Nullable String refusal) {
    Optional<LastRunNote> before = inRun(agentId, runId);
    return new LastRunNote(
        agentId,
        runId,
        outcome,
        refusal,
        before.map(LastRunNote::problem).orElse(null),
        before.filter(LastRunNote::quotesOthers).isPresent());
  }

  private Optional<LastRunNote> inRun(String agentId, String runId) {
    return of(agentId).filter(note -> note.runId().equals(runId));
  }

  private void count(String outcome, int agents) {
    registry.counter("hushgrid.agent.outcomes", "outcome", outcome).increment(agents);
  }
}
