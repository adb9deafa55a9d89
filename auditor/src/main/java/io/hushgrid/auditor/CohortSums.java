package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one cohort's sums prove, and what the operator logged of them. A new cohort starts from
 * nothing.
 */
final class CohortSums {
  /** How many of the latest master solutions are kept to steer the audit's own solve. */
  private static final int HINTS = 64;

  private final Cohort cohort;
  private final Grid grid;
  private final Terms terms;
  private final Findings findings;
  private final Map<Integer, RoundTotal> proofs = new HashMap<>();
  private final List<Cut> cuts = new ArrayList<>();
  private final Deque<Plan> hints = new ArrayDeque<>();
  private @Nullable Query query;
  private @Nullable SurveyedFleet survey;
  private @Nullable Settlement settlement;
  private double @Nullable [] scheduledKw;
  private @Nullable String impossible;
  private Bytes settlementDigest = Bytes.EMPTY;
  private double highestBound = Double.NEGATIVE_INFINITY;
  private int cutsAtHighestBound;

  /** Begins a cohort on the announced grid, which keeps a reserve for each agent left out. */
  CohortSums(Cohort cohort, Grid announced, int leftOut, Terms terms, Findings findings) {
    this.cohort = cohort;
    grid = DerivedGrids.withReserve(announced, leftOut);
    this.terms = terms;
    this.findings = findings;
  }

  void asked(Query next) {
    requirePossible();
    Flaw.require(
        next.question() instanceof Survey == (query == null),
        "a cohort's first question, and no other, is the survey");
    Flaw.require(
        next.question() instanceof Confirmation == (settlement != null),
        "a settlement is followed by its own confirmation, and nothing else is");
    query = next;
  }

  /** Takes the latest query's total, which has been checked against its shares. */
  void learn(long[] total) {
    Query asked = requireNonNull(query);
    RoundTotal answer = RoundTotal.read(asked.question(), total, cohort.fixedPoint(), periods());
    SurveyedFleet fleet =
        survey == null ? new SurveyedFleet(total, cohort.size(), periods()) : survey;
    Optional<String> why = fleet.whyImpossible(answer);
    if (why.isPresent()) {
      impossible =
          "impossible totals in round "
              + asked.round()
              + ": "
              + why.get()
              + "; some agent sent a false share";
      return;
    }
    survey = fleet;
    if (asked.question() instanceof Confirmation) {
      scheduledKw = answer.pointsKw().get(0);
    } else if (!(asked.question() instanceof Projection)) {
      proofs.put(asked.round(), answer);
    }
  }

  void logged(CutEvent event) {
    requirePossible();
    if (event instanceof CutsAdded added) {
      added.cuts().forEach(this::checkCut);
      cuts.addAll(added.cuts());
      findings.add(Findings.Count.CUTS, added.cuts().size());
    } else if (event instanceof PlanFound found) {
      new PlanVerifier(grid, found.plan()).check();
    } else if (event instanceof Progress progress) {
      claimed(progress.lowerBound());
    } else if (event instanceof MasterSolved solved) {
      claimed(solved.lowerBound());
      if (solved.plan() != null) {
        new PlanVerifier(grid, solved.plan()).checkShape();
        hints.addLast(solved.plan());
        if (hints.size() > HINTS) {
          hints.removeFirst();
        }
      }
    }
  }

  private void checkCut(Cut cut) {
    String name = "cut " + cut.index() + "/" + cut.prefix() + " of round " + cut.round();
    RoundTotal answer = proofs.get(cut.round());
    if (answer == null || cut.index() < 0 || cut.prefix() < 0 || cut.prefix() > periods()) {
      throw new Flaw(name + " names no sum of this cohort that proves a cut");
    }
    RoundTotal.HalfSpace proven;
    if (cut.prefix() == 0) {
      List<RoundTotal.HalfSpace> offered = answer.supports();
      Flaw.require(cut.index() < offered.size(), name + " names no support value of that round");
      proven = offered.get(cut.index());
    } else {
      Flaw.require(
          !survey().hasGeneralDevices(),
          name + " is a prefix cut, which does not hold for a fleet with general devices");
      Flaw.require(
          cut.index() < answer.orderings().size(), name + " names no ordering of that round");
      proven = answer.prefix(cut.index(), cut.prefix());
    }
    Flaw.require(
        Arrays.equals(cut.normal(), proven.normal()),
        name + " has other coefficients than its query gives");
    if (!(Math.abs(cut.bound() - proven.bound()) <= 1e-12 * periods() * survey().scaleKw())) {
      throw new Flaw(
          name
              + " has the bound "
              + Flaw.number(cut.bound())
              + ", and its sum proves "
              + Flaw.number(proven.bound()));
    }
  }

  /** Notes a lower bound. The highest is confirmed when the run ends, which covers the rest. */
  void claimed(@Nullable Double bound) {
    if (bound != null) {
      Flaw.require(bound < Double.POSITIVE_INFINITY, "its lower bound is not a number");
      if (bound > highestBound) {
        highestBound = bound;
        cutsAtHighestBound = cuts.size();
      }
    }
  }

  void settled(Settlement proposed, Bytes digest) {
    requirePossible();
    Flaw.require(settlement == null, "a cohort has one settlement");

    new PlanVerifier(grid, proposed.plan()).check();
    settlement = proposed;
    settlementDigest = digest;
  }

  void requirePossible() {
    Flaw.require(impossible == null, "the run went on after " + impossible);
  }

  /** The master problem under the cuts that were logged, all of which are proven. */
  Proof proof(Duration limit) {
    return new Proof(grid, survey(), terms, cuts, List.copyOf(hints), limit);
  }

  /** The master problem under the cuts that were logged before the highest bound was stated. */
  Proof proofAtHighestBound(Duration limit) {
    return new Proof(
        grid, survey(), terms, cuts.subList(0, cutsAtHighestBound), List.copyOf(hints), limit);
  }

  SurveyedFleet survey() {
    if (survey == null) {
      throw new Flaw("the cohort's survey has no possible total");
    }
    return survey;
  }

  /** The settlement with this digest, which its confirming round has answered. */
  Settlement confirmed(@Nullable Bytes digest) {
    Flaw.require(
        scheduledKw != null && settlementDigest.equals(digest),
        "it adopts no settlement that a round confirmed");
    return requireNonNull(settlement);
  }

  /** The total of the agents' schedules, from the confirming round. */
  double[] scheduledKw() {
    return requireNonNull(scheduledKw);
  }

  Optional<String> impossible() {
    return Optional.ofNullable(impossible);
  }

  double highestBound() {
    return highestBound;
  }

  Cohort cohort() {
    return cohort;
  }

  Grid grid() {
    return grid;
  }

  Terms terms() {
    return terms;
  }

  private int periods() {
    return grid.horizon().periods();
  }
}
