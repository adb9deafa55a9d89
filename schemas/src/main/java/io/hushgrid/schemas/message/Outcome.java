package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Ends a run, and adopts its plan if it has one.
 *
 * @param status How the run ended.
 * @param endedAt When it ended.
 * @param reason Why there is no plan; null when there is one.
 * @param settlement The digest of the adopted settlement record; null when there is no plan.
 * @param plan The adopted plan, as in that settlement.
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
    int agentsLeftOut)
    implements RoundEvent {}
