package io.hushgrid.auditor;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.series.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a plan against a grid's terms by arithmetic alone.
 *
 * <p>It states the supply's rules a second time on purpose, and must share no code with the
 * planner's statement of them. A rule that the planner gets wrong or leaves out would otherwise be
 * wrong here too, and the audit would pass a plan that cannot be carried out. So a new rule or
 * price is added in both places; until it is, the audit fails a plan that pays it.
 */
final class PlanVerifier {
  /**
   * A power may be off by this fraction of the largest one in the plan, which is the solvers'
   * tolerance.
   */
  private static final double POWER_TOLERANCE = 1e-6;

  /** The cost may be off by this fraction of its terms' sizes, which is rounding. */
  private static final double COST_TOLERANCE = 1e-9;

  private final Grid grid;
  private final Plan plan;
  private final int periods;
  private final double hours;
  private double slackKw;
  private double cost;
  private double turnover;
  private double overloadKwh;

  PlanVerifier(Grid grid, Plan plan) {
    this.grid = grid;
    this.plan = plan;
    periods = grid.horizon().periods();
    hours = grid.horizon().hours();
  }

  void checkShape() {
    List<String> names = plan.generators().stream().map(GeneratorPlan::name).toList();
    Flaw.require(
        names.equals(grid.generators().stream().map(Generator::name).toList())
            && plan.generators().stream()
                .allMatch(unit -> unit.on().length == periods && areSeries(unit.kw()))
            && areSeries(plan.aggregateKw(), plan.importKw(), plan.exportKw(), plan.spillKw()),
        "the plan does not have one number for each period and generator of the grid");
    Flaw.require(
        plan.nodes().size() == grid.network().size()
            && plan.nodes().stream()
                .allMatch(
                    at -> areSeries(at.flowKw(), at.aggregateKw(), at.congestionPricePerKwh())),
        "the plan does not have one number for each period and node of the grid");
  }

  private boolean areSeries(double[]... all) {
    return Stream.of(all).allMatch(series -> Announcements.isSeries(series, periods));
  }

  /** Checks that the plan can be carried out, and costs what it says. */
  void check() {
    checkShape();
    // From the demand alone, so that a plan cannot widen its own tolerance with supply that it
    // spills.
    Stream<double[]> demand =
        Stream.concat(
            Stream.of(plan.aggregateKw(), grid.baseLoadKw(), grid.pvKw()),
            grid.network().stream().flatMap(node -> Stream.of(node.baseLoadKw(), node.pvKw())));
    slackKw =
        POWER_TOLERANCE
            * demand.flatMapToDouble(Arrays::stream).map(Math::abs).reduce(1, Math::max);
    for (int t = 0; t < periods; t++) {
      checkBalance(t, checkNodes(t));
      checkConnection(t);
    }
    Connection link = grid.connection();
    if (link != null) {
      double peakKw = Arrays.stream(plan.importKw()).max().orElse(0);
      pay(link.peakPricePerKw() * Math.max(0, peakKw - link.peakSoFarKw()));
    }
    pay(plan.deviceCost());
    grid.commitments().forEach(this::payFor);
    Flaw.require(
        Math.abs(plan.overloadKwh() - overloadKwh) <= COST_TOLERANCE * Math.max(1, overloadKwh),
        "the plan misstates its overloads");
    for (int unit = 0; unit < grid.generators().size(); unit++) {
      checkOutput(grid.generators().get(unit), plan.generators().get(unit));
      checkSwitching(grid.generators().get(unit), plan.generators().get(unit).on());
    }
    Flaw.require(
        Math.abs(plan.cost() - cost) <= COST_TOLERANCE * Math.max(1, turnover),
        "the plan states a cost of %s, and its dispatch costs %s",
        plan.cost(),
        cost);
  }

  /**
   * Checks each node's balance and limits, and returns what the fleet and the network take at the
   * root.
   */
  private double checkNodes(int t) {
    double[] takenKw = new double[grid.network().size() + 1];
    takenKw[0] = plan.aggregateKw()[t];
    for (int i = 0; i < plan.nodes().size(); i++) {
      NodePlan node = plan.nodes().get(i);
      takenKw[0] -= node.aggregateKw()[t];
      takenKw[i + 1] += node.aggregateKw()[t];
      takenKw[grid.network().get(i).parent()] += node.flowKw()[t];
    }
    for (int i = 0; i < plan.nodes().size(); i++) {
      NetworkNode node = grid.network().get(i);
      double flowKw = plan.nodes().get(i).flowKw()[t];
      require(
          isWithin(node.baseLoadKw()[t] + takenKw[i + 1] - flowKw, 0, node.pvKw()[t]),
          t,
          "node " + Wording.quote(node.id()) + " does not balance");
      double mostKw = allowedKw(flowKw, node.importLimitKw()[t], node.overloadPricePerKwh());
      require(
          isWithin(flowKw, -node.exportLimitKw()[t], mostKw),
          t,
          "the flow of node " + Wording.quote(node.id()) + " is beyond its limit");
    }
    return takenKw[0];
  }

  /** A limit that has a price allows any power, and the excess is paid for. */
  private double allowedKw(double kw, double limitKw, @Nullable Double pricePerKwh) {
    if (pricePerKwh == null) {
      return limitKw;
    }
    overloadKwh += Math.max(0, kw - limitKw) * hours;
    pay(pricePerKwh * Math.max(0, kw - limitKw) * hours);
    return Double.POSITIVE_INFINITY;
  }

  private void payFor(FlowCommitment promised) {
    for (int t = 0; t < periods; t++) {
      double flowKw =
          promised.node() == 0
              ? plan.importKw()[t] - plan.exportKw()[t]
              : plan.nodes().get(promised.node() - 1).flowKw()[t];
      pay(promised.abovePricePerKwh()[t] * Math.max(0, flowKw - promised.kw()[t]) * hours);
      pay(promised.belowPricePerKwh()[t] * Math.max(0, promised.kw()[t] - flowKw) * hours);
    }
  }

  private void checkBalance(int t, double takenKw) {
    double ownKw =
        grid.pvKw()[t] + plan.generators().stream().mapToDouble(unit -> unit.kw()[t]).sum();
    double suppliedKw = plan.importKw()[t] - plan.exportKw()[t] + ownKw - plan.spillKw()[t];
    require(
        Math.abs(suppliedKw - grid.baseLoadKw()[t] - takenKw) <= slackKw,
        t,
        "supply does not meet the load");
    require(
        isWithin(plan.spillKw()[t], 0, ownKw),
        t,
        "more is spilled than is made, or less than nothing");
  }

  private void checkConnection(int t) {
    Connection link = grid.connection();
    double boughtKw = plan.importKw()[t];
    double soldKw = plan.exportKw()[t];
    double mostKw =
        link == null ? 0 : allowedKw(boughtKw, link.importLimitKw()[t], link.overloadPricePerKwh());
    require(isWithin(boughtKw, 0, mostKw), t, "the import is beyond its limit");
    require(
        isWithin(soldKw, 0, link == null ? 0 : link.exportLimitKw()[t]),
        t,
        "the export is beyond its limit");
    require(Math.min(boughtKw, soldKw) <= slackKw, t, "power is bought and sold at once");
    if (link != null) {
      pay(link.importPricePerKwh()[t] * boughtKw * hours);
      pay(link.quadraticCost() * boughtKw * boughtKw * hours);
      pay(-link.exportPricePerKwh()[t] * soldKw * hours);
    }
  }

  private void checkOutput(Generator generator, GeneratorPlan unit) {
    String beyond = "generator " + Wording.quote(generator.name()) + " is beyond its limits";
    for (int t = 0; t < periods; t++) {
      double kw = unit.kw()[t];
      require(
          unit.on()[t] ? isWithin(kw, generator.minKw(), generator.maxKw()) : isWithin(kw, 0, 0),
          t,
          beyond);
      double paidKw = 0;
      for (Segment segment : generator.segments()) {
        double reachedKw = Math.max(paidKw, Math.min(kw, segment.upToKw()));
        pay(segment.costPerKwh() * (reachedKw - paidKw) * hours);
        paidKw = reachedKw;
      }
      pay(unit.on()[t] ? generator.runningCostPerHour() * hours : 0);
    }
  }

  private void checkSwitching(Generator generator, boolean[] on) {
    boolean running = generator.initiallyOn();
    double heldHours = generator.initialHours();
    for (int t = 0; t < periods; t++) {
      if (on[t] != running) {
        double leastHours = running ? generator.minUpHours() : generator.minDownHours();
        String change = Wording.quote(generator.name()) + (running ? " stops" : " starts");
        require(
            heldHours >= leastHours - 1e-6 * hours,
            t,
            "generator " + change + " before its minimum time");
        pay(running ? 0 : generator.startCost());
        running = on[t];
        heldHours = 0;
      }
      heldHours += hours;
    }
  }

  private void pay(double amount) {
    cost += amount;
    turnover += Math.abs(amount);
  }

  private boolean isWithin(double kw, double least, double most) {
    return kw >= least - slackKw && kw <= most + slackKw;
  }

  private void require(boolean holds, int period, String why) {
    if (!holds) {
      String start = grid.horizon().format(grid.horizon().startOf(period));
      throw new Flaw("the plan cannot be carried out: at %s %s", start, why);
    }
  }
}
