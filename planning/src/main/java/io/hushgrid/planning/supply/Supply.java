package io.hushgrid.planning.supply;

import static io.hushgrid.planning.supply.Flow.NO_NODE;

import io.hushgrid.planning.supply.Flow.Excess;
import io.hushgrid.planning.supply.Flow.Peak;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The rules and prices of a grid, each stated once and for no solver in particular. {@link
 * SupplyModel} and {@link SupplyProgram} are built from it, and a plan's cost and the sizes of
 * prices are read from it.
 *
 * <p>At each node, what flows in, less what flows out, meets the fixed load and the node's agents.
 * The generators feed the root.
 */
public final class Supply {
  /**
   * A place where power must balance.
   *
   * @param loadKw Its base load, less all of its PV.
   * @param feeds The flows that join it to what lies above it.
   * @param spill Its own power that goes unused: its PV, and at the root also what the generators
   *     make.
   */
  record Node(double[] loadKw, List<Flow> feeds, Flow spill) {
    List<Flow> flows() {
      return Stream.concat(feeds.stream(), Stream.of(spill)).toList();
    }
  }

  final Grid grid;
  final NodeFleets fleet;
  final int periods;
  final double hours;
  final Demand demand;
  final Flow bought;
  final Flow sold;
  final List<Node> nodes = new ArrayList<>();
  final List<GeneratorRules> generators;

  /** The commitments whose greatest excess or lack has a price. */
  final List<CommittedFlow> widest = new ArrayList<>();

  /** The cost that no flow changes. */
  final double fixedCost;

  private final Connection link;

  /** States a grid's rules. The fleet's limits only size the flows; they are not imposed. */
  public Supply(Grid grid, NodeFleets fleet) {
    this.grid = grid;
    this.fleet = fleet;
    periods = grid.horizon().periods();
    hours = grid.horizon().hours();
    generators = GeneratorRules.of(grid);
    demand = new Demand(grid, fleet);
    bought = Flow.oneWay(0, NO_NODE, positive(t -> demand.mostKw(0, t)));
    sold =
        Flow.oneWay(
            NO_NODE, 0, positive(t -> grid.pvKw()[t] + generationKw(t) - demand.leastKw(0, t)));
    addNode(grid.baseLoadKw(), grid.pvKw(), bought, sold);
    link = Grids.connectionOf(grid);
    limitConnection(link);
    priceEnergy(link);
    pricePeak(link);
    priceSquaredImport(link);
    grid.network().forEach(this::addNetworkNode);
    fixedCost = hours * grid.commitments().stream().mapToDouble(this::addCommitment).sum();
  }

  private double addCommitment(FlowCommitment promised) {
    CommittedFlow committed = new CommittedFlow(promised, nodes.get(promised.node()).feeds());
    if (committed.widestSign() != 0) {
      widest.add(committed);
    }
    return committed.price();
  }

  /** A flow that a node's can never pass, upwards or with a sign of -1 downwards. */
  public double farthestKw(int node, int period, int sign) {
    Flow feed = nodes.get(node).feeds().get(0);
    return sign > 0
        ? feed.neededKw[period]
        : -(node == 0 ? sold.neededKw : feed.neededBackKw)[period];
  }

  private void limitConnection(Connection link) {
    bought.limit(1, link.importLimitKw(), link.overloadPricePerKwh());
    sold.limit(1, link.exportLimitKw(), null);
  }

  private void priceEnergy(Connection link) {
    bought.price(1, link.importPricePerKwh());
    sold.price(-1, link.exportPricePerKwh());
  }

  private void pricePeak(Connection link) {
    if (link.peakPricePerKw() > 0) {
      bought.peaks.add(new Peak(link.peakSoFarKw(), link.peakPricePerKw()));
    }
  }

  private void priceSquaredImport(Connection link) {
    bought.squarePrice = link.quadraticCost();
  }

  private void addNetworkNode(NetworkNode stated) {
    int node = nodes.size();
    Flow feed =
        new Flow(
            node,
            stated.parent(),
            positive(t -> demand.mostKw(node, t)),
            positive(t -> -demand.leastKw(node, t)));
    feed.limit(1, stated.importLimitKw(), stated.overloadPricePerKwh());
    feed.limit(-1, stated.exportLimitKw(), stated.exportOverloadPricePerKwh());
    addNode(stated.baseLoadKw(), stated.pvKw(), feed);
  }

  private void addNode(double[] baseLoadKw, double[] pvKw, Flow... feeds) {
    Flow spill = Flow.oneWay(NO_NODE, nodes.size(), pvKw);
    spill.limit(1, pvKw, null);
    nodes.add(new Node(Grids.series(periods, t -> baseLoadKw[t] - pvKw[t]), List.of(feeds), spill));
  }

  /**
   * The connection never buys and sells at once. That would pay only where selling earns more, so
   * only there does it take a binary.
   */
  boolean mustChooseDirection(int period) {
    return link.importPricePerKwh()[period] < link.exportPricePerKwh()[period]
        && sold.mostKw[period] > 0;
  }

  /** Which direction a plan chose. */
  static boolean sells(Plan plan, int period) {
    return plan.exportKw()[period] > 0;
  }

  /** The most that the generators can give in a period. */
  double generationKw(int period) {
    return generators.stream().mapToDouble(unit -> unit.mostKw(period)).sum();
  }

  /** A plan that holds only binaries: every generator runs flat out as soon as it may. */
  public Plan allRunning() {
    double[] zeros = new double[periods];
    List<GeneratorPlan> units = generators.stream().map(unit -> unit.flatOut(periods)).toList();
    return new Plan(0, zeros, zeros, zeros, zeros, units);
  }

  Stream<Flow> flows() {
    return nodes.stream().flatMap(node -> node.flows().stream());
  }

  /** The whole cost of a dispatch, with no solver in between. */
  double cost(Map<Flow, double[]> kw, List<GeneratorPlan> units, double deviceCost) {
    double[] perHour = new double[periods];
    kw.forEach(
        (flow, power) ->
            Arrays.setAll(
                perHour,
                t -> perHour[t] + (flow.pricePerKwh[t] + flow.squarePrice * power[t]) * power[t]));
    double cost = Arrays.stream(perHour).reduce(0, (sum, rate) -> sum + rate * hours);
    DoubleStream.Builder excessPerHour = DoubleStream.builder();
    for (Map.Entry<Flow, double[]> flow : kw.entrySet()) {
      for (Peak peak : flow.getKey().peaks) {
        double highestKw = Arrays.stream(flow.getValue()).max().orElseThrow();
        cost += peak.pricePerKw() * Math.max(0, highestKw - peak.thresholdKw());
      }
      for (Excess excess : flow.getKey().excesses) {
        excessPerHour.add(excess.costPerHour(flow.getValue()));
      }
    }
    for (int i = 0; i < units.size(); i++) {
      cost += generators.get(i).cost(units.get(i), hours);
    }
    cost += fixedCost + widest.stream().mapToDouble(committed -> committed.widestCost(kw)).sum();
    return cost + deviceCost + hours * excessPerHour.build().sum();
  }

  /** The energy of a dispatch beyond priced limits. */
  double overloadKwh(Map<Flow, double[]> kw) {
    return hours
        * kw.entrySet().stream()
            .flatMapToDouble(
                flow ->
                    flow.getKey().excesses.stream()
                        .filter(Excess::isOverload)
                        .mapToDouble(excess -> excess.sumKw(flow.getValue())))
            .sum();
  }

  /** A usual price of one kW for a period. It is above 0. */
  public double usualPrice() {
    double energy =
        Math.max(
            Arrays.stream(bought.pricePerKwh).map(Math::abs).average().orElseThrow(),
            meanCostsPerKwh().average().orElse(0));
    double usual =
        (energy + bought.squarePrice * mostDemandKw() / 2) * hours + peakPrice() / periods;
    return usual > 0 ? usual : steepestPrice() / 4;
  }

  /**
   * The prices of overloads, shortfalls and commitments, for one kW in a period, the lowest first.
   */
  public double[] penalties() {
    return DoubleStream.concat(
            flows()
                .flatMap(flow -> flow.excesses.stream())
                .mapToDouble(Excess::steepestPricePerKwh),
            DoubleStream.of(Objects.requireNonNullElse(grid.shortfallPricePerKwh(), 0.0)))
        .filter(price -> price > 0)
        .map(price -> price * hours)
        .distinct()
        .sorted()
        .toArray();
  }

  /** The highest price of one kW for a period that the grid names, but for its penalties. */
  public double steepestPrice() {
    double perKwh =
        meanCostsPerKwh().reduce(bought.steepestPricePerKwh(), Math::max)
            + sold.steepestPricePerKwh()
            + 2 * bought.squarePrice * mostDemandKw();
    double steepest = perKwh * hours + peakPrice();
    // Where nothing has a price, any scale will do.
    return steepest > 0 ? steepest : Arrays.stream(penalties()).min().orElse(hours);
  }

  /** A price for a kW that goes unserved, which serving it never costs unless a limit is hard. */
  public double imbalancePrice() {
    return 4 * (steepestPrice() + Arrays.stream(penalties()).sum());
  }

  /** What a kW more in every peak would cost. */
  double peakPrice() {
    return flows().flatMap(flow -> flow.peaks.stream()).mapToDouble(Peak::pricePerKw).sum()
        + widest.stream().mapToDouble(CommittedFlow::widestPrice).sum();
  }

  private DoubleStream meanCostsPerKwh() {
    return generators.stream().mapToDouble(unit -> Math.abs(unit.meanCostPerKwh()));
  }

  private double mostDemandKw() {
    return Scale.largest(bought.neededKw);
  }

  private double[] positive(IntToDoubleFunction kw) {
    return Grids.series(periods, t -> Math.max(0, kw.applyAsDouble(t)));
  }
}
