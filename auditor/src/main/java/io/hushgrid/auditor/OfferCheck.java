package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.OfferCurve;
import io.hushgrid.schemas.message.OfferStep;
import java.time.Duration;

/** Checks an offer's curve against the cuts that its sums prove. */
final class OfferCheck {
  private final FleetSums sums;
  private final OfferAsked asked;
  private final OfferCurve curve;

  OfferCheck(FleetSums sums, OfferCurve curve) {
    this.sums = sums;
    this.curve = curve;
    asked = requireNonNull(sums.terms().offer());
  }

  void check(Duration limit, Findings findings) {
    Flaw.require(
        curve.steps().size() <= OfferAsked.MOST_STEPS
            && (asked.stepsKw().isEmpty()
                || asked.stepsKw().equals(curve.steps().stream().map(OfferStep::kw).toList())),
        "its steps are not those that were asked for");
    Proof free = sums.proof(limit);
    confirm(curve.free(), free);
    double[] freeKw = curve.free().flowKw();
    for (OfferStep step : curve.steps()) {
      if (step.cost() != null) {
        Flaw.require(
            Double.isFinite(step.kw()) && step.kw() <= curve.mostKw() + OfferAsked.HELD_KW,
            "the step of %s kW is more than can be had",
            step.kw());
        confirm(step, free.holding(asked, freeKw, step.kw()));
        Flaw.require(
            asked.reachedKw(step.flowKw(), freeKw) >= step.kw() - OfferAsked.HELD_KW,
            "the flow does not hold the step of %s kW",
            step.kw());
      }
    }
    findings.state(
        "the flow of each step holds it, and the master problem confirms each lower bound; the steps' plans and the most that can be had are the operator's word");
  }

  private void confirm(OfferStep step, Proof proof) {
    Double cost = step.cost();
    Double bound = step.lowerBound();
    Flaw.require(
        cost != null
            && Announcements.isSeries(step.flowKw(), sums.grid().horizon().periods())
            && (bound == null || bound <= cost),
        "the step of %s kW has no cost, no flow, or a bound above its cost",
        step.kw());
    Flaw.require(
        bound == null || proof.confirmBound(bound).isPresent(),
        "the proven cuts allow no plan for the step of %s kW",
        step.kw());
  }
}
