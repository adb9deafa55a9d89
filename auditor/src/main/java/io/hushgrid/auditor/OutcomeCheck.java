package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.auditor.GroupSums.Confirmed;
import io.hushgrid.result.ReportWording;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Bills;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PublishedPlan;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks what a run's outcome claims against what its last cohorts' records prove. */
final class OutcomeCheck {
  /**
   * The operator's solve of the baseline has a time limit, so its cost may exceed the least by this
   * fraction, beside the gap.
   */
  private static final double BASELINE_TOLERANCE = 1e-3;

  private final Announcement run;
  private final Outcome outcome;
  private final Duration solveLimit;
  private final Findings findings;

  OutcomeCheck(Announcement run, Outcome outcome, Duration solveLimit, Findings findings) {
    this.run = run;
    this.outcome = outcome;
    this.solveLimit = solveLimit;
    this.findings = findings;
  }

  /** Checks the outcome of a run whose last cohort, if it had one, gave these sums. */
  void check(@Nullable FleetSums sums) {
    Status status = outcome.status();
    boolean planned = status == Status.OPTIMAL || status == Status.FEASIBLE;
    checkFields(status, planned);
    if (sums == null) {
      Flaw.require(
          status == Status.FAILED && outcome.proven().lowerBound() == null,
          "it claims a result, and no cohort is sealed");
    } else if (status == Status.FAILED) {
      sums.impossible().ifPresent(why -> findings.state("%s", why));
      checkBound(sums);
    } else if (status == Status.METERED) {
      Flaw.require(outcome.proven().lowerBound() == null, "a metering run proves no bound");
      new DeliveryCheck(run, sums).check(outcome.result().deliveries(), findings);
    } else {
      sums.requirePossible();
      Flaw.require(
          outcome.proven().safeSet() == sums.survey().hasSafeSets(),
          "it misstates whether batteries answered from safe sets");
      if (sums.terms().protocol().explainsOutcome()) {
        checkReserves(sums);
      }
      if (status == Status.OFFERED) {
        new OfferCheck(sums, requireNonNull(outcome.result().offer())).check(solveLimit, findings);
      } else if (planned) {
        checkPlan(sums, requireNonNull(outcome.plan()));
        checkBound(sums);
        checkBaseline(sums, requireNonNull(outcome.result().baseline()));
      } else {
        checkShortage(sums, requireNonNull(outcome.proven().shortage()));
      }
    }
    findings.state(
        status == Status.FAILED
            ? "the outcome's counts, and that it adopts no plan; why it failed is the operator's word"
            : "the outcome's counts");
  }

  private void checkFields(Status status, boolean planned) {
    Outcome.Result result = outcome.result();
    boolean offered = status == Status.OFFERED;
    Flaw.require(
        Stream.of(outcome.plan(), result.settlement(), result.baseline())
                .allMatch(part -> planned == (part != null))
            && (planned || offered || status == Status.METERED) == (outcome.reason() == null)
            && (status == Status.METERED || result.deliveries().isEmpty())
            && offered == (result.offer() != null)
            && (planned || result.bills() == null)
            && !(offered && outcome.proven().lowerBound() != null)
            && (status == Status.INFEASIBLE) == (outcome.proven().shortage() != null),
        "it does not have the fields of a run that ended as %s",
        status.label());
    Flaw.require(
        status == Status.FAILED
            || ((status == Status.METERED) == (run.terms().purpose() == Purpose.METERING)
                && (status == Status.INFEASIBLE || offered == (run.terms().offer() != null))),
        "its status does not fit what the run is for");
  }

  private void checkBills(List<Confirmed> groups) {
    Bills stated = Objects.requireNonNullElse(outcome.result().bills(), new Bills(0, 0, true));
    Flaw.require(
        isNear(stated.billCost(), groups.stream().mapToDouble(Confirmed::bills).sum())
            && isNear(
                stated.compensation(), groups.stream().mapToDouble(Confirmed::compensation).sum()),
        "it misstates the bills or the compensation");
    if (outcome.result().bills() != null) {
      findings.state(
          "the members claim a compensation of %s, which no sum proves", stated.compensation());
    }
  }

  /** The next run's reserve is built on this one, so it must be the one that the surveys give. */
  private void checkReserves(FleetSums sums) {
    List<NodeReserve> stated = outcome.turnout().reserves();
    List<NodeReserve> found = sums.reserves();
    Flaw.require(
        stated.size() == found.size()
            && IntStream.range(0, found.size())
                .allMatch(
                    i ->
                        stated.get(i).node() == found.get(i).node()
                            && areNear(stated.get(i).standingKw(), found.get(i).standingKw())
                            && areNear(stated.get(i).reserveKw(), found.get(i).reserveKw())),
        "it misstates the reserve for those who are missing");
    if (!found.isEmpty()) {
      findings.state(
          "the reserve at %s follows from the surveys; what the last plans held is the operator's word",
          ReportWording.count(found.size(), "node"));
    }
  }

  private static boolean areNear(double[] stated, double[] found) {
    return stated.length == found.length
        && IntStream.range(0, found.length).allMatch(t -> isNear(stated[t], found[t]));
  }

  private void checkPlan(FleetSums sums, Plan plan) {
    List<Confirmed> groups = sums.groups().stream().map(GroupSums::confirmed).toList();
    Flaw.require(
        groups.get(0).settlement().digest().equals(outcome.result().settlement()),
        "it adopts no settlement that a round confirmed");
    Settlement settlement = groups.get(0).settlement().message();
    boolean priced = settlement.disaggregation().isPriced();
    Flaw.require(
        priced
            || !sums.grid().network().isEmpty()
            || (settlement.status() == outcome.status()
                && published(sums, plan).equals(published(sums, settlement.plan()))),
        "its plan or status is not that of the settlement");
    Method chosen = priced ? Method.NEWTON : Method.CHAIN;
    Flaw.require(
        outcome.effort().method() == (sums.terms().method() == Method.AUTO ? chosen : null),
        "it misstates the method");
    new PlanVerifier(sums.grid(), plan).check();
    checkDevices(sums, plan, groups);
    checkBills(groups);
    double[] scheduledKw =
        groups.stream().map(Confirmed::kw).reduce(SurveyedFleet::add).orElseThrow();
    double mismatchKw = distance(scheduledKw, plan.aggregateKw());
    double allowedKw = sums.survey().allowedMismatchKw(sums.terms());
    String mismatch =
        String.format(Locale.ROOT, "%.2g kW, where %.2g is allowed", mismatchKw, allowedKw);
    Flaw.require(mismatchKw <= allowedKw, "the agents' schedules miss the plan by %s", mismatch);
    Flaw.require(
        Math.abs(outcome.result().mismatchKw() - mismatchKw)
            <= (groups.size() - 1) * 1e-15 * sums.survey().scaleKw(),
        "it misstates by how much the schedules miss the plan");
    Double bound = outcome.proven().lowerBound();
    Flaw.require(bound == null || bound <= plan.cost(), "its lower bound is above its cost");
    Flaw.require(
        outcome.status() != Status.OPTIMAL
            || (bound != null && new Tolerance(sums.terms().gap()).covers(bound, plan.cost())),
        "it calls a cost of %s optimal, and its lower bound is not within the gap of that",
        plan.cost());
    findings.state("the settlement is %s", describe(settlement.disaggregation()));
    findings.state("the agents' schedules add up to the plan, within %s", mismatch);
    findings.state("the dispatch is feasible and costs %s", plan.cost());
  }

  private static String describe(Disaggregation settled) {
    if (settled instanceof HeldSchedules) {
      return "the schedules that are held after the last candidates";
    }
    return settled instanceof LastIterate ? "the last projection" : "a true mix";
  }

  /** Checks what the plan says of each node's agents, and of their own costs. */
  private void checkDevices(FleetSums sums, Plan plan, List<Confirmed> groups) {
    Flaw.require(
        groups.stream().allMatch(group -> group.own().unfollowable() == 0),
        "some agents said that they cannot follow their schedules");
    double ownCost = groups.stream().mapToDouble(group -> group.own().ownCost()).sum();
    double shortfallKwh = groups.stream().mapToDouble(group -> group.own().shortfallKwh()).sum();
    Flaw.require(
        isNear(plan.deviceCost(), ownCost) && isNear(plan.shortfallKwh(), shortfallKwh),
        "it misstates the devices' own cost or their shortfall");
    if (!plan.nodes().isEmpty()) {
      Map<Integer, double[]> loadKw = new HashMap<>();
      sums.groups()
          .forEach(group -> loadKw.merge(group.node, group.confirmed().kw(), SurveyedFleet::add));
      requireLoads(sums, plan, loadKw, "the agents' schedules miss the plan at a node");
      findings.state(
          "the flows of %s balance and keep their limits; their prices of congestion are the operator's word",
          ReportWording.count(plan.nodes().size(), "node"));
    }
  }

  private static void requireLoads(
      FleetSums sums, Plan plan, Map<Integer, double[]> loadKw, String otherwise) {
    double slackKw = sums.survey().roundingKw();
    for (int node = 0; node <= plan.nodes().size(); node++) {
      double[] plannedKw = plan.aggregateKwAt(node);
      double[] trueKw = loadKw.getOrDefault(node, new double[plannedKw.length]);
      Flaw.require(distance(plannedKw, trueKw) <= slackKw, otherwise);
    }
  }

  /** The greatest difference in any period; not a number if either series holds one that is not. */
  private static double distance(double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .mapToDouble(t -> Math.abs(one[t] - other[t]))
        .reduce(0, Math::max);
  }

  private static boolean isNear(double stated, double found) {
    return Math.abs(stated - found) <= 1e-8 * Math.max(1, Math.abs(found));
  }

  /**
   * Plans hold arrays, which records compare by identity, so they are compared as they would be
   * published.
   */
  private static Bytes published(FleetSums sums, Plan plan) {
    var record =
        new AdoptedPlan("", Bytes.EMPTY, sums.grid().horizon(), PublishedPlan.of(plan), 0, 0);
    return Topic.PLANS.codec().encode(record);
  }

  private void checkBound(FleetSums sums) {
    sums.claimed(outcome.proven().lowerBound());
    double bound = sums.highestBound();
    if (bound > Double.NEGATIVE_INFINITY) {
      OptionalDouble confirmed = sums.proof(solveLimit).confirmBound(bound);
      if (confirmed.isEmpty() && outcome.status() == Status.FAILED) {
        // A run can fail after cuts that rule out every plan, with a bound from before them.
        confirmed = sums.proofAtHighestBound(solveLimit).confirmBound(bound);
      }
      Flaw.require(
          confirmed.isPresent(),
          "the lower bound %s is not confirmed: the proven cuts allow no plan",
          bound);
      findings.state(
          "no plan costs less than %s: the master problem, solved again, confirms it to within %s",
          bound, String.format(Locale.ROOT, "%.2g", confirmed.getAsDouble()));
    }
  }

  private void checkShortage(FleetSums sums, Shortage shortage) {
    int periods = sums.grid().horizon().periods();
    Flaw.require(
        outcome.proven().lowerBound() == null
            && Announcements.isSeries(shortage.unservedKw(), periods)
            && Arrays.stream(shortage.periods()).allMatch(t -> t >= 0 && t < periods)
            && shortage.nodes().stream()
                .allMatch(
                    node ->
                        node.node() >= 1
                            && node.node() <= sums.grid().network().size()
                            && Arrays.stream(node.periods()).allMatch(t -> t >= 0 && t < periods)),
        "its shortage does not fit the horizon, or comes with a bound");
    sums.proof(solveLimit).confirmShortage(shortage);
    findings.state(
        "no plan exists: the master problem, solved again, is infeasible, and at least %s kWh cannot be served",
        shortage.leastKwh());
  }

  /** A baseline that is too dear would overstate the saving. */
  private void checkBaseline(FleetSums sums, Baseline baseline) {
    double[] earliestKw = sums.survey().earliestKw();
    Flaw.require(
        baseline.aggregateKw().length == earliestKw.length
            && distance(baseline.aggregateKw(), earliestKw) <= 1e-12 * sums.survey().scaleKw(),
        "the baseline's load is not the survey's");
    Tolerance tolerance = new Tolerance(BASELINE_TOLERANCE + sums.terms().gap());
    MasterSolved cheapest = serve(sums.grid(), sums);
    Flaw.require(
        baseline.withinLimits() != cheapest.infeasible(),
        "it misstates whether the grid can serve the baseline");
    Plan plan = baseline.plan();
    if (plan != null) {
      Grid grid =
          baseline.withinLimits() ? sums.grid() : DerivedGrids.withUnlimitedImport(sums.grid());
      try {
        new PlanVerifier(grid, plan).check();
      } catch (Flaw flaw) {
        throw new Flaw("in the baseline, %s", String.valueOf(flaw.getMessage()));
      }
      Map<Integer, double[]> loadKw = new HashMap<>();
      sums.surveys().forEach((node, survey) -> loadKw.put(node, survey.earliestKw()));
      requireLoads(sums, plan, loadKw, "the baseline's supply serves another load");
      Flaw.require(
          isNear(plan.deviceCost(), sums.survey().earliestCost()),
          "the baseline misstates the devices' own cost");
      Plan rival = (baseline.withinLimits() ? cheapest : serve(grid, sums)).plan();
      if (rival != null && !tolerance.covers(rival.cost(), plan.cost())) {
        throw new Flaw(
            "the baseline costs %s, and its load can be served for %s", plan.cost(), rival.cost());
      }
    }
    findings.state(
        "the baseline is the survey's earliest draw%s",
        plan == null ? "" : Flaw.words(", and costs %s", plan.cost()));
  }

  private MasterSolved serve(Grid grid, FleetSums sums) {
    return Proof.serveEarliest(grid, sums.surveys(), BASELINE_TOLERANCE, solveLimit);
  }
}
