package io.hushgrid.schemas.message;

import io.hushgrid.schemas.AvroInline;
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
 */
public record Outcome(
    Status status,
    Instant endedAt,
    @Nullable String reason,
    Outcome.Result result,
    Outcome.Proven proven,
    Outcome.Effort effort,
    Outcome.Turnout turnout)
    implements RoundEvent {
  /** A run that failed before anything was asked. */
  public static Outcome failed(Instant endedAt, String reason) {
    return new Outcome(
        Status.FAILED,
        endedAt,
        reason,
        Result.NONE,
        Proven.NOTHING,
        Effort.NONE,
        new Turnout(0, 0, 0, List.of()));
  }

  /** The adopted plan; null if there is none. */
  public @Nullable Plan plan() {
    return result.plan;
  }

  /**
   * What the run adopts. With no plan, all is null or 0.
   *
   * @param settlement The digest of the adopted settlement record, of the first group if there are
   *     several.
   * @param plan That of the settlement, or under newton or on a network the supply for the
   *     confirmed schedules.
   * @param mismatchKw The largest difference in any period between the confirmed schedules and the
   *     plan.
   * @param baseline The cost of not planning.
   * @param deliveries What a metering run found at the root, and then at each node.
   * @param offer What an offer found.
   * @param bills Null if no household has a tariff.
   */
  @AvroInline
  public record Result(
      @Nullable Bytes settlement,
      @Nullable Plan plan,
      double mismatchKw,
      @Nullable Baseline baseline,
      List<NodeDelivery> deliveries,
      @Nullable OfferCurve offer,
      @Nullable Bills bills) {
    /** That of a run that plans. */
    public Result(
        @Nullable Bytes settlement,
        @Nullable Plan plan,
        double mismatchKw,
        @Nullable Baseline baseline) {
      this(settlement, plan, mismatchKw, baseline, List.of(), null, null);
    }

    /** No plan. */
    public static final Result NONE = new Result(null, null, 0, null);
  }

  /**
   * What the cuts prove.
   *
   * @param lowerBound No plan costs less; null when none was proven.
   * @param shortage What cannot be served; null unless the status is INFEASIBLE.
   * @param safeSet Whether batteries with losses took part, so that the status and the bound refer
   *     to their safe sets.
   */
  @AvroInline
  public record Proven(@Nullable Double lowerBound, @Nullable Shortage shortage, boolean safeSet) {
    /** No bound and no shortage. */
    public static final Proven NOTHING = new Proven(null, null, false);
  }

  /**
   * What the search took.
   *
   * @param method The method that auto chose; null if the announcement named one.
   * @param rounds How many secure sums were asked for.
   * @param masterSolves How often the master problem was solved with its integers free.
   * @param cuts How many cuts entered the master problem.
   * @param stopReason Why the search stopped; empty if the run ended for another cause, or its
   *     protocol does not say.
   */
  @AvroInline
  public record Effort(
      @Nullable Method method, int rounds, int masterSolves, int cuts, String stopReason) {
    /** An effort that names no reason to stop. */
    public Effort(@Nullable Method method, int rounds, int masterSolves, int cuts) {
      this(method, rounds, masterSolves, cuts, "");
    }

    /** No search began. */
    public static final Effort NONE = new Effort(null, 0, 0, 0);
  }

  /**
   * Who took part.
   *
   * @param agents The households in the last cohorts.
   * @param agentsLeftOut Certified agents that the operator knew of and that are not in them.
   * @param groups How many groups the plan is for; 0 if the protocol has none.
   * @param groupsLeftOut The groups that were sealed and then left out.
   * @param members The gateways and pools in the last cohorts; 0 if the protocol does not say.
   * @param missing The members that are in none, and why.
   * @param reserves The room that is left at each node where one is missing.
   * @param agentsByNode The households in the last cohorts at the root, and then at each node;
   *     empty with no plan. They share the headroom.
   */
  @AvroInline
  public record Turnout(
      int agents,
      int agentsLeftOut,
      int groups,
      List<GroupLeftOut> groupsLeftOut,
      int members,
      List<Absence> missing,
      List<NodeReserve> reserves,
      List<Integer> agentsByNode) {
    /** A turnout as protocols 1 and 2 state it. */
    public Turnout(int agents, int agentsLeftOut, int groups, List<GroupLeftOut> groupsLeftOut) {
      this(agents, agentsLeftOut, groups, groupsLeftOut, 0, List.of(), List.of(), List.of());
    }
  }
}
