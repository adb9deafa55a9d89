package io.hushgrid.planning.master;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.schemas.message.Cut;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Writes the fleet's limits and cuts into a supply model.
 *
 * <p>Orderings are answered with every target met. Where cars may go short, their cuts therefore
 * hold for the total plus some unserved power, which is paid for at the shortfall price. Any short
 * schedule can be filled up within its car's limits, so no true plan is lost.
 */
final class CutRows {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final SupplyModel supply;
  private final NodeFleets fleet;
  private final OptionalDouble shortfallPrice;
  private final Map<Integer, Total> drawn = new HashMap<>();
  private final Map<Integer, Total> full = new HashMap<>();

  /**
   * A node's power in each period.
   *
   * @param running Its running totals. Most cuts cover a few runs of periods, and over these a run
   *     takes two coefficients however long it is.
   */
  private record Total(MPVariable[] power, MPVariable[] running) {}

  CutRows(Solver solver, SupplyModel supply, NodeFleets fleet) {
    this.solver = solver;
    this.supply = supply;
    this.fleet = fleet;
    shortfallPrice = supply.shortfallPrice();
    supply.limitAgents();
    for (int node : fleet.nodes()) {
      MPVariable[] power = new MPVariable[fleet.at(node).periods()];
      Arrays.setAll(power, t -> supply.aggregate(node, t));
      drawn.put(node, limited(power, fleet.at(node)));
    }
  }

  private Total limited(MPVariable[] power, FleetLimits limits) {
    double unit = supply.scale().kw();
    MPVariable[] totals = new MPVariable[power.length];
    for (int t = 0; t < totals.length; t++) {
      totals[t] = solver.variable(-INFINITY, INFINITY, 0);
      MPConstraint step = solver.row(0, 0);
      step.setCoefficient(totals[t], 1);
      step.setCoefficient(power[t], -1);
      if (t > 0) {
        step.setCoefficient(totals[t - 1], -1);
      }
    }
    totals[totals.length - 1].setBounds(limits.leastTotal() / unit, limits.mostTotal() / unit);
    return new Total(power, totals);
  }

  private Total withUnserved(int node, double price) {
    MPConstraint paid = solver.row(0, INFINITY);
    paid.setCoefficient(supply.ownCost(node), 1);
    MPVariable[] power = new MPVariable[fleet.at(node).periods()];
    for (int t = 0; t < power.length; t++) {
      MPVariable served = supply.aggregate(node, t);
      MPVariable unserved = solver.variable(0, INFINITY, 0);
      paid.setCoefficient(unserved, -price);
      power[t] = solver.variable(served.lb(), served.ub(), 0);
      MPConstraint sum = solver.row(0, 0);
      sum.setCoefficient(power[t], -1);
      sum.setCoefficient(served, 1);
      sum.setCoefficient(unserved, 1);
    }
    return limited(power, fleet.at(node));
  }

  /** A node's total in the last solution, with what it leaves unserved. */
  double[] filledUp(int node, double[] drawnKw) {
    Total total = full.get(node);
    return total == null
        ? drawnKw
        : Stream.of(total.power)
            .mapToDouble(power -> power.solutionValue() * supply.scale().kw())
            .toArray();
  }

  MPConstraint add(Cut cut) {

    Total total =
        cut.prefix() > 0 && shortfallPrice.isPresent()
            ? full.computeIfAbsent(
                cut.node(), node -> withUnserved(node, shortfallPrice.getAsDouble()))
            : requireNonNull(drawn.get(cut.node()));
    double[] normal = cut.normal();
    double[] steps = new double[normal.length];
    Arrays.setAll(steps, t -> normal[t] - (t + 1 < normal.length ? normal[t + 1] : 0));
    boolean overTotals = nonzeros(steps) < nonzeros(normal) - 1;
    double[] coefficients = overTotals ? steps : normal;
    double unit = cut.costWeight() == 0 ? supply.scale().kw() : supply.scale().money();
    MPConstraint row = solver.row(-INFINITY, cut.bound() / unit);
    for (int t = 0; t < normal.length; t++) {
      if (coefficients[t] != 0) {
        row.setCoefficient(
            overTotals ? total.running[t] : total.power[t],
            coefficients[t] * supply.scale().kw() / unit);
      }
    }
    if (cut.costWeight() != 0) {
      row.setCoefficient(supply.ownCost(cut.node()), -cut.costWeight());
    }
    return row;
  }

  private static long nonzeros(double[] coefficients) {
    return Arrays.stream(coefficients).filter(value -> value != 0).count();
  }
}
