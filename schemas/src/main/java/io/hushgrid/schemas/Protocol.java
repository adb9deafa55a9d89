package io.hushgrid.schemas;

import java.util.List;

/**
 * A version of the protocol, and what it can do. A run's announcement fixes one for all of the
 * run's records. Other code asks these questions, and never compares the number.
 *
 * @param number As it stands on the wire, where it may be one that this release does not speak.
 */
public record Protocol(int number) {
  /** What release 0.1.0 speaks. */
  public static final Protocol V1 = new Protocol(1);

  /** What release 0.2.0 added. */
  public static final Protocol V2 = new Protocol(2);

  /** What release 0.3.0 added. */
  public static final Protocol V3 = new Protocol(3);

  /** The versions that this release speaks, oldest first. */
  public static final List<Protocol> SPOKEN = List.of(V1, V2, V3);

  /** What every release speaks, and so the default of a service. */
  public static final Protocol OLDEST = V1;

  /** The default of a run or a deployment that has no earlier release in it. */
  public static final Protocol LATEST = V3;

  /**
   * A version that this release speaks.
   *
   * @throws IllegalArgumentException for any other
   */
  public static Protocol of(int number) {
    Protocol protocol = new Protocol(number);
    if (!protocol.isSpoken()) {
      throw new IllegalArgumentException("the protocol is 1, 2 or 3, not " + number);
    }
    return protocol;
  }

  /** Whether this release speaks it. */
  public boolean isSpoken() {
    return SPOKEN.contains(this);
  }

  /** Whether it can do all that another version can. */
  public boolean includes(Protocol other) {
    return number >= other.number;
  }

  /**
   * Whether blocks are placed in groups, each with a hash chain on the groups topic, which is
   * opened, closed and can be left out. Otherwise the run is one chain on the rounds topic.
   */
  public boolean hasGroups() {
    return includes(V2);
  }

  /** Whether a mask is bound to both partners' keys and to its group. */
  public boolean bindsMasks() {
    return includes(V2);
  }

  /**
   * Whether an audit can hold a drop-out to the aggregator's word: the aggregator is not the
   * operator, keeps the deadline itself, and its report counts only as a whole.
   */
  public boolean provesAbsence() {
    return includes(V2);
  }

  /** Whether it has the questions of the method newton. */
  public boolean hasNewton() {
    return includes(V2);
  }

  /** Whether a grid can have a network, prices for overloads and shortfalls, and a peak so far. */
  public boolean hasFullGrid() {
    return includes(V2);
  }

  /** Whether a grid can name its currency. */
  public boolean hasCurrency() {
    return includes(V2);
  }

  /** Whether the terms can ask a car that stays past the horizon to keep pace. */
  public boolean hasPacing() {
    return includes(V2);
  }

  /** Whether one member can answer for many households. */
  public boolean hasPools() {
    return includes(V3);
  }

  /**
   * Whether the aggregator closes enrolment with a signed list, which the first cohorts are held
   * to. A gateway then also refuses a cohort with too small a share of its group.
   */
  public boolean provesEnrolment() {
    return includes(V3);
  }

  /** Whether the reserve for absent members follows from the totals that they last confirmed. */
  public boolean hasStandingTotals() {
    return includes(V3);
  }

  /** Whether a group can be left out for false curvature, or for never following a plan. */
  public boolean leavesOutFaultyGroups() {
    return includes(V3);
  }

  /** Whether a block's wave follows from the certificates alone, and not from a digest. */
  public boolean hasLastingWaves() {
    return includes(V3);
  }

  /** Whether the sums of a group that has lost no member still prove cuts after a drop-out. */
  public boolean keepsSumsOfWholeGroups() {
    return includes(V3);
  }

  /** Whether an outcome says who is missing and why, and why the search stopped. */
  public boolean explainsOutcome() {
    return includes(V3);
  }

  /**
   * Whether a price for shortfalls leaves ideal cars to chain for as long as none goes short. They
   * then answer a survey's orderings with their full targets, and do not count as needing prices.
   */
  public boolean triesFullTargetsFirst() {
    return includes(V3);
  }

  /** Whether committed devices can be asked for candidates, and waves be taken back. */
  public boolean hasCandidates() {
    return includes(V3);
  }

  /**
   * Whether auto takes newton for ideal batteries under a level tariff. Before, a host that allowed
   * only chain could count on it for them.
   */
  public boolean keepsBatteriesApart() {
    return includes(V3);
  }

  /** Whether a plan's outcome gives its members headroom, which bounds what they add to it. */
  public boolean hasHeadroom() {
    return includes(V3);
  }

  /** Whether a grid may have commitments, a trial may price an offer, and bills are summed. */
  public boolean hasTrading() {
    return includes(V3);
  }

  /** Whether agents keep a part of their budgets for rolling runs. */
  public boolean protectsRollingRuns() {
    return includes(V3);
  }

  /** Whether a run can be for this purpose. */
  public boolean allows(Purpose purpose) {
    return switch (purpose) {
      case PLAN -> true;
      case TRIAL -> includes(V2);
      case METERING -> includes(V3);
    };
  }

  @Override
  public String toString() {
    return Integer.toString(number);
  }
}
