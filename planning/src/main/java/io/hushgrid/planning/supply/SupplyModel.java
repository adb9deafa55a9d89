package io.hushgrid.planning.supply;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The grid's terms, added to a solver around one free variable per period for the total of each
 * node's agents, and one for their own cost.
 *
 * <p>Its switches start out relaxed. The caller makes them integers, or holds them as in some plan,
 * and says what the total may be.
 */
public final class SupplyModel {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final Grid grid;
  private final Scale scale;
  private final Map<Integer, MPVariable[]> aggregate = new TreeMap<>();
  private final Map<Integer, MPVariable> ownCosts = new TreeMap<>();
  private final List<NodeModel> nodes = new ArrayList<>();
  private final NodeFleets fleet;
  private final MPVariable[] imports;
  private final MPVariable[] exports;
  private final MPVariable[] spill;
  private final MPConstraint[] balance;
  private final List<GeneratorModel> generators = new ArrayList<>();
  private final List<Switch> switches = new ArrayList<>();
  private final QuadraticCost quadratic;

  /** Builds the model. The fleet's bounds only size it; they are not imposed. */
  public SupplyModel(Solver solver, Grid grid, NodeFleets fleet, Tangents seed) {
    this.fleet = fleet;
    this.solver = solver;
    this.grid = grid;
    this.scale = Scale.of(grid, fleet.total());
    int periods = grid.horizon().periods();

    imports = new MPVariable[periods];
    exports = new MPVariable[periods];
    spill = new MPVariable[periods];
    balance = new MPConstraint[periods];
    for (int i = 0; i < grid.generators().size(); i++) {
      generators.add(new GeneratorModel(solver, grid, i, scale));
      switches.addAll(generators.get(i).switches());
    }
    Connection link = Grids.connectionOf(grid);
    Demand demand = new Demand(grid, fleet);
    double[] mostImportKw = new double[periods];
    for (int t = 0; t < periods; t++) {
      mostImportKw[t] =
          Math.max(
              0,
              Math.min(
                  Grids.hardLimitKw(link.importLimitKw()[t], link.overloadPricePerKwh()),
                  demand.mostKw(0, t)));
      addPeriod(t, link);
      keepImportFromExport(t, link, mostImportKw[t], demand.leastKw(0, t));
    }
    if (link.peakPricePerKw() > 0) {
      MPVariable abovePeakSoFar = solver.variable(0, INFINITY, scale.price(link.peakPricePerKw()));
      for (MPVariable bought : imports) {
        MPConstraint row = solver.row(-INFINITY, link.peakSoFarKw() / scale.kw());
        row.setCoefficient(bought, 1);
        row.setCoefficient(abovePeakSoFar, -1);
      }
    }
    addNetworkAndFleet();
    quadratic =
        new QuadraticCost(
            solver,
            scale,
            link.quadraticCost() * grid.horizon().hours(),
            imports,
            mostImportKw,
            seed);
  }

  private void addNetworkAndFleet() {
    grid.network()
        .forEach(node -> nodes.add(new NodeModel(solver, node, grid.horizon().hours(), scale)));
    for (int i = 0; i < nodes.size(); i++) {
      draw(grid.network().get(i).parent(), nodes.get(i).flow);
    }
    fleet
        .byNode()
        .forEach(
            (node, bounds) -> {
              MPVariable[] total =
                  Stream.generate(() -> solver.variable(-INFINITY, INFINITY, 0))
                      .limit(balance.length)
                      .toArray(MPVariable[]::new);
              draw(node, total);
              aggregate.put(node, total);
              ownCosts.put(
                  node,
                  solver.variable(
                      bounds.leastCost() / scale.money(), INFINITY, fleet.ownCosts() ? 1 : 0));
            });
  }

  private void draw(int node, MPVariable[] power) {
    for (int t = 0; t < power.length; t++) {
      balanceOf(node)[t].setCoefficient(power[t], -1);
    }
  }

  private MPConstraint[] balanceOf(int node) {
    return node == 0 ? balance : nodes.get(node - 1).balance;
  }

  private void addPeriod(int t, Connection link) {
    double hours = grid.horizon().hours();
    imports[t] = solver.variable(0, INFINITY, scale.price(link.importPricePerKwh()[t] * hours));
    NodeModel.limit(
        solver, imports[t], 1, link.importLimitKw()[t], link.overloadPricePerKwh(), hours, scale);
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
      int t, Connection link, double mostImportKw, double leastDemandKw) {
    if (link.exportPricePerKwh()[t] <= link.importPricePerKwh()[t]
        || link.exportLimitKw()[t] == 0) {
      return;
    }
    double surplusKw = grid.pvKw()[t] + Grids.generationKw(grid, t) - leastDemandKw;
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

  /** The total of a node's agents in a period, in the solver's units. */
  public MPVariable aggregate(int node, int period) {
    return requireNonNull(aggregate.get(node))[period];
  }

  /** Their own cost, in the solver's units. */
  public MPVariable ownCost(int node) {
    return requireNonNull(ownCosts.get(node));
  }

  /**
   * Of dispatches that cost the same, prefers the one that spills least. The objective is then no
   * longer a bound.
   */
  public void dislikeSpill() {
    spills().forEach(unused -> solver.model().objective().setCoefficient(unused, 1e-8));
  }

  /**
   * Holds the cost to the last solution's, and from now on minimises spill and a weight on each kW
   * of the fleet's. The objective is then no cost.
   *
   * @param weights for a kW in each period, below 1, which is the weight of spill
   */
  public void prefer(double[] weights) {
    MPObjective objective = solver.model().objective();
    MPConstraint cost =
        solver.row(
            -INFINITY,
            objective.value()
                - objective.offset()
                + 1e-10 * Math.max(1, Math.abs(objective.value())));
    for (MPVariable variable : solver.model().variables()) {
      if (objective.getCoefficient(variable) != 0) {
        cost.setCoefficient(variable, objective.getCoefficient(variable));
      }
    }
    objective.clear();
    spills().forEach(unused -> objective.setCoefficient(unused, 1));
    for (MPVariable[] total : aggregate.values()) {
      for (int t = 0; t < total.length; t++) {
        objective.setCoefficient(total[t], weights[t]);
      }
    }
  }

  private Stream<MPVariable> spills() {
    return Stream.concat(Stream.of(spill), nodes.stream().flatMap(node -> Stream.of(node.spill)));
  }

  /** Whether there is any yes-or-no choice to make. */
  public boolean hasSwitches() {
    return !switches.isEmpty();
  }

  /** How many yes-or-no choices there are. */
  public int switchCount() {
    return switches.size();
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

  /** What one more kW would cost at each node in each period, from the last linear solution. */
  public double[][] prices() {
    return IntStream.rangeClosed(0, nodes.size())
        .mapToObj(
            node ->
                Arrays.stream(balanceOf(node))
                    .mapToDouble(row -> row.dualValue() * scale.money() / scale.kw())
                    .toArray())
        .toArray(double[][]::new);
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
    double[] total = new double[bought.length];
    List<NodePlan> flows = new ArrayList<>();
    for (int node = 0; node <= nodes.size(); node++) {
      double[] own =
          aggregate.containsKey(node)
              ? kw(requireNonNull(aggregate.get(node)))
              : new double[total.length];
      Arrays.setAll(total, t -> total[t] + own[t]);
      if (node > 0) {
        flows.add(new NodePlan(kw(nodes.get(node - 1).flow), own, new double[total.length]));
      }
    }
    double deviceCost =
        fleet.ownCosts()
            ? ownCosts.values().stream().mapToDouble(MPVariable::solutionValue).sum()
                    * scale.money()
                + 0.0
            : 0;
    return Costs.planOf(
        grid, new Plan(0, total, bought, sold, unused, units, deviceCost, 0, 0, flows));
  }

  private double[] kw(MPVariable[] variables) {
    return Arrays.stream(variables)
        .mapToDouble(variable -> variable.solutionValue() * scale.kw() + 0.0)
        .toArray();
  }
}
