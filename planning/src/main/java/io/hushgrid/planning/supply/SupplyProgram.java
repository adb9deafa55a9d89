package io.hushgrid.planning.supply;

import static io.hushgrid.planning.supply.Flow.NO_NODE;
import static java.util.Objects.requireNonNull;

import io.hushgrid.barrier.Program;
import io.hushgrid.planning.supply.Flow.Excess;
import io.hushgrid.planning.supply.Flow.Peak;
import io.hushgrid.planning.supply.GeneratorRules.Piece;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Supply} as a program for the barrier, which takes only equations and finite ranges.
 * Its binaries are held as in a plan. With no plan, each generator runs at its mean cost, and
 * selling earns no more than buying costs.
 */
public final class SupplyProgram {
  private record Entry(int variable, int node, int period, double sign) {}

  private final Program program = new Program();
  private final Supply supply;
  private final @Nullable Plan held;
  private final boolean responding;
  private final Set<Integer> priced;
  private final int[] firstRow;
  private final List<Double> costs = new ArrayList<>();
  private final List<Entry> spills = new ArrayList<>();
  private final List<Integer> imbalances = new ArrayList<>();
  private final List<Entry> atPrices = new ArrayList<>();
  private final Map<Flow, List<Integer>> peaks = new HashMap<>();

  /** The variables whose sum each flow is, in the period that is being added. */
  private final Map<Flow, List<Integer>> latestParts = new HashMap<>();

  /**
   * States the program.
   *
   * @param responding whether a node's agents respond to its price. If not, its power is bought at
   *     that price, and it has no balance
   */
  public SupplyProgram(Supply supply, @Nullable Plan held, boolean responding) {
    this.supply = supply;
    this.held = held;
    this.responding = responding;
    priced = supply.fleet.nodes();
    List<Integer> order = Demand.leavesFirst(supply.grid);
    firstRow = new int[order.size()];
    for (int rank = 0; rank < order.size(); rank++) {
      addBalance(order.get(rank), rank);
    }
    supply.flows().forEach(this::addPeaks);
    List<Integer> widest = supply.widest.stream().map(this::addWidest).toList();
    if (supply.fixedCost != 0) {
      variable(1, 1, supply.fixedCost);
    }
    for (int t = 0; t < supply.periods; t++) {
      for (Supply.Node node : supply.nodes) {
        for (Flow feed : node.feeds()) {
          addFlow(feed, t, feed.mostKw[t], isClosed(feed, t) ? 0 : roomKw(feed, t));
        }
        Flow spill = node.spill();
        double spareKw = spill.outOf == 0 ? addGenerators(t, spill.mostKw[t]) : spill.mostKw[t];
        spills.add(new Entry(addFlow(spill, t, spareKw, spareKw), spill.outOf, t, -1));
      }
      for (int i = 0; i < widest.size(); i++) {
        keepWithin(supply.widest.get(i), widest.get(i), t);
      }
    }
  }

  private int addWidest(CommittedFlow committed) {
    double mostKw =
        IntStream.range(0, supply.periods)
            .filter(committed::widensIn)
            .mapToDouble(
                t ->
                    Math.abs(committed.terms().kw()[t])
                        + committed.feeds().stream()
                            .mapToDouble(flow -> roomKw(flow, t) + 2 * flow.neededBackKw[t])
                            .sum())
            .max()
            .orElse(1);
    return variable(0, 2 * mostKw, committed.widestPrice());
  }

  private void keepWithin(CommittedFlow committed, int widest, int t) {
    if (committed.widensIn(t)) {
      int sign = committed.widestSign();
      Map<Integer, Integer> signs = new LinkedHashMap<>();
      committed
          .feeds()
          .forEach(
              flow ->
                  requireNonNull(latestParts.get(flow))
                      .forEach(part -> signs.put(part, sign * committed.signOf(flow))));
      atMost(signs, widest, sign * committed.terms().kw()[t], t);
    }
  }

  /**
   * A response joins a node's periods, so then the tree is eliminated node by node. Otherwise each
   * period stands nearly alone.
   */
  private void addBalance(int node, int rank) {
    double[] loadKw = supply.nodes.get(node).loadKw();
    for (int t = 0; t < loadKw.length && hasBalance(node); t++) {
      int row =
          priced.contains(node)
              ? program.respondingRow(loadKw[t], rank)
              : program.row(loadKw[t], responding ? rank : t * firstRow.length + rank);
      firstRow[node] = row - t;
    }
  }

  private boolean hasBalance(int node) {
    return responding || !priced.contains(node);
  }

  /** A barrier needs finite ranges, so this stands for no limit. */
  private static double roomKw(Flow flow, int t) {
    return 2 * flow.neededKw[t] + 1;
  }

  /** Whether the held plan chose the connection's other direction. */
  private boolean isClosed(Flow flow, int t) {
    return held != null
        && supply.mustChooseDirection(t)
        && flow.equals(Supply.sells(held, t) ? supply.bought : supply.sold);
  }

  private void addPeaks(Flow flow) {
    for (Peak peak : flow.peaks) {
      double mostKw =
          IntStream.range(0, supply.periods)
              .mapToDouble(t -> Math.min(flow.mostKw[t], roomKw(flow, t)))
              .max()
              .orElseThrow();
      if (mostKw > peak.thresholdKw()) {
        peaks
            .computeIfAbsent(flow, unused -> new ArrayList<>())
            .add(variable(peak.thresholdKw(), 2 * mostKw, peak.pricePerKw()));
      }
    }
  }

  /** Adds a flow in one period, and returns its first variable. */
  private int addFlow(Flow flow, int t, double limitKw, double roomKw) {
    double backKw = roomKw + 2 * flow.neededBackKw[t];
    double price = flow.pricePerKwh[t] * supply.hours;
    if (held == null && flow.equals(supply.sold)) {
      price = Math.max(price, -supply.bought.pricePerKwh[t] * supply.hours);
    }
    int within = variable(Math.max(flow.leastKw[t], -backKw), Math.min(limitKw, roomKw), price);
    program.square(within, flow.squarePrice * supply.hours);
    List<Integer> parts = new ArrayList<>(List.of(within));
    List<Excess> withRows = new ArrayList<>();
    for (Excess excess : flow.excesses) {
      double reachKw = excess.sign() > 0 ? roomKw : backKw;
      if (excess.thresholdKw()[t] >= reachKw) {
        continue;
      }
      if (excess.isOverload() && flow.into != NO_NODE && flow.outOf != NO_NODE) {
        parts.add(splitOff(within, excess, t, reachKw));
      } else {
        withRows.add(excess);
      }
    }
    latestParts.put(flow, parts);
    for (int part : parts) {
      enter(part, flow.into, t, 1);
      enter(part, flow.outOf, t, -1);
    }
    for (Excess excess : withRows) {
      double thresholdKw = excess.thresholdKw()[t];
      double mostKw = (excess.sign() > 0 ? roomKw : backKw) - Math.min(0, thresholdKw);
      int beyond = variable(0, 2 * mostKw, excess.pricePerKwh()[t] * supply.hours);
      atMost(parts, excess.sign(), beyond, thresholdKw, t);
    }
    if (parts.stream().anyMatch(part -> program.most(part) > 0)) {
      peaks.getOrDefault(flow, List.of()).forEach(peak -> atMost(parts, 1, peak, 0, t));
    }
    return within;
  }

  /**
   * Makes an overload between two nodes a dearer flow beside the first. That takes no row, of which
   * a network would have very many.
   */
  private int splitOff(int within, Excess overload, int t, double reachKw) {
    double limitKw = overload.thresholdKw()[t];
    double price = overload.pricePerKwh()[t] * supply.hours;
    if (overload.sign() > 0) {
      program.limit(within, program.least(within), limitKw);
      return variable(0, reachKw, costs.get(within) + price);
    }
    program.limit(within, -limitKw, program.most(within));
    return variable(-reachKw, 0, costs.get(within) - price);
  }

  private void atMost(List<Integer> parts, int sign, int other, double plus, int t) {
    Map<Integer, Integer> signs = new LinkedHashMap<>();
    parts.forEach(part -> signs.put(part, sign));
    atMost(signs, other, plus, t);
  }

  /**
   * Adds {@code sum of the parts, each with its sign <= other + plus}, as an equation with a slack.
   */
  private void atMost(Map<Integer, Integer> signs, int other, double plus, int t) {
    int row = program.row(plus, responding ? firstRow.length - 1 : (t + 1) * firstRow.length - 1);
    double slackKw = 2 * program.most(other) + plus;
    for (Map.Entry<Integer, Integer> signed : signs.entrySet()) {
      int part = signed.getKey();
      int sign = signed.getValue();
      program.set(row, part, sign);
      slackKw += sign > 0 ? -program.least(part) : program.most(part);
    }
    program.set(row, other, -1);
    program.set(row, variable(0, slackKw, 0), 1);
  }

  /**
   * Adds the generators, and returns the power that may be spilled. What a generator must make can
   * be. More than that is never worth making in order to spill it, unless it is paid for.
   */
  private double addGenerators(int t, double pvKw) {
    double spareKw = pvKw;
    for (int i = 0; i < supply.generators.size(); i++) {
      GeneratorRules unit = supply.generators.get(i);
      if (held == null) {
        generate(t, 0, unit.mostKw(t), Math.max(0, unit.meanCostPerKwh()));
      } else if (held.generators().get(i).on()[t]) {
        spareKw += addStretch(unit, t, held.generators().get(i).kw()[t]);
      }
    }
    return spareKw;
  }

  /**
   * Adds the rising stretch of the cost curve that an output lies in, and returns the power that
   * may be spilled.
   */
  private double addStretch(GeneratorRules rules, int t, double heldKw) {
    double fromKw = rules.unit().minKw();
    double mostKw = rules.unit().maxKw();
    for (Piece piece : rules.curve()) {
      if (piece.isCheaper() && piece.isOpenAt(heldKw)) {
        fromKw = Math.max(fromKw, piece.fromKw());
      } else if (piece.isCheaper()) {
        mostKw = Math.min(mostKw, piece.fromKw());
      }
    }
    double spareKw = fromKw;
    generate(t, fromKw, fromKw, 0);
    for (Piece piece : rules.curve()) {
      double widthKw = Math.max(0, Math.min(mostKw, piece.toKw()) - fromKw);
      generate(t, 0, widthKw, piece.costPerKwh());
      spareKw += piece.costPerKwh() < 0 ? widthKw : 0;
      fromKw += widthKw;
    }
    return spareKw;
  }

  private void generate(int t, double leastKw, double mostKw, double costPerKwh) {
    enter(variable(leastKw, mostKw, costPerKwh * supply.hours), 0, t, 1);
  }

  private int variable(double least, double most, double cost) {
    costs.add(cost);
    return program.variable(least, most);
  }

  private void enter(int variable, int node, int t, double sign) {
    if (priced.contains(node)) {
      atPrices.add(new Entry(variable, node, t, sign));
    }
    if (node != NO_NODE && hasBalance(node)) {
      program.set(firstRow[node] + t, variable, sign);
    }
  }

  /**
   * Lets each node with agents be out of balance at a price, which its own price then never passes.
   *
   * @param softness the fraction of the barrier that these variables get
   */
  public SupplyProgram withPriceCap(double price, double softness) {
    for (int node : priced) {
      for (int t = 0; t < supply.periods; t++) {
        double roomKw =
            1
                + 2
                    * (Math.abs(supply.demand.mostKw(node, t))
                        + Math.abs(supply.demand.leastKw(node, t)));
        for (int sign = -1; sign <= 1; sign += 2) {
          int imbalance = variable(0, roomKw, price);
          program.soften(imbalance, softness);
          enter(imbalance, node, t, sign);
          imbalances.add(imbalance);
        }
      }
    }
    return this;
  }

  /** What a solution pays for being out of balance. */
  public double imbalanceCost(IntToDoubleFunction solution) {
    return imbalances.stream().mapToDouble(j -> costs.get(j) * solution.applyAsDouble(j)).sum();
  }

  /** A copy of the program, which the caller may add to. */
  public Program program() {
    return program.copy();
  }

  /** The first row of a node's balance. Those of the later periods follow it. */
  public int firstRow(int node) {
    return firstRow[node];
  }

  /**
   * Each variable's cost, less what it earns at the prices. Multipliers then count from those
   * prices, which keeps their digits.
   *
   * @param pricesAt the price of a kW in each period, at each node that has agents
   * @param spillTilt a cost for each kW that is spilled in the first period, which falls to half
   */
  public double[] costsAt(IntFunction<double[]> pricesAt, double spillTilt) {
    double[] reduced = costs.stream().mapToDouble(Double::doubleValue).toArray();
    atPrices.forEach(
        entry -> reduced[entry.variable] -= entry.sign * pricesAt.apply(entry.node)[entry.period]);
    spills.forEach(
        spill -> reduced[spill.variable] += spillTilt * (1 - 0.5 * spill.period / supply.periods));
    return reduced;
  }

  /** What the fixed load of the nodes with agents costs at the prices. */
  public double loadCostAt(IntFunction<double[]> pricesAt) {
    return priced.stream()
        .mapToDouble(
            node ->
                IntStream.range(0, supply.periods)
                    .mapToDouble(t -> supply.nodes.get(node).loadKw()[t] * pricesAt.apply(node)[t])
                    .sum())
        .sum();
  }
}
