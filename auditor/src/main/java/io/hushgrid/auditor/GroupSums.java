package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.PricedLayout;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one group's sums prove. */
final class GroupSums {
  final Cohort cohort;
  final int node;
  private final int periods;
  private final Map<Integer, RoundTotal> proofs = new HashMap<>();
  private @Nullable Query query;
  private @Nullable SurveyedFleet survey;
  private @Nullable Recorded<Settlement> settlement;
  private @Nullable Confirmed confirmed;
  private @Nullable String impossible;
  private boolean committed;

  /** A settlement, and what the round after it said of the schedules. */
  record Confirmed(
      Recorded<Settlement> settlement,
      double[] kw,
      double ownCost,
      double shortfallKwh,
      long unfollowable) {}

  GroupSums(Cohort cohort, int node, int periods, boolean committed) {
    this.cohort = cohort;
    this.node = node;
    this.periods = periods;
    this.committed = committed;
  }

  void asked(Query next) {
    boolean surveys =
        next.question() instanceof Survey
            || (next.question() instanceof Prices prices && prices.survey());
    Flaw.require(
        surveys == (query == null), "a cohort's first question, and no other, is the survey");
    Flaw.require(!surveys || !committed, "a survey needs the devices as they were before any wave");
    Flaw.require(
        next.question() instanceof Confirmation == (settlement != null),
        "a settlement is followed by its own confirmation, and nothing else is");
    query = next;
  }

  /** Takes the latest query's total, which has been checked against its shares. */
  void learn(long[] total) {
    if (query == null) {
      return;
    }
    Question question = query.question();
    RoundTotal answer = RoundTotal.read(question, total, cohort.fixedPoint(), periods);
    SurveyedFleet fleet =
        survey == null ? SurveyedFleet.read(question, total, cohort.size(), periods) : survey;
    Optional<String> why = fleet.whyImpossible(answer, committed);
    if (why.isPresent()) {
      impossible =
          "impossible totals in round "
              + query.round()
              + ": "
              + why.get()
              + "; some agent sent a false share";
      return;
    }
    survey = fleet;
    if (question instanceof Confirmation) {
      long[] tail =
          Arrays.copyOfRange(total, periods, periods + PricedLayout.OfConfirmation.LENGTH);
      confirmed =
          new Confirmed(
              requireNonNull(settlement),
              answer.pointsKw().get(0),
              answer.ownCost(),
              cohort.fixedPoint().kw(tail[PricedLayout.OfConfirmation.SHORTFALL]),
              tail[PricedLayout.OfConfirmation.UNFOLLOWABLE]);
    } else if (!(question instanceof Projection) && !committed) {
      // Once devices have committed, a sum bounds only their patterns, and so proves no cut.
      proofs.put(query.round(), answer);
    }
  }

  void settled(Recorded<Settlement> proposed) {
    Flaw.require(settlement == null, "a cohort has one settlement");
    settlement = proposed;
  }

  /** A wave withdraws any settlement. */
  void committed() {
    committed = true;
    settlement = null;
    confirmed = null;
  }

  /** The group's part of a cut. */
  RoundTotal.HalfSpace proves(Cut cut, String name) {
    RoundTotal answer = proofs.get(cut.round());
    if (answer == null || cut.index() < 0 || cut.prefix() < 0 || cut.prefix() > periods) {
      throw new Flaw(name + " names no sum of this cohort that proves a cut");
    }
    if (cut.prefix() == 0) {
      return answer
          .stated(cut.index(), periods)
          .orElseThrow(() -> new Flaw(name + " names no support value of that round"));
    }
    Flaw.require(
        !survey().hasGeneralDevices(),
        name + " is a prefix cut, which does not hold for a fleet with general devices");
    Flaw.require(
        cut.index() < answer.orderings().size(), name + " names no ordering of that round");
    return answer.prefix(cut.index(), cut.prefix());
  }

  SurveyedFleet survey() {
    if (survey == null) {
      throw new Flaw("the cohort's survey has no possible total");
    }
    return survey;
  }

  Confirmed confirmed() {
    if (confirmed == null) {
      throw new Flaw("it adopts no settlement that a round confirmed");
    }
    return confirmed;
  }

  Optional<String> impossible() {
    return Optional.ofNullable(impossible);
  }
}
