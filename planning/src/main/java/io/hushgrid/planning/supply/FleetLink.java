package io.hushgrid.planning.supply;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Ties one node's total and own cost in a supply model to a known point, plus some changes. */
public final class FleetLink {
  private final Solver solver;
  private final Scale scale;
  private final double negligible;
  private final MPConstraint[] rows;
  private final List<MPVariable> imbalances = new ArrayList<>();

  /**
   * Ties them to the point. A change below the negligible, in the solver's units, counts as none.
   */
  public FleetLink(
      Solver solver, SupplyModel supply, int node, double[] kw, double ownCost, double negligible) {
    this.solver = solver;
    this.negligible = negligible;
    scale = supply.scale();
    double[] origin = coordinates(kw, ownCost);
    rows = new MPConstraint[origin.length];
    for (int t = 0; t < rows.length; t++) {
      rows[t] = solver.row(origin[t], origin[t]);
      rows[t].setCoefficient(t < kw.length ? supply.aggregate(node, t) : supply.ownCost(node), 1);
    }
    supply.ownCost(node).setLb(Double.NEGATIVE_INFINITY);
  }

  /** A point in the solver's units. */
  public double[] coordinates(double[] kw, double ownCost) {
    return DoubleStream.concat(
            Arrays.stream(kw).map(own -> own / scale.kw()),
            DoubleStream.of(ownCost / scale.money()))
        .toArray();
  }

  /** Has a variable move the point by these coordinates. */
  public void add(MPVariable weight, double[] change) {
    move(weight, change, rows.length);
  }

  /**
   * The same, but its own cost goes straight into the objective, where a penalty does not strain
   * the solver. A plan then leaves it out.
   */
  public void addPriced(MPVariable weight, double[] change) {
    move(weight, change, rows.length - 1);
    solver.model().objective().setCoefficient(weight, change[rows.length - 1]);
  }

  private void move(MPVariable weight, double[] change, int coordinates) {
    IntStream.range(0, coordinates)
        .filter(t -> Math.abs(change[t]) > negligible)
        .forEach(t -> rows[t].setCoefficient(weight, -change[t]));
  }

  /** Lets the supply miss the total by up to some kW in each period, at a price. */
  public void allowImbalance(double mostKw, double price) {
    allowImbalance(mostKw, t -> -price, t -> price);
  }

  /**
   * The same, where what it gives beyond the total earns one price, and what it lacks costs
   * another.
   */
  public void allowImbalance(double mostKw, IntToDoubleFunction earned, IntToDoubleFunction paid) {
    for (int t = 0; t < rows.length - 1; t++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double price = sign * (sign > 0 ? paid : earned).applyAsDouble(t);
        MPVariable imbalance = solver.variable(0, mostKw / scale.kw(), scale.price(price));
        rows[t].setCoefficient(imbalance, sign);
        imbalances.add(imbalance);
      }
    }
  }

  /** What the last solution lacks of the total in a period; negative where it gives more. */
  public double lackingKw(int period) {
    return (imbalances.get(2 * period + 1).solutionValue()
            - imbalances.get(2 * period).solutionValue())
        * scale.kw();
  }
}
