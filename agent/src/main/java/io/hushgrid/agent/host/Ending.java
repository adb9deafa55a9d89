package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.PlannedFlows;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.stream.Collectors;

/** What the end of a run that plans means for the hosted agents, and the telling of it. */
final class Ending {
  private final RunState run;
  private final HostContext context;
  private final List<GroupAnswers.Adopted> adopted;
  private final Horizon horizon;

  /** The end of a run in which these members have adopted its plan. */
  Ending(RunState run, HostContext context, List<GroupAnswers.Adopted> adopted) {
    this.run = run;
    this.context = context;
    this.adopted = adopted;
    horizon = run.announcement().grid().horizon();
  }

  /**
   * Whether a run has ended with a plan that gives headroom anew, and so takes it from all others.
   */
  static boolean givesHeadroom(RunState run) {
    return run.protocol().hasHeadroom()
        && run.announcement().terms().purpose().isAdopted()
        && run.outcome().map(ended -> ended.message().plan()).isPresent();
  }

  /**
   * Has the agents take up their schedules and their headroom, and returns those with no schedule.
   */
  List<String> adopt(Map<String, List<Device>> planned) {
    boolean shares = givesHeadroom(run) && horizon.end().isAfter(context.clock().instant());
    if (shares) {
      context.listener().headroom(horizon, headroomKw());
    }
    List<AgentSchedule> schedules =
        adopted.stream().flatMap(one -> one.schedules().stream()).toList();
    if (!schedules.isEmpty()) {
      context.listener().adopted(run.runId(), horizon, schedules, planned);
      context
          .listener()
          .billed(
              RunConditions.of(
                  run.announcement().grid(), run.announcement().terms(), Duration.ZERO),
              schedules,
              planned);
    }
    Set<String> scheduled =
        schedules.stream().map(AgentSchedule::agentId).collect(Collectors.toSet());
    List<String> without =
        context.agentIds(context.members().values()).stream()
            .filter(id -> !scheduled.contains(id))
            .toList();
    if (shares) {
      context.listener().keptSchedules(horizon, without);
    }
    return without;
  }

  /** Says how the run went for the pools, and for the agents that got no schedule. */
  void tell(List<String> without) {
    boolean live = run.announcement().terms().purpose().isAdopted();
    if (!live) {
      context.listener().tried(run.runId(), without);
    } else if (!without.isEmpty()) {
      context.listener().endedWithoutPlan(run.runId(), without);
    }
    Set<Bytes> adopting =
        adopted.stream().map(one -> one.member().key()).collect(Collectors.toSet());
    context.members().values().stream()
        .filter(HostedMember::isPool)
        .forEach(
            pool ->
                context
                    .listener()
                    .poolEnded(run.runId(), pool.id(), !live, adopting.contains(pool.key())));
  }

  private Map<String, double[]> headroomKw() {
    Map<String, double[]> byMember = new HashMap<>();
    context.members().values().forEach(member -> byMember.put(member.name(), new double[0]));
    Map<String, double[]> byNode = new HashMap<>();
    for (GroupAnswers.Adopted one : adopted) {
      HostedMember member = one.member();
      Cohort cohort = run.group(member.group(run.protocol())).cohort().orElseThrow();
      int agents =
          Math.max(1, cohort.member(cohort.placeOf(member.key()).orElseThrow()).runKey().agents());
      byMember.put(
          member.name(),
          Arrays.stream(byNode.computeIfAbsent(cohort.node(), this::eachKwAt))
              .map(kw -> kw * agents)
              .toArray());
    }
    return byMember;
  }

  /** An outcome that does not fit its grid fails the audit, and gives no headroom meanwhile. */
  private double[] eachKwAt(String node) {
    Outcome outcome = run.outcome().orElseThrow().message();
    Grid grid = run.announcement().grid();
    try {
      return new PlannedFlows(grid, requireNonNull(outcome.plan()))
          .headroomKw(grid.nodeNumber(node), outcome.turnout().agentsByNode());
    } catch (IndexOutOfBoundsException | NoSuchElementException unfit) {
      return new double[horizon.periods()];
    }
  }
}
