package io.hushgrid.problems.check;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows a plan's flows, generators and connection, which must serve what the devices draw. */
final class SupplyCheck {
  /** The rounding that a flow may have, as a share of the largest. */
  private static final double ROUNDING = 1e-5;

  private final Grid grid;
  private final Plan plan;
  private final Breaches faults;
  private final int periods;
  private final double hours;
  private final double slackKw;

  SupplyCheck(Grid grid, Plan plan, Breaches faults) {
    this.grid = grid;
    this.plan = plan;
    this.faults = faults;
    periods = grid.horizon().periods();
    hours = grid.horizon().hours();
    slackKw =
        ROUNDING
            * Math.max(1, Arrays.stream(plan.aggregateKw()).map(Math::abs).max().orElseThrow());
  }

  /**
   * Notes what the plan breaks, and returns the supply's cost.
   *
   * @param fleetKw what the devices at each node draw, the root first
   */
  double follow(double[][] fleetKw) {
    double cost = 0;
    for (int n = 1; n < fleetKw.length; n++) {
      cost +=
          node(grid.network().get(n - 1), plan.nodes().get(n - 1).flowKw(), takenKw(n, fleetKw));
    }
    double[] ownKw = grid.pvKw().clone();
    for (int g = 0; g < grid.generators().size(); g++) {
      GeneratorPlan unit = plan.generators().get(g);
      cost += generator(grid.generators().get(g), unit);
      Arrays.setAll(ownKw, t -> ownKw[t] + unit.kw()[t]);
    }
    double[] takenKw = takenKw(0, fleetKw);
    for (int t = 0; t < periods; t++) {
      double usedKw = grid.baseLoadKw()[t] + takenKw[t] + plan.exportKw()[t] - plan.importKw()[t];
      faults.within("the grid", "own supply", t, usedKw, 0, ownKw[t], slackKw);
    }
    double[] none = new double[periods];
    return cost
        + connection(
            Objects.requireNonNullElse(
                grid.connection(), new Connection(none, none, none, none, 0, 0)));
  }

  private double[] takenKw(int node, double[][] fleetKw) {
    double[] kw = fleetKw[node].clone();
    for (int n = 0; n < grid.network().size(); n++) {
      if (grid.network().get(n).parent() == node) {
        double[] flowKw = plan.nodes().get(n).flowKw();
        Arrays.setAll(kw, t -> kw[t] + flowKw[t]);
      }
    }
    return kw;
  }

  private double node(NetworkNode node, double[] flowKw, double[] takenKw) {
    double cost = 0;
    for (int t = 0; t < periods; t++) {
      faults.within(
          node.id(),
          "solar",
          t,
          node.baseLoadKw()[t] + takenKw[t] - flowKw[t],
          0,
          node.pvKw()[t],
          slackKw);
      cost +=
          overload(
              node.id(), "import", t, flowKw[t], node.importLimitKw(), node.overloadPricePerKwh());
      cost +=
          overload(
              node.id(),
              "export",
              t,
              -flowKw[t],
              node.exportLimitKw(),
              node.exportOverloadPricePerKwh());
    }
    return cost;
  }

  private double overload(
      String name, String what, int period, double kw, double[] limitKw, @Nullable Double price) {
    if (price == null) {
      faults.within(name, what, period, kw, Double.NEGATIVE_INFINITY, limitKw[period], slackKw);
      return 0;
    }
    return price * hours * Math.max(0, kw - limitKw[period]);
  }

  private double connection(Connection link) {
    String name = "the connection";
    double cost = 0;
    double peakKw = link.peakSoFarKw();
    for (int t = 0; t < periods; t++) {
      double in = plan.importKw()[t];
      double out = plan.exportKw()[t];
      faults.within(name, "export", t, out, 0, link.exportLimitKw()[t], slackKw);
      faults.within(name, "a flow both ways of", t, Math.min(in, out), 0, 0, slackKw);
      cost += overload(name, "import", t, in, link.importLimitKw(), link.overloadPricePerKwh());
      cost +=
          hours
              * (link.importPricePerKwh()[t] * in
                  + link.quadraticCost() * in * in
                  - link.exportPricePerKwh()[t] * out);
      peakKw = Math.max(peakKw, in);
    }
    return cost + link.peakPricePerKw() * (peakKw - link.peakSoFarKw());
  }

  private double generator(Generator unit, GeneratorPlan planned) {
    double cost = 0;
    boolean on = unit.initiallyOn();
    double heldHours = unit.initialHours();
    for (int t = 0; t < periods; t++) {
      if (planned.on()[t] != on) {
        faults.require(
            heldHours >= (on ? unit.minUpHours() : unit.minDownHours()) - 1e-9,
            unit.name(),
            "switches too soon in period " + (t + 1));
        cost += on ? 0 : unit.startCost();
        on = !on;
        heldHours = 0;
      }
      heldHours += hours;
      double kw = planned.kw()[t];
      faults.within(
          unit.name(), "output", t, kw, on ? unit.minKw() : 0, on ? unit.maxKw() : 0, slackKw);
      cost += on ? hours * (unit.runningCostPerHour() + fuelPerHour(unit, kw)) : 0;
    }
    return cost;
  }

  private static double fuelPerHour(Generator unit, double kw) {
    double cost = 0;
    double belowKw = 0;
    for (Segment segment : unit.segments()) {
      cost += segment.costPerKwh() * Math.max(0, Math.min(kw, segment.upToKw()) - belowKw);
      belowKw = segment.upToKw();
    }
    return cost;
  }
}
