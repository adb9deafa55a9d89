package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.barrier.Program;
import io.hushgrid.planning.supply.Demand;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.planning.supply.MinimumTimes;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The supply and the network as a program for the barrier. Its switches are held as in a plan, or
 * else each generator runs at its mean cost.
 */
final class SupplyProgram {
  private record Entry(int variable, int node, int period, double sign) {}

  final Program program = new Program();

  /** The first of each node's rows, which are consecutive. */
  final int[] firstRow;

  private final Grid grid;
  private final Demand demand;
  private final Set<Integer> priced;
  private final boolean responding;
  private final List<Double> costs = new ArrayList<>();
  private final List<Integer> spills = new ArrayList<>();
  private final List<Entry> atPrices = new ArrayList<>();
  private final double[][] loadKw;

  /**
   * States the program.
   *
   * @param responding whether a node's agents respond to its price. If not, its power is bought at
   *     that price, and it has no balance
   */
  SupplyProgram(Grid grid, NodeFleets fleet, @Nullable Plan held, boolean responding) {
    this.grid = grid;
    this.responding = responding;
    demand = new Demand(grid, fleet);
    priced = fleet.nodes();
    int periods = grid.horizon().periods();
    List<Integer> order = Demand.leavesFirst(grid);
    firstRow = new int[order.size()];
    loadKw = new double[order.size()][periods];
    for (int rank = 0; rank < order.size(); rank++) {
      addBalance(order.get(rank), rank);
    }
    Connection link = Grids.connectionOf(grid);
    double mostKw =
        IntStream.range(0, periods)
            .mapToDouble(
                t ->
                    Math.min(
                        Grids.hardLimitKw(link.importLimitKw()[t], link.overloadPricePerKwh()),
                        mostInKw(0, t)))
            .max()
            .orElseThrow();
    int peak =
        link.peakPricePerKw() > 0 && mostKw > link.peakSoFarKw()
            ? variable(link.peakSoFarKw(), 2 * mostKw, link.peakPricePerKw())
            : -1;
    for (int t = 0; t < periods; t++) {
      addConnection(link, t, peak, held);
      addOwnPower(t, held);
      for (int node = 1; node < order.size(); node++) {
        addFlow(node, t);
      }
    }
  }

  /** What a kWh of a generator costs at full output. */
  static double meanCostPerKwh(Generator unit) {
    double cost = unit.runningCostPerHour();
    double reachedKw = 0;
    for (Segment segment : unit.segments()) {
      cost += segment.costPerKwh() * (segment.upToKw() - reachedKw);
      reachedKw = segment.upToKw();
    }
    return cost / reachedKw;
  }

  /**
   * A response joins a node's periods, so then the tree is eliminated node by node. Otherwise each
   * period stands nearly alone.
   */
  private void addBalance(int node, int rank) {
    NetworkNode stated = node == 0 ? null : grid.network().get(node - 1);
    for (int t = 0; t < loadKw[node].length; t++) {
      loadKw[node][t] =
          stated == null
              ? grid.baseLoadKw()[t] - grid.pvKw()[t]
              : stated.baseLoadKw()[t] - stated.pvKw()[t];
      if (responding || !priced.contains(node)) {
        int row =
            priced.contains(node)
                ? program.respondingRow(loadKw[node][t], rank)
                : program.row(loadKw[node][t], responding ? rank : t * firstRow.length + rank);
        firstRow[node] = row - t;
      }
    }
  }

  private void addConnection(Connection link, int t, int peak, @Nullable Plan held) {
    double hours = grid.horizon().hours();
    double price = link.importPricePerKwh()[t] * hours;
    boolean either = held != null && link.exportPricePerKwh()[t] > link.importPricePerKwh()[t];
    boolean selling = either && requireNonNull(held).exportKw()[t] > 0;
    double mostKw = selling ? 0 : mostInKw(0, t);
    int bought =
        variable(
            0,
            Math.min(
                mostKw, Grids.hardLimitKw(link.importLimitKw()[t], link.overloadPricePerKwh())),
            price);
    program.square(bought, link.quadraticCost() * hours);
    enter(bought, 0, t, 1);
    if (link.overloadPricePerKwh() != null && link.importLimitKw()[t] < mostKw) {
      atMost(
          bought,
          variable(0, 2 * mostKw, link.overloadPricePerKwh() * hours),
          link.importLimitKw()[t],
          t);
    }
    if (peak >= 0 && program.most(bought) > 0) {
      atMost(bought, peak, 0, t);
    }
    double surplusKw =
        2 * Math.max(0, grid.pvKw()[t] + Grids.generationKw(grid, t) - demand.leastKw(0, t)) + 1;
    double earned = link.exportPricePerKwh()[t] * hours;
    enter(
        variable(
            0,
            either && !selling ? 0 : Math.min(link.exportLimitKw()[t], surplusKw),
            -(held == null ? Math.min(earned, price) : earned)),
        0,
        t,
        -1);
  }

  private void atMost(int variable, int other, double plus, int t) {
    int row = program.row(plus, responding ? firstRow.length - 1 : (t + 1) * firstRow.length - 1);
    program.set(row, variable, 1);
    program.set(row, other, -1);
    program.set(row, variable(0, 2 * program.most(other) + plus, 0), 1);
  }

  /**
   * What a generator must make can be spilled. More than that is never worth making in order to
   * spill it, unless it is paid for.
   */
  private void addOwnPower(int t, @Nullable Plan held) {
    double hours = grid.horizon().hours();
    double spareKw = grid.pvKw()[t];
    for (int i = 0; i < grid.generators().size(); i++) {
      Generator unit = grid.generators().get(i);
      if (held == null) {
        boolean free = unit.initiallyOn() || t >= MinimumTimes.of(unit, grid.horizon()).initial();
        enter(
            variable(0, free ? unit.maxKw() : 0, Math.max(0, meanCostPerKwh(unit)) * hours),
            0,
            t,
            1);
      } else if (held.generators().get(i).on()[t]) {
        spareKw += addCurve(unit, t, held.generators().get(i).kw()[t]);
      }
    }
    spill(0, t, spareKw);
  }

  /**
   * Adds the rising stretch of the cost curve that an output lies in, and returns the power that
   * may be spilled.
   */
  private double addCurve(Generator unit, int t, double heldKw) {
    List<Segment> curve = unit.segments();
    double leastKw = unit.minKw();
    double mostKw = unit.maxKw();
    for (int k = 1; k < curve.size(); k++) {
      double edgeKw = curve.get(k - 1).upToKw();
      if (curve.get(k).costPerKwh() < curve.get(k - 1).costPerKwh()) {
        leastKw = heldKw >= edgeKw * (1 - 1e-9) ? Math.max(leastKw, edgeKw) : leastKw;
        mostKw = heldKw >= edgeKw * (1 - 1e-9) ? mostKw : Math.min(mostKw, edgeKw);
      }
    }
    double spareKw = leastKw;
    double fromKw = leastKw;
    enter(variable(leastKw, leastKw, 0), 0, t, 1);
    for (Segment segment : curve) {
      double widthKw = Math.max(0, Math.min(mostKw, segment.upToKw()) - fromKw);
      enter(variable(0, widthKw, segment.costPerKwh() * grid.horizon().hours()), 0, t, 1);
      spareKw += segment.costPerKwh() < 0 ? widthKw : 0;
      fromKw += widthKw;
    }
    return spareKw;
  }

  private void addFlow(int node, int t) {
    NetworkNode stated = grid.network().get(node - 1);
    double inKw = mostInKw(node, t);
    double outKw = inKw + 2 * Math.max(0, -demand.leastKw(node, t));
    List<Integer> parts =
        new ArrayList<>(
            List.of(
                variable(
                    -Math.min(outKw, stated.exportLimitKw()[t]),
                    Math.min(inKw, stated.importLimitKw()[t]),
                    0)));
    if (stated.overloadPricePerKwh() != null && stated.importLimitKw()[t] < inKw) {
      parts.add(variable(0, inKw, stated.overloadPricePerKwh() * grid.horizon().hours()));
    }
    if (stated.exportOverloadPricePerKwh() != null && stated.exportLimitKw()[t] < outKw) {
      parts.add(variable(-outKw, 0, -stated.exportOverloadPricePerKwh() * grid.horizon().hours()));
    }
    for (int part : parts) {
      enter(part, node, t, 1);
      enter(part, stated.parent(), t, -1);
    }
    spill(node, t, stated.pvKw()[t]);
  }

  /** A barrier needs finite bounds, so this stands for no limit. */
  private double mostInKw(int node, int t) {
    return 2 * Math.max(0, demand.mostKw(node, t)) + 1;
  }

  private void spill(int node, int t, double mostKw) {
    spills.add(variable(0, mostKw, 0));
    enter(spills.get(spills.size() - 1), node, t, -1);
  }

  private int variable(double least, double most, double cost) {
    costs.add(cost);
    return program.variable(least, most);
  }

  private void enter(int variable, int node, int t, double sign) {
    if (priced.contains(node)) {
      atPrices.add(new Entry(variable, node, t, sign));
    }
    if (responding || !priced.contains(node)) {
      program.set(firstRow[node] + t, variable, sign);
    }
  }

  /**
   * Each variable's cost, less what it earns at the prices. Multipliers then count from those
   * prices, which keeps their digits.
   */
  double[] costsAt(PricedRound round, double spillTilt) {
    double[] reduced = costs.stream().mapToDouble(Double::doubleValue).toArray();
    atPrices.forEach(
        entry ->
            reduced[entry.variable] -=
                entry.sign * round.at(entry.node).at().prices()[entry.period]);
    spills.forEach(spill -> reduced[spill] += spillTilt);
    return reduced;
  }

  /** What the fixed load of the nodes with agents costs at the prices. */
  double loadCostAt(PricedRound round) {
    return priced.stream()
        .mapToDouble(
            node ->
                IntStream.range(0, loadKw[node].length)
                    .mapToDouble(t -> loadKw[node][t] * round.at(node).at().prices()[t])
                    .sum())
        .sum();
  }
}
