package io.hushgrid.planning.supply;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.Flow.Excess;
import io.hushgrid.planning.supply.Flow.Peak;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Supply}, added to a solver around one free variable per period for the total of each
 * node's agents, and one for their own cost.
 *
 * <p>Its binaries start out relaxed. The caller makes them integers, or holds them as in some plan,
 * and says what the total may be.
 */
public final class SupplyModel {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final Supply supply;
  private final Scale scale;
  private final Map<Flow, MPVariable[]> flows = new LinkedHashMap<>();
  private final MPConstraint[][] balance;
  private final List<GeneratorModel> generators = new ArrayList<>();
  private final List<Binary> binaries = new ArrayList<>();
  private final Map<Integer, MPVariable[]> aggregate = new TreeMap<>();
  private final Map<Integer, MPVariable> ownCosts = new TreeMap<>();
  private final QuadraticCost quadratic;
  private final Map<Integer, MPConstraint[]> tiltedDraws = new TreeMap<>();

  /** Builds the model. The fleet's limits only size it; they are not imposed. */
  public SupplyModel(Solver solver, Grid grid, NodeFleets fleet, Tangents seed) {
    this(solver, new Supply(grid, fleet), seed);
  }

  SupplyModel(Solver solver, Supply supply, Tangents seed) {
    this.solver = solver;
    this.supply = supply;
    scale = Scale.of(supply);
    balance = new MPConstraint[supply.nodes.size()][supply.periods];
    for (int i = 0; i < supply.generators.size(); i++) {
      generators.add(new GeneratorModel(solver, supply, i, scale));
      binaries.addAll(generators.get(i).binaries());
    }
    IntStream.range(0, balance.length).forEach(this::addNode);
    flows.forEach(
        (flow, power) -> {
          enter(power, flow.into, 1);
          enter(power, flow.outOf, -1);
        });
    supply.fleet.byNode().forEach(this::addAgents);
    supply.widest.forEach(committed -> committed.addWidestTo(solver, scale, this::variables));
    if (supply.fixedCost != 0) {
      solver.variable(1, 1, supply.fixedCost / scale.money());
    }
    quadratic = new QuadraticCost(solver, scale, supply, variables(supply.bought), seed);
  }

  private void addNode(int number) {
    Supply.Node node = supply.nodes.get(number);
    List<Flow> own = node.flows();
    own.forEach(flow -> flows.put(flow, new MPVariable[supply.periods]));
    for (int t = 0; t < supply.periods; t++) {
      for (Flow flow : own) {
        variables(flow)[t] = addFlow(flow, t);
      }
      double load = node.loadKw()[t] / scale.kw();
      balance[number][t] = solver.row(load, load);
      if (number == 0 && !generators.isEmpty()) {
        joinGenerators(node.spill(), t);
      }
      if (number == 0 && supply.mustChooseDirection(t)) {
        chooseDirection(t);
      }
    }
    own.forEach(this::addPeaks);
  }

  private MPVariable addFlow(Flow flow, int t) {
    MPVariable power =
        solver.variable(
            flow.leastKw[t] / scale.kw(),
            flow.mostKw[t] / scale.kw(),
            scale.price(flow.pricePerKwh[t] * supply.hours));
    for (Excess excess : flow.excesses) {
      if (Double.isFinite(excess.thresholdKw()[t])) {
        MPVariable beyond =
            solver.variable(0, INFINITY, scale.price(excess.pricePerKwh()[t] * supply.hours));
        atMost(power, excess.sign(), beyond, excess.thresholdKw()[t]);
      }
    }
    return power;
  }

  private void addPeaks(Flow flow) {
    for (Peak peak : flow.peaks) {
      MPVariable beyond = solver.variable(0, INFINITY, scale.price(peak.pricePerKw()));
      Stream.of(variables(flow)).forEach(power -> atMost(power, 1, beyond, peak.thresholdKw()));
    }
  }

  /** Adds the row {@code sign * power <= beyond + threshold}. */
  private void atMost(MPVariable power, int sign, MPVariable beyond, double thresholdKw) {
    MPConstraint row = solver.row(-INFINITY, thresholdKw / scale.kw());
    row.setCoefficient(power, sign);
    row.setCoefficient(beyond, -1);
  }

  /** Their output feeds the root, and may be spilled beside its PV. */
  private void joinGenerators(Flow spill, int t) {
    MPConstraint ownPower = solver.row(-INFINITY, spill.mostKw[t] / scale.kw());
    variables(spill)[t].setUb(INFINITY);
    ownPower.setCoefficient(variables(spill)[t], 1);
    for (GeneratorModel generator : generators) {
      generator.addOutput(balance[0][t], t, 1);
      generator.addOutput(ownPower, t, -1);
    }
  }

  private void chooseDirection(int t) {
    double mostBought = supply.bought.highestKw(t) / scale.kw();
    double mostSold = supply.sold.highestKw(t) / scale.kw();
    if (mostSold == 0 || mostBought == 0) {
      variables(mostSold == 0 ? supply.sold : supply.bought)[t].setUb(0);
      return;
    }
    MPVariable selling = solver.variable(0, 1, 0);
    binaries.add(new Binary(selling, 0, 1, plan -> Supply.sells(plan, t)));
    solver.atMost(variables(supply.sold)[t], mostSold, selling);
    MPConstraint buying = solver.row(-INFINITY, mostBought);
    buying.setCoefficient(variables(supply.bought)[t], 1);
    buying.setCoefficient(selling, mostBought);
  }

  private void addAgents(int node, FleetLimits limits) {
    MPVariable[] total = new MPVariable[supply.periods];
    Arrays.setAll(total, t -> solver.variable(-INFINITY, INFINITY, 0));
    enter(total, node, -1);
    aggregate.put(node, total);
    double weight = supply.fleet.ownCosts() ? 1 : 0;
    ownCosts.put(node, solver.variable(limits.leastCost() / scale.money(), INFINITY, weight));
  }

  private void enter(MPVariable[] power, int node, int sign) {
    for (int t = 0; t < power.length && node != Flow.NO_NODE; t++) {
      balance[node][t].setCoefficient(power[t], sign);
    }
  }

  private MPVariable[] variables(Flow flow) {
    return requireNonNull(flows.get(flow));
  }

  /**
   * What a relaxation pays for a kW that cars go without for a period, if the grid prices that. A
   * lower price only weakens a bound, so a steep one is cut to what the solvers can bear.
   */
  public OptionalDouble shortfallPrice() {
    Double perKwh = supply.grid.shortfallPricePerKwh();
    double excesses =
        supply
            .flows()
            .flatMap(flow -> flow.excesses.stream())
            .mapToDouble(Excess::steepestPricePerKwh)
            .sum();
    double most = 1000 * Scale.STEEPEST_PRICE + scale.price(excesses * supply.hours);
    return perKwh == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.min(most, scale.price(perKwh * supply.hours)));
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

  /** Keeps each node's total within the fleet's limits in each period. */
  public void limitAgents() {
    aggregate.keySet().forEach(this::limitAgents);
  }

  private void limitAgents(int node) {
    FleetLimits limits = supply.fleet.at(node);
    for (int t = 0; t < supply.periods; t++) {
      aggregate(node, t)
          .setBounds(limits.leastKw()[t] / scale.kw(), limits.mostKw()[t] / scale.kw());
    }
  }

  /** Limits the total at a cut's node, and takes its own cost to be just what the cut says. */
  public void priceAgents(Cut cut) {
    limitAgents(cut.node());
    ownCost(cut.node()).setBounds(-cut.bound() / scale.money(), -cut.bound() / scale.money());
    MPObjective objective = solver.model().objective();
    for (int t = 0; t < supply.periods; t++) {
      objective.setCoefficient(aggregate(cut.node(), t), scale.price(cut.normal()[t]));
    }
  }

  /**
   * Of dispatches that cost the same, prefers the one that spills least. The objective is then no
   * longer a bound.
   */
  public void dislikeSpill() {
    spills().forEach(unused -> solver.model().objective().setCoefficient(unused, 1e-8));
  }

  /** Adds a tilt to the objective, which is then no bound. */
  public void tilt(Tilt tilt) {
    MPObjective objective = solver.model().objective();
    spills().forEach(unused -> objective.setCoefficient(unused, scale.price(tilt.ofSpill())));
    for (int node : aggregate.keySet()) {
      MPConstraint[] rows = new MPConstraint[supply.periods];
      for (int t = 0; t < rows.length; t++) {
        rows[t] = solver.row(0, 0);
        rows[t].setCoefficient(aggregate(node, t), -1);
        rows[t].setCoefficient(solver.variable(0, INFINITY, scale.price(tilt.ofDraw(t))), 1);
        rows[t].setCoefficient(solver.variable(0, INFINITY, scale.price(tilt.ofFeedIn(t))), -1);
      }
      tiltedDraws.put(node, rows);
    }
    // A square leaves no tie in the imports, and its tangents are coarser than the tilt.
    for (int t = 0; t < supply.periods && supply.bought.squarePrice > 0; t++) {
      double bought = tilt.cheapest().importKw()[t] / scale.kw();
      variables(supply.bought)[t].setBounds(bought, bought);
    }
  }

  private Stream<MPVariable> spills() {
    return supply.nodes.stream().flatMap(node -> Stream.of(variables(node.spill())));
  }

  /** How many yes-or-no choices there are. */
  public int binaryCount() {
    return binaries.size();
  }

  /** Makes every binary an integer. */
  public void makeBinariesWhole() {
    binaries.forEach(choice -> choice.variable().setInteger(true));
  }

  /** Holds every binary as it is in a plan, or lets them all take fractions. */
  public void hold(@Nullable Plan plan) {
    for (Binary choice : binaries) {
      double taken = plan != null && choice.takenIn().test(plan) ? 1 : 0;
      choice
          .variable()
          .setBounds(plan == null ? choice.least() : taken, plan == null ? choice.most() : taken);
    }
  }

  /** Suggests a plan's binaries to a mixed-integer search, with some other variables at 0. */
  public void hint(Plan plan, List<MPVariable> zeros) {
    List<MPVariable> variables = new ArrayList<>(binaries.stream().map(Binary::variable).toList());
    variables.addAll(zeros);
    double[] values = new double[variables.size()];
    IntStream.range(0, binaries.size())
        .forEach(i -> values[i] = binaries.get(i).takenIn().test(plan) ? 1 : 0);
    solver.model().setHint(variables.toArray(MPVariable[]::new), values);
  }

  /** Adds tangents around a plan's imports, as far out as a few moves of some kW. */
  public void touchAround(Plan plan, double moveKw) {
    quadratic.touchAround(plan, moveKw);
  }

  /** Lets no more than so many binaries differ from a plan's. */
  public void stayNear(Plan plan, int changes) {
    long taken = binaries.stream().filter(choice -> choice.takenIn().test(plan)).count();
    MPConstraint near = solver.row(-INFINITY, (double) (changes - taken));
    binaries.forEach(
        choice -> near.setCoefficient(choice.variable(), choice.takenIn().test(plan) ? -1 : 1));
  }

  /** Whether two plans make the same choices. */
  public boolean sameBinaries(Plan one, Plan other) {
    return binaries.stream()
        .allMatch(choice -> choice.takenIn().test(one) == choice.takenIn().test(other));
  }

  /** Whether the last solution has no binary at a fraction. */
  public boolean binariesAreWhole() {
    return binaries.stream()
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
    double[][] prices = Stream.of(balance).map(this::pricesOf).toArray(double[][]::new);
    tiltedDraws.forEach(
        (node, rows) -> {
          double[] tilt = pricesOf(rows);
          Arrays.setAll(prices[node], t -> prices[node][t] + tilt[t]);
        });
    return prices;
  }

  private double[] pricesOf(MPConstraint[] rows) {
    return Stream.of(rows)
        .mapToDouble(row -> row.dualValue() * scale.money() / scale.kw())
        .toArray();
  }

  /** The last solution, at its true cost. */
  public Plan plan() {
    Map<Flow, double[]> kw = new LinkedHashMap<>();
    flows.forEach((flow, power) -> kw.put(flow, kw(power)));
    double[] bought = requireNonNull(kw.get(supply.bought));
    double[] sold = requireNonNull(kw.get(supply.sold));
    double[] unused = requireNonNull(kw.get(supply.nodes.get(0).spill()));
    for (int t = 0; t < supply.periods; t++) {
      double net = bought[t] - sold[t];
      bought[t] = Math.max(0, net);
      sold[t] = Math.max(0, -net);
      unused[t] = Math.max(0, unused[t]);
    }
    double[] total = new double[supply.periods];
    List<NodePlan> nodes = new ArrayList<>();
    for (int node = 0; node < balance.length; node++) {
      MPVariable[] agents = aggregate.get(node);
      double[] own = agents == null ? new double[total.length] : kw(agents);
      Arrays.setAll(total, t -> total[t] + own[t]);
      if (node > 0) {
        double[] flowKw = requireNonNull(kw.get(supply.nodes.get(node).feeds().get(0)));
        nodes.add(new NodePlan(flowKw, own, new double[total.length]));
      }
    }
    List<GeneratorPlan> units = generators.stream().map(GeneratorModel::plan).toList();
    double deviceCost =
        supply.fleet.ownCosts()
            ? ownCosts.values().stream().mapToDouble(MPVariable::solutionValue).sum()
                    * scale.money()
                + 0.0
            : 0;
    double cost = supply.cost(kw, units, deviceCost);
    return new Plan(
        cost, total, bought, sold, unused, units, deviceCost, 0, supply.overloadKwh(kw), nodes);
  }

  private double[] kw(MPVariable[] variables) {
    return Arrays.stream(variables)
        .mapToDouble(variable -> variable.solutionValue() * scale.kw() + 0.0)
        .toArray();
  }
}
