package io.hushgrid.operator.service;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.rolling.LastPlans;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.operator.service.queue.Verdicts;
import io.hushgrid.result.ResultJson;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.service.Supervisor;
import io.hushgrid.service.access.Roles;
import io.quarkus.runtime.Startup;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How the whole system stands, as far as the operator can see. */
@Path("/api/system")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.READ)
@Startup
public class SystemResource {
  static final String READY = "ready";

  /** However many pages ask, the peers and the telemetry store are looked at this often. */
  private static final Duration FRESH_FOR = Duration.ofSeconds(3);

  private final Supervisor supervisor;
  private final RunQueue runQueue;
  private final RollingLoop rolling;
  private final LiveTelemetry telemetry;
  private final Verdicts verdicts;

  private final Absentees absentees;
  private final Peers peers;
  private ObjectNode latest = JsonNodeFactory.instance.objectNode();
  private Instant freshUntil = Instant.MIN;

  SystemResource(
      Supervisor supervisor,
      RunQueue runQueue,
      RollingLoop rolling,
      LiveTelemetry telemetry,
      Verdicts verdicts,
      Absentees absentees,
      OperatorSettings settings) {
    this.supervisor = supervisor;
    this.runQueue = runQueue;
    this.rolling = rolling;
    this.telemetry = telemetry;
    this.verdicts = verdicts;

    this.absentees = absentees;
    peers = new Peers(settings.peers().orElse(""));
  }

  /** The services, the agents, the next rolling run, the audits and the age of telemetry. */
  @GET
  public synchronized ObjectNode system() {
    if (Instant.now().isAfter(freshUntil)) {
      latest = JsonNodeFactory.instance.objectNode();
      addServices(latest.putArray("services"));
      runQueue
          .inProgress()
          .filter(run -> run.purpose() != Purpose.METERING)
          .or(runQueue::lastEnded)
          .ifPresent(run -> addAgents(latest, run));
      runQueue
          .lastEnded()
          .filter(run -> !run.wasCancelled())
          .flatMap(RunView::outcome)
          .ifPresent(outcome -> latest.set("missing", ResultJson.missing(outcome)));
      addUncertified(latest.putArray("uncertified"));
      rolling.replanner().ifPresent(planner -> addRolling(latest.putObject("rolling"), planner));
      if (verdicts.hasAuditors()) {
        addAudits(latest.putArray("auditProblems"));
      }
      addTelemetry(latest.putArray("telemetry"));
      freshUntil = Instant.now().plus(FRESH_FOR);
    }
    return latest;
  }

  private void addServices(ArrayNode services) {
    Map<String, String> states = new LinkedHashMap<>();
    states.put(
        "operator",
        supervisor.loops().stream()
            .filter(loop -> !loop.isReady())
            .map(loop -> loop.name() + " loop: " + loop.state())
            .findFirst()
            .orElse(READY));
    states.putAll(peers.states());
    states.forEach(
        (name, state) ->
            services
                .addObject()
                .put("name", name)
                .put("ready", state.equals(READY))
                .put("state", state));
  }

  private static void addRolling(ObjectNode json, Replanner planner) {
    json.put("nextRunAt", planner.nextRunAt().toString());
    planner.problem().ifPresent(problem -> json.put("problem", problem));
  }

  private static void addAgents(ObjectNode json, RunView run) {

    json.putObject("agents")
        .put("runId", run.id())
        .put("heard", run.agentsHeard())
        .put("expected", run.agentsExpected());
    json.putObject("members")
        .put("heard", run.membersHeard())
        .put("expected", run.membersExpected());
  }

  private void addAudits(ArrayNode problems) {
    for (Verdicts.Standing problem : Verdicts.PROBLEMS) {
      List<String> runs = verdicts.recent(problem);
      if (!runs.isEmpty()) {
        problems
            .addObject()
            .put("problem", problem.label())
            .put("runs", runs.size())
            .put("latestRunId", runs.get(0));
      }
    }
  }

  private void addUncertified(ArrayNode blocks) {
    for (LastPlans.Uncertified block : absentees.uncertified()) {
      blocks
          .addObject()
          .put("block", block.block())
          .put("node", block.node())
          .put("pool", block.pool())
          .put("agents", block.agents())
          .put("until", block.until().toString());
    }
  }

  private void addTelemetry(ArrayNode series) {
    telemetry
        .newest()
        .forEach(
            (name, issued) -> {
              Duration age = Duration.between(issued, Instant.now());
              series
                  .addObject()
                  .put("series", name)
                  .put("ageSeconds", Math.max(0, age.toSeconds()))
                  .put("stale", age.compareTo(telemetry.maxAgeOf(name)) > 0);
            });
  }
}
