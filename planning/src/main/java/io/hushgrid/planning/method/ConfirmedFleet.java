package io.hushgrid.planning.method;

import io.hushgrid.planning.master.Dispatch;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.ConfirmationCodec.Consequences;
import io.hushgrid.schemas.message.Bills;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Settlement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the confirming round says that the agents will do. */
public final class ConfirmedFleet {
  /**
   * A price that differs from the one above it by less than this fraction of the steepest is not
   * congestion.
   */
  private static final double NO_CONGESTION = 1e-4;

  /** A flow is at its limit from this fraction of it. */
  private static final double NEAR_LIMIT = 0.98;

  /** The fraction of the rounding by which a total may give, if it cannot be served as it is. */
  private static final double GIVE = 0.5;

  /** The fraction of the gap by which the last solve may understate the quadratic cost. */
  private static final double SOLVER_ERROR = 0.02;

  private final Grid grid;
  private final Gap gap;
  private final FleetAnswers answers;
  private final Map<Integer, FleetSurvey> surveys;
  private final StopReason settledFor;

  /** Reads the totals of the round that follows a settlement. */
  public ConfirmedFleet(
      Grid grid,
      Gap gap,
      FleetAnswers answers,
      Map<Integer, FleetSurvey> surveys,
      StopReason settledFor) {
    this.settledFor = settledFor;
    this.grid = grid;
    this.gap = gap;
    this.answers = answers;
    this.surveys = surveys;
  }

  /** Whether every agent can follow its schedule. */
  public boolean isFollowable() {
    return consequences().allMatch(group -> group.unfollowable() == 0);
  }

  /**
   * Adopts a settlement as it stands.
   *
   * @param allowanceKw by how much the schedules may miss it, beside rounding
   * @throws ImpossibleTotalsException if they miss it by more
   */
  public Step.Adopt adopt(Settlement settlement, double allowanceKw) {
    double mismatchKw = mismatchKw(settlement.plan());
    if (mismatchKw > roundingKw() + allowanceKw) {
      throw new ImpossibleTotalsException(
          answers.any().round(),
          String.format(Locale.ROOT, "the schedules miss the plan by %.3g kW", mismatchKw));
    }
    return new Step.Adopt(settlement.plan(), settlement.status(), mismatchKw, settledFor);
  }

  /**
   * The cheapest supply for the very schedules, with a plan's binaries; nothing if they cannot be
   * served.
   *
   * @param prices what a kW is worth at each node
   */
  public Optional<Step.Adopt> serve(Plan held, double[][] prices, double lowerBound) {
    double shortfallKwh = consequences().mapToDouble(Consequences::shortfallKwh).sum();
    return supply(held)
        .map(
            plan ->
                new Step.Adopt(
                    plan.with(congested(plan, prices), shortfallKwh),
                    gap.status(lowerBound, plan.cost()),
                    mismatchKw(plan),
                    settledFor));
  }

  /**
   * The sums of the bills, if any household has a tariff. No compensation is negative. Where bills
   * count in the devices' own cost, it is also no more than that exceeds the least that it could
   * be.
   */
  public Optional<Bills> bills() {
    List<Answer> groups = answers.byNode().values().stream().flatMap(List::stream).toList();
    ConfirmationCodec codec = (ConfirmationCodec) groups.get(0).codec();
    double bills = groups.stream().mapToDouble(group -> codec.bills(group.entries())).sum();
    double[] owed =
        groups.stream().mapToDouble(group -> codec.compensation(group.entries())).toArray();
    double total = Arrays.stream(owed).sum();
    double most =
        grid.operatorIsSupplier() || !codec.isPriced()
            ? Double.POSITIVE_INFINITY
            : consequences().mapToDouble(Consequences::ownCost).sum()
                - FleetSurvey.sum(surveys).limits().leastCost();
    double slack = 1e-4 * (1 + Math.abs(bills));
    return bills == 0 && total == 0
        ? Optional.empty()
        : Optional.of(
            new Bills(
                bills,
                total,
                Arrays.stream(owed).allMatch(one -> one >= -slack) && total <= most + slack));
  }

  /** That supply alone. */
  public Optional<Plan> supply(Plan held) {
    return Dispatch.holding(
        held, grid, fleet(), gap.part(SOLVER_ERROR), GIVE * roundingKw() / surveys.size());
  }

  /** The schedules' totals. */
  private NodeFleets fleet() {
    Map<Integer, FleetLimits> bounds = new TreeMap<>();

    answers
        .byNode()
        .forEach(
            (node, groups) -> {
              double ownCost = groups.stream().mapToDouble(group -> read(group).ownCost()).sum();
              bounds.put(node, FleetLimits.around(answers.at(node).pointKw(0), 0, ownCost));
            });
    return new NodeFleets(bounds, true);
  }

  private List<NodePlan> congested(Plan plan, double[][] prices) {
    double least =
        NO_CONGESTION
            * Stream.of(prices).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    List<NodePlan> nodes = new ArrayList<>();
    for (NodePlan node : plan.nodes()) {
      NetworkNode stated = grid.network().get(nodes.size());
      double[] here = prices[nodes.size() + 1];
      double[] congestion = new double[here.length];
      for (int t = 0; t < here.length; t++) {
        double more = here[t] - prices[stated.parent()][t];
        boolean nearLimit =
            more > 0
                ? node.flowKw()[t] >= NEAR_LIMIT * stated.importLimitKw()[t] - roundingKw()
                : -node.flowKw()[t] >= NEAR_LIMIT * stated.exportLimitKw()[t] - roundingKw();
        congestion[t] = nearLimit && Math.abs(more) > least ? more / grid.horizon().hours() : 0;
      }
      nodes.add(new NodePlan(node.flowKw(), node.aggregateKw(), congestion));
    }
    return nodes;
  }

  private double mismatchKw(Plan plan) {
    double[] scheduledKw = fleet().total().mostKw();
    return IntStream.range(0, scheduledKw.length)
        .mapToDouble(t -> Math.abs(scheduledKw[t] - plan.aggregateKw()[t]))
        .max()
        .orElse(0);
  }

  private double roundingKw() {
    return FleetSurvey.sum(surveys).roundingKw();
  }

  private Stream<Consequences> consequences() {
    return answers.byNode().values().stream().flatMap(List::stream).map(ConfirmedFleet::read);
  }

  private static Consequences read(Answer group) {
    return ((ConfirmationCodec) group.codec()).read(group.entries(), group.unit());
  }
}
