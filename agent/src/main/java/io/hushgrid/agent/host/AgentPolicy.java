package io.hushgrid.agent.host;

import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Ring;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What agents insist on. Every rule rests on public data alone, but for a pool's size.
 *
 * @param methods The methods that they allow.
 * @param least The least that they accept.
 * @param budget The most that they answer.
 * @param horizons The horizons that they plan over.
 * @param clockReach How far from their clock a horizon may start, and how long a run may live; null
 *     for no limit.
 * @param stayStep The step that the times of devices are rounded to; zero for none.
 * @param candidates Whether devices offer moves when they are asked for candidates. If not, they
 *     answer with the schedules that they hold, and no move.
 * @param metering The periods that they meter.
 */
public record AgentPolicy(
    Set<Method> methods,
    Least least,
    Budget budget,
    Horizons horizons,
    @Nullable Duration clockReach,
    Duration stayStep,
    boolean candidates,
    Meterings metering) {
  /** The chain and newton methods, re-planned every 15 minutes with a quarter to spare. */
  public static final AgentPolicy DEFAULT =
      new AgentPolicy(
          Set.of(Method.CHAIN, Method.NEWTON),
          new Least(1, 2, Protocol.OLDEST, 1.0 / 3, 10),
          new Budget(120, 120 * 4096, 8),
          Horizons.ANY,
          Duration.ofDays(2),
          Duration.ZERO,
          true,
          Meterings.USUAL);

  static final Duration CLOCK_SKEW = Duration.ofMinutes(15);

  /**
   * The least that agents accept.
   *
   * @param cohort The fewest members that they answer among. Only a pool can be alone, and its
   *     share then has no mask.
   * @param neighbours The fewest ring neighbours, unless everyone masks with everyone.
   * @param protocol The oldest version of the protocol that they speak.
   * @param gatewayShare The share of its group's certified gateways that a gateway needs in a
   *     cohort.
   * @param poolAgents The fewest households that a pool answers for. It gives their number rounded
   *     down to a multiple of this.
   */
  public record Least(
      int cohort, int neighbours, Protocol protocol, double gatewayShare, int poolAgents) {}

  /**
   * The horizons that agents plan over. An operator that may choose any could silence the agents
   * whose devices do not fit it, or probe a single minute.
   *
   * @param step The length of a period; zero for any.
   * @param alignment What a horizon's start is a multiple of, from midnight UTC; zero for any
   *     start.
   * @param leastLength The shortest horizon.
   */
  public record Horizons(Duration step, Duration alignment, Duration leastLength) {
    /** No rule. */
    public static final Horizons ANY = new Horizons(Duration.ZERO, Duration.ZERO, Duration.ZERO);

    void check(Horizon horizon) {
      Rejection.require(
          (step.isZero() || horizon.step().equals(step))
              && (alignment.isZero() || horizon.start().toEpochMilli() % alignment.toMillis() == 0)
              && Duration.between(horizon.start(), horizon.end()).compareTo(leastLength) >= 0,
          Reason.HORIZON_NOT_ALLOWED,
          "the horizon's step, start or length is not the pinned one");
    }
  }

  /**
   * The periods that agents meter. An operator that chose them could ask for a single minute, or
   * for what is being drawn now.
   *
   * @param step The length of a period, which begins at a multiple of that from midnight UTC; zero
   *     to meter none.
   * @param delay How long ago a period must have ended.
   */
  public record Meterings(Duration step, Duration delay) {
    /** Quarter hours, five minutes after they end. */
    public static final Meterings USUAL =
        new Meterings(Duration.ofMinutes(15), Duration.ofMinutes(5));

    void check(Horizon period, Instant now) {
      Rejection.require(!step.isZero(), Reason.NO_READINGS, "metering is barred");
      Rejection.require(
          period.periods() == 1
              && period.step().equals(step)
              && period.start().toEpochMilli() % step.toMillis() == 0
              && !period.end().plus(delay).isAfter(now),
          Reason.HORIZON_NOT_ALLOWED,
          "the period is not a pinned one, or has not been over for long enough");
      Rejection.require(
          period.start().plus(DeviceSource.METERED_FOR).isAfter(now),
          Reason.HORIZON_TOO_FAR,
          "the period is too long ago");
    }

    /** Each period can be asked twice. */
    long runsPerDay() {
      return step.isZero() ? 0 : 2 * Math.max(1, Duration.ofDays(1).dividedBy(step));
    }
  }

  /**
   * The most that agents answer.
   *
   * @param runsPerDay How many runs they enrol in, in any 24 hours.
   * @param questionsPerDay How many orderings, directions, candidates, points of mixes and other
   *     questions they answer, in any 24 hours.
   * @param cohortsPerRun How many cohorts of one run they answer in.
   */
  public record Budget(int runsPerDay, long questionsPerDay, int cohortsPerRun) {}

  /** Refuses a policy under which no run could ever be served. */
  public AgentPolicy {
    methods = Set.copyOf(methods);
    if (methods.isEmpty()
        || budget.runsPerDay < 1
        || budget.questionsPerDay < 1
        || budget.cohortsPerRun < 1) {
      throw new IllegalArgumentException(
          "a policy allows at least one method, run, question and cohort");
    }
  }

  /**
   * For a process that holds the whole fleet and outlives none of its keys: any method, any
   * horizon, pools of any size, and no daily budget.
   */
  public static AgentPolicy forOneProcess() {
    return new AgentPolicy(
            Set.of(Method.values()),
            new Least(1, DEFAULT.least.neighbours, Protocol.OLDEST, DEFAULT.least.gatewayShare, 1),
            DEFAULT.budget,
            Horizons.ANY,
            null,
            Duration.ZERO,
            true,
            Meterings.USUAL)
        .withDailyBudget(Integer.MAX_VALUE, Long.MAX_VALUE);
  }

  /** The same, with another least cohort size and least number of neighbours. */
  public AgentPolicy withLeast(int cohort, int neighbours) {
    Least other =
        new Least(cohort, neighbours, least.protocol, least.gatewayShare, least.poolAgents);
    return new AgentPolicy(
        methods, other, budget, horizons, clockReach, stayStep, candidates, metering);
  }

  /** The same, with other daily budgets. */
  public AgentPolicy withDailyBudget(int runs, long questions) {
    Budget other = new Budget(runs, questions, budget.cohortsPerRun);
    return new AgentPolicy(
        methods, least, other, horizons, clockReach, stayStep, candidates, metering);
  }

  /** The same, rounding cars' stays to this step. */
  public AgentPolicy withStayStep(Duration step) {
    return new AgentPolicy(
        methods, least, budget, horizons, clockReach, step, candidates, metering);
  }

  /** The same, over these horizons alone. */
  public AgentPolicy withHorizons(Horizons pinned) {
    return new AgentPolicy(
        methods, least, budget, pinned, clockReach, stayStep, candidates, metering);
  }

  /** The same, metering these periods. */
  public AgentPolicy withMetering(Meterings periods) {
    return new AgentPolicy(
        methods, least, budget, horizons, clockReach, stayStep, candidates, periods);
  }

  /** The same, with devices that offer no move. */
  public AgentPolicy barringCandidates() {
    return new AgentPolicy(methods, least, budget, horizons, clockReach, stayStep, false, metering);
  }

  void check(Announcement run, Instant now) {
    boolean meters = run.terms().purpose() == Purpose.METERING;
    Rejection.require(
        run.terms().protocol().includes(least.protocol),
        Reason.PROTOCOL_NOT_ALLOWED,
        "the least allowed is " + least.protocol);

    Method method = run.terms().method();
    Rejection.require(
        method == Method.AUTO
            ? methods.contains(Method.CHAIN) || methods.contains(Method.NEWTON)
            : methods.contains(method),
        Reason.METHOD_NOT_ALLOWED,
        method.label());
    Rejection.require(run.partitions() >= 1, Reason.QUERY_OUT_OF_BOUNDS, "shares need a partition");
    if (meters) {
      metering.check(run.grid().horizon(), now);
    } else {
      horizons.check(run.grid().horizon());
    }
    // The lifetime counts from the stated time, so backdating cannot revive an old certificate.
    Rejection.require(
        clockReach == null
            || (Duration.between(now, run.grid().horizon().start()).abs().compareTo(clockReach) <= 0
                && Duration.between(run.announcedAt(), run.expiresAt()).compareTo(clockReach) <= 0
                && run.announcedAt().isBefore(now.plus(CLOCK_SKEW))),
        Reason.HORIZON_TOO_FAR,
        "the horizon or the run's lifetime is far from the clock");
  }

  void check(Cohort cohort, Neighbours rule) {
    Rejection.require(
        cohort.size() >= least.cohort,
        Reason.COHORT_TOO_SMALL,
        "it has " + cohort.size() + " members");
    Rejection.require(
        Ring.neighbours(rule, cohort.size()) >= Math.min(least.neighbours, cohort.size() - 1),
        Reason.TOO_FEW_NEIGHBOURS,
        "the least allowed is " + least.neighbours);
  }

  /** Pools do not count: their sums are no secret from the operator, and so hide no gateway. */
  boolean hasEnoughGateways(Cohort cohort, long certified, Protocol protocol) {
    return !protocol.provesEnrolment()
        || cohort.gateways() >= least.gatewayShare * (double) certified;
  }

  /**
   * The number of households that a pool gives.
   *
   * @throws Rejection if they are too few to hide each other, or more than it is certified for
   */
  int statedAgents(int households, double peakKw, Ceilings ceilings) {
    Rejection.require(
        households >= least.poolAgents,
        Reason.TOO_FEW_HOUSEHOLDS,
        "the least allowed is " + least.poolAgents);
    Rejection.require(
        households <= ceilings.agents() && peakKw <= ceilings.kw() * (1 + 1e-9),
        Reason.OVER_CEILING,
        "the pool has outgrown its certificate");
    return households - households % least.poolAgents;
  }

  /** Under auto, the questions after the survey show which method was chosen. */
  void check(UnpackedQuestion question) {
    Rejection.require(
        !question.codec().showsMethod() || !Collections.disjoint(methods, question.methods()),
        Reason.METHOD_NOT_ALLOWED,
        "the method that auto chose");
  }
}
