package io.hushgrid.planning.supply;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The grid's terms, added to a solver around one free variable per period for the fleet's total.
 *
 * <p>Its switches start out relaxed. The caller makes them integers, or holds them as in some plan,
 * and says what the total may be.
 */
public final class SupplyModel {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final Grid grid;
  private final Scale scale;
  private final MPVariable[] aggregate;
  private final MPVariable[] imports;
  private final MPVariable[] exports;
  private final MPVariable[] spill;
  private final MPConstraint[] balance;
  private final List<GeneratorModel> generators = new ArrayList<>();
  private final List<Switch> switches = new ArrayList<>();
  private final QuadraticCost quadratic;

  /** Builds the model. The fleet's bounds only size it; they are not imposed. */
  public SupplyModel(Solver solver, Grid grid, FleetBounds fleet, Tangents seed) {
    this.solver = solver;
    this.grid = grid;
    this.scale = Scale.of(grid, fleet);
    int periods = grid.horizon().periods();
    aggregate = new MPVariable[periods];
    imports = new MPVariable[periods];
    exports = new MPVariable[periods];
    spill = new MPVariable[periods];
    balance = new MPConstraint[periods];
    for (int i = 0; i < grid.generators().size(); i++) {
      generators.add(new GeneratorModel(solver, grid, i, scale));
      switches.addAll(generators.get(i).switches());
    }
    Connection link = grid.connection() == null ? Grids.noConnection(periods) : grid.connection();
    double[] mostImportKw = new double[periods];
    for (int t = 0; t < periods; t++) {
      mostImportKw[t] =
          Math.max(0, Math.min(link.importLimitKw()[t], grid.baseLoadKw()[t] + fleet.mostKw()[t]));
      addPeriod(t, link);
      keepImportFromExport(t, link, mostImportKw[t], fleet);
    }
    if (link.peakPricePerKw() > 0) {
      MPVariable peak = solver.variable(0, INFINITY, scale.price(link.peakPricePerKw()));
      for (MPVariable bought : imports) {
        solver.atMost(bought, 1, peak);
      }
    }
    quadratic =
        new QuadraticCost(
            solver,
            scale,
            link.quadraticCost() * grid.horizon().hours(),
            imports,
            mostImportKw,
            seed);
  }

  private void addPeriod(int t, Connection link) {
    double hours = grid.horizon().hours();
    aggregate[t] = solver.variable(-INFINITY, INFINITY, 0);
    imports[t] =
        solver.variable(
            0,
            link.importLimitKw()[t] / scale.kw(),
            scale.price(link.importPricePerKwh()[t] * hours));
    exports[t] =
        solver.variable(
            0,
            link.exportLimitKw()[t] / scale.kw(),
            -scale.price(link.exportPricePerKwh()[t] * hours));
    double pv = grid.pvKw()[t] / scale.kw();
    spill[t] = solver.variable(0, generators.isEmpty() ? pv : INFINITY, 0);
    double net = grid.baseLoadKw()[t] / scale.kw() - pv;
    balance[t] = solver.row(net, net);
    balance[t].setCoefficient(imports[t], 1);
    balance[t].setCoefficient(exports[t], -1);
    balance[t].setCoefficient(spill[t], -1);
    balance[t].setCoefficient(aggregate[t], -1);
    if (!generators.isEmpty()) {
      MPConstraint ownPower = solver.row(-INFINITY, pv);
      ownPower.setCoefficient(spill[t], 1);
      for (GeneratorModel generator : generators) {
        generator.addOutput(balance[t], t, 1);
        generator.addOutput(ownPower, t, -1);
      }
    }
  }

  /**
   * Buying and selling at once pays only where selling earns more, so only there does it take a
   * switch.
   */
  private void keepImportFromExport(
      int t, Connection link, double mostImportKw, FleetBounds fleet) {
    if (link.exportPricePerKwh()[t] <= link.importPricePerKwh()[t]
        || link.exportLimitKw()[t] == 0) {
      return;
    }
    double surplusKw =
        grid.pvKw()[t] + Grids.generationKw(grid, t) - grid.baseLoadKw()[t] - fleet.leastKw()[t];
    double mostExportKw = Math.max(0, Math.min(link.exportLimitKw()[t], surplusKw));
    if (mostExportKw == 0 || mostImportKw == 0) {
      (mostExportKw == 0 ? exports : imports)[t].setUb(0);
      return;
    }
    MPVariable selling = solver.variable(0, 1, 0);
    switches.add(new Switch(selling, 0, 1, plan -> plan.exportKw()[t] > 0));
    solver.atMost(exports[t], mostExportKw / scale.kw(), selling);
    MPConstraint buying = solver.row(-INFINITY, mostImportKw / scale.kw());
    buying.setCoefficient(imports[t], 1);
    buying.setCoefficient(selling, mostImportKw / scale.kw());
  }

  /** The solver's units. */
  public Scale scale() {
    return scale;
  }

  /** The fleet's total in a period, in the solver's units. */
  public MPVariable aggregate(int period) {
    return aggregate[period];
  }

  /** Whether there is any yes-or-no choice to make. */
  public boolean hasSwitches() {
    return !switches.isEmpty();
  }

  /** Makes every switch an integer. */
  public void makeSwitchesWhole() {
    switches.forEach(choice -> choice.variable().setInteger(true));
  }

  /** Holds every switch as it is in a plan, or lets them all take fractions. */
  public void hold(@Nullable Plan plan) {
    for (Switch choice : switches) {
      double taken = plan != null && choice.takenIn().test(plan) ? 1 : 0;
      choice
          .variable()
          .setBounds(plan == null ? choice.least() : taken, plan == null ? choice.most() : taken);
    }
  }

  /** Whether two plans make the same choices. */
  public boolean sameSwitches(Plan one, Plan other) {
    return switches.stream()
        .allMatch(choice -> choice.takenIn().test(one) == choice.takenIn().test(other));
  }

  /** Whether the last solution has no switch at a fraction. */
  public boolean switchesAreWhole() {
    return switches.stream()
        .mapToDouble(choice -> choice.variable().solutionValue())
        .allMatch(value -> Math.abs(value - Math.rint(value)) < 1e-10);
  }

  /**
   * Adds tangents if the last solution's cost is understated by more than the tolerance, and says
   * whether it did.
   */
  public boolean refine(double tolerance) {
    return quadratic.refine(tolerance);
  }

  /** The tangents around a plan's imports, to seed another model with. */
  public Tangents tangentsNear(Plan plan) {
    return quadratic.near(plan);
  }

  /** The last solution's objective, in money. */
  public double value() {
    return solver.model().objective().value() * scale.money();
  }

  /**
   * What one more kW of the fleet's total would cost in each period, from the last linear solution.
   */
  public double[] prices() {
    return Arrays.stream(balance)
        .mapToDouble(row -> row.dualValue() * scale.money() / scale.kw())
        .toArray();
  }

  /** The last solution, at its true cost. */
  public Plan plan() {
    double[] bought = kw(imports);
    double[] sold = kw(exports);
    for (int t = 0; t < bought.length; t++) {
      double net = bought[t] - sold[t];
      bought[t] = Math.max(0, net);
      sold[t] = Math.max(0, -net);
    }
    List<GeneratorPlan> units = generators.stream().map(GeneratorModel::plan).toList();
    double[] unused = Arrays.stream(kw(spill)).map(kw -> Math.max(0, kw)).toArray();
    return new Plan(
        Costs.of(grid, bought, sold, units), kw(aggregate), bought, sold, unused, units);
  }

  private double[] kw(MPVariable[] variables) {
    return Arrays.stream(variables)
        .mapToDouble(variable -> variable.solutionValue() * scale.kw() + 0.0)
        .toArray();
  }
}
