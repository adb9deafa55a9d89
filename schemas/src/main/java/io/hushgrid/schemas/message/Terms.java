package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Protocol;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a run is to be carried out.
 *
 * @param method How the operator looks for the plan.
 * @param gap The optimality gap to prove, as a share of max(1, abs(cost)).
 * @param epsDis The paper's disaggregation tolerance: the most kW, summed over periods, by which
 *     one agent's share may be off.
 * @param epsCvg The paper's first convergence tolerance, in the same norm.
 * @param neighbours Who masks with whom across blocks.
 * @param timeLimit Milliseconds from the announcement until the best plan in hand is settled; null
 *     for no limit.
 * @param enrolmentDeadline Milliseconds that the operator waits for enrolments.
 * @param roundDeadline Milliseconds that members have to answer a query before they can be reported
 *     missing.
 * @param protocol The version of the protocol that every record of the run is written in.
 * @param paced Whether a car that stays past the horizon must take its even share of energy within
 *     it.
 * @param dryRun Whether the run is a trial, whose plan no agent adopts.
 */
public record Terms(
    Method method,
    double gap,
    double epsDis,
    double epsCvg,
    Neighbours neighbours,
    @Nullable Duration timeLimit,
    Duration enrolmentDeadline,
    Duration roundDeadline,
    int protocol,
    boolean paced,
    boolean dryRun) {
  /** Terms of a run that is neither rolling nor a trial. */
  public Terms(
      Method method,
      double gap,
      double epsDis,
      double epsCvg,
      Neighbours neighbours,
      @Nullable Duration timeLimit,
      Duration enrolmentDeadline,
      Duration roundDeadline,
      int protocol) {
    this(
        method,
        gap,
        epsDis,
        epsCvg,
        neighbours,
        timeLimit,
        enrolmentDeadline,
        roundDeadline,
        protocol,
        false,
        false);
  }

  /** Terms under protocol 1. */
  public Terms(
      Method method,
      double gap,
      double epsDis,
      double epsCvg,
      Neighbours neighbours,
      @Nullable Duration timeLimit,
      Duration enrolmentDeadline,
      Duration roundDeadline) {
    this(
        method,
        gap,
        epsDis,
        epsCvg,
        neighbours,
        timeLimit,
        enrolmentDeadline,
        roundDeadline,
        Protocol.FIRST);
  }

  /** The same terms under another version of the protocol. */
  public Terms withProtocol(int version) {
    return new Terms(
        method,
        gap,
        epsDis,
        epsCvg,
        neighbours,
        timeLimit,
        enrolmentDeadline,
        roundDeadline,
        Protocol.check(version),
        paced,
        dryRun);
  }

  /** The same terms with another time limit; null for none. */
  public Terms withTimeLimit(@Nullable Duration limit) {
    return new Terms(
        method,
        gap,
        epsDis,
        epsCvg,
        neighbours,
        limit,
        enrolmentDeadline,
        roundDeadline,
        protocol,
        paced,
        dryRun);
  }

  /** The same terms with another method, and otherwise paced or tried. */
  public Terms with(Method otherMethod, boolean isPaced, boolean isDryRun) {
    return new Terms(
        otherMethod,
        gap,
        epsDis,
        epsCvg,
        neighbours,
        timeLimit,
        enrolmentDeadline,
        roundDeadline,
        protocol,
        isPaced,
        isDryRun);
  }
}
