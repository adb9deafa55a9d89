package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Purpose;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a run is to be carried out.
 *
 * @param method How the operator looks for the plan.
 * @param gap The optimality gap to prove, as a fraction of max(1, abs(cost)).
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
 * @param metering What a metering run compares with; null for any other run.
 * @param offer What a trial is to price; null for any other run.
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
    Protocol protocol,
    boolean paced,
    boolean dryRun,
    @Nullable Metering metering,
    @Nullable OfferAsked offer) {
  /** Terms of a run that plans. */
  public Terms(
      Method method,
      double gap,
      double epsDis,
      double epsCvg,
      Neighbours neighbours,
      @Nullable Duration timeLimit,
      Duration enrolmentDeadline,
      Duration roundDeadline,
      Protocol protocol,
      boolean paced,
      boolean dryRun) {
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
        paced,
        dryRun,
        null,
        null);
  }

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
      Protocol protocol) {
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

  /** What the run is for. */
  public Purpose purpose() {
    if (metering != null) {
      return Purpose.METERING;
    }
    return dryRun ? Purpose.TRIAL : Purpose.PLAN;
  }

  /** Whether it is one of the runs that plan a moving horizon. Only those pace their cars. */
  public boolean isRolling() {
    return paced && purpose().isAdopted();
  }

  /** The same terms, for a run that meters a period of a plan. */
  public Terms forMetering(Metering plan) {
    return new Terms(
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
        false,
        plan,
        null);
  }

  /** The same terms, for a trial that prices an offer, or with null for a plain one. */
  public Terms forOffer(@Nullable OfferAsked asked) {
    return new Terms(
        method,
        gap,
        epsDis,
        epsCvg,
        neighbours,
        timeLimit,
        enrolmentDeadline,
        roundDeadline,
        protocol,
        paced,
        true,
        null,
        asked);
  }

  /**
   * Whether rounds go into choosing among plans of one cost. An offer needs that only for a
   * baseline of its own.
   */
  public boolean breaksTies() {
    return offer == null || offer.baselineKw() == null;
  }

  /** The same terms with another gap. */
  public Terms withGap(double other) {
    return new Terms(
        method,
        other,
        epsDis,
        epsCvg,
        neighbours,
        timeLimit,
        enrolmentDeadline,
        roundDeadline,
        protocol,
        paced,
        dryRun,
        metering,
        offer);
  }

  /** The same terms under another version of the protocol. */
  public Terms withProtocol(Protocol version) {
    return with(method, timeLimit, version, paced, dryRun);
  }

  /** The same terms with another time limit; null for none. */
  public Terms withTimeLimit(@Nullable Duration limit) {
    return with(method, limit, protocol, paced, dryRun);
  }

  /** The same terms with another method. */
  public Terms withMethod(Method other) {
    return with(other, timeLimit, protocol, paced, dryRun);
  }

  /** The same terms, with cars paced or not. */
  public Terms withPacing(boolean isPaced) {
    return with(method, timeLimit, protocol, isPaced, dryRun);
  }

  /** The same terms for another purpose. */
  public Terms withPurpose(Purpose purpose) {
    return with(
        method,
        timeLimit,
        protocol,
        paced,
        switch (purpose) {
          case PLAN -> false;
          case TRIAL -> true;
          case METERING -> throw new IllegalArgumentException("a metering run needs its plan");
        });
  }

  private Terms with(
      Method other, @Nullable Duration limit, Protocol version, boolean isPaced, boolean isTrial) {
    return new Terms(
        other,
        gap,
        epsDis,
        epsCvg,
        neighbours,
        limit,
        enrolmentDeadline,
        roundDeadline,
        version,
        isPaced,
        isTrial,
        metering,
        offer);
  }
}
