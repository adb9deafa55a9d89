package io.hushgrid.bench.sweep;

import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.MemoryTransport;
import io.hushgrid.planning.PlainRun;
import io.hushgrid.planning.RunRequirements;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a run says of a problem, before anyone has checked it.
 *
 * @param status How it ended.
 * @param plan Its plan; null if it has none.
 * @param schedules Each household's part of that.
 * @param lowerBound No plan is said to cost less; negative infinity if it proved nothing.
 * @param safeSets Whether the status and the bound refer to safe sets, and so not to the whole
 *     problem.
 * @param method The method that it used.
 * @param rounds Its secure sums.
 * @param stopReason Why its search stopped.
 */
public record Claim(
    Status status,
    @Nullable Plan plan,
    List<List<DeviceSchedule>> schedules,
    double lowerBound,
    boolean safeSets,
    Method method,
    int rounds,
    String stopReason) {
  /** Runs the real planner and devices on plain sums. */
  public static Claim onPlainSums(Instance instance, Terms asked) {
    Terms terms = RunRequirements.check(instance.grid(), asked);
    PlainHouseholds fleet = instance.plainHouseholds(terms);
    PlainRun run = new PlainRun(instance.grid(), fleet, terms);
    Step.Adopt adopted = run.adopted().orElse(null);
    Status without = run.end() instanceof Step.Refute ? Status.INFEASIBLE : Status.FAILED;
    return new Claim(
        adopted == null ? without : adopted.status(),
        adopted == null ? null : adopted.plan(),
        adopted == null ? List.of() : fleet.schedules(),
        run.logged(MasterSolved.class).stream()
            .map(MasterSolved::lowerBound)
            .filter(Objects::nonNull)
            .reduce(Double.NEGATIVE_INFINITY, Math::max),
        run.usedSafeSets(),
        run.method(),
        run.answers().size(),
        ((Step.Stop) run.end()).stopReason().label());
  }

  /** Runs every role, with keys and masks, in memory. */
  public static Claim throughRoles(Instance instance, Terms terms) throws InterruptedException {
    LocalRun run = new LocalRun(instance.grid(), instance.households(), terms);
    RunResult result = run.play(new MemoryTransport());
    Outcome outcome = result.outcome().orElseThrow();
    return new Claim(
        outcome.status(),
        outcome.plan(),
        run.schedules().stream().map(AgentSchedule::devices).toList(),
        Objects.requireNonNullElse(outcome.proven().lowerBound(), Double.NEGATIVE_INFINITY),
        outcome.proven().safeSet(),
        result.method(),
        result.rounds(),
        outcome.effort().stopReason());
  }
}
