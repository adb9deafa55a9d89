package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ends a run, and adopts its plan if it has one.
 *
 * @param status How the run ended.
 * @param endedAt When it ended.
 * @param reason Why there is no plan; null when there is one.
 * @param settlement The digest of the adopted settlement record, of the first group if there are
 *     several; null when there is no plan.
 * @param plan The adopted plan: that of the settlement, or under newton or on a network the supply
 *     for the confirmed schedules.
 * @param lowerBound No plan costs less; null when none was proven.
 * @param mismatchKw The largest difference in any period between the confirmed schedules and the
 *     plan.
 * @param baseline The cost of not planning; null when there is no plan.
 * @param shortage What cannot be served; null unless the status is INFEASIBLE.
 * @param safeSet Whether batteries with losses took part, so that the status and the bound refer to
 *     their safe sets.
 * @param rounds How many secure sums were asked for.
 * @param masterSolves How often the master problem was solved with its integers free.
 * @param cuts How many cuts entered the master problem.
 * @param agents The size of the last cohort.
 * @param agentsLeftOut Certified agents that the operator knew of and that are not in that cohort.
 * @param method The method that auto chose; null if the announcement named one.
 * @param groups How many groups the plan is for; 0 under protocol 1.
 * @param groupsLeftOut The groups that were sealed and then left out.
 */
public record Outcome(
    Status status,
    Instant endedAt,
    @Nullable String reason,
    @Nullable Bytes settlement,
    @Nullable Plan plan,
    @Nullable Double lowerBound,
    double mismatchKw,
    @Nullable Baseline baseline,
    @Nullable Shortage shortage,
    boolean safeSet,
    int rounds,
    int masterSolves,
    int cuts,
    int agents,
    int agentsLeftOut,
    @Nullable Method method,
    int groups,
    List<GroupLeftOut> groupsLeftOut)
    implements RoundEvent {
  /** An outcome that protocol 1 can hold. */
  public Outcome(
      Status status,
      Instant endedAt,
      @Nullable String reason,
      @Nullable Bytes settlement,
      @Nullable Plan plan,
      @Nullable Double lowerBound,
      double mismatchKw,
      @Nullable Baseline baseline,
      @Nullable Shortage shortage,
      boolean safeSet,
      int rounds,
      int masterSolves,
      int cuts,
      int agents,
      int agentsLeftOut) {
    this(
        status,
        endedAt,
        reason,
        settlement,
        plan,
        lowerBound,
        mismatchKw,
        baseline,
        shortage,
        safeSet,
        rounds,
        masterSolves,
        cuts,
        agents,
        agentsLeftOut,
        null,
        0,
        List.of());
  }
}
