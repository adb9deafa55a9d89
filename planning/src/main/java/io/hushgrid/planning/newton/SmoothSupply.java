package io.hushgrid.planning.newton;

import io.hushgrid.barrier.Barrier;
import io.hushgrid.barrier.Centre;
import io.hushgrid.barrier.Program;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Supply;
import io.hushgrid.planning.supply.SupplyProgram;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operator's own problem under a barrier, against a model of the fleet. */
final class SmoothSupply {
  /**
   * The supply's barrier weighs as much in one period at one node as the agents' bounds there,
   * divided by this.
   */
  private static final double AGENTS_TO_SUPPLY = 32;

  private final PriceScale scale;
  private final int nodes;
  private final SupplyProgram responding;
  private final SupplyProgram buying;
  private final Barrier merit;

  /** The barrier's weight, as a multiple of the agents'. */
  private final double weight;

  private final double bounds;
  private @Nullable PricedRound broad;
  private double broadWeight;

  SmoothSupply(Grid grid, NodeFleets fleet, @Nullable Plan held, PriceScale scale) {
    this.scale = scale;
    nodes = grid.network().size() + 1;
    Supply supply = new Supply(grid, fleet);
    responding = new SupplyProgram(supply, held, true);
    buying = new SupplyProgram(supply, held, false);
    merit = new Barrier(buying.program());
    weight =
        Math.max(
            1,
            scale.bounds() / (AGENTS_TO_SUPPLY * grid.horizon().periods() * fleet.nodes().size()));
    bounds = scale.bounds() + weight * merit.inequalities();
  }

  /**
   * Adds a fraction of a smoother round's curvature to the fleet's from now on, or none. It keeps a
   * step short in a period where no device responds yet.
   */
  void steady(@Nullable PricedRound smoother, double fraction) {
    broad = smoother;
    broadWeight = fraction;
  }

  /** How many of the agents' bounds would leave as wide a gap as its own and theirs together. */
  double bounds() {
    return bounds;
  }

  /**
   * The price at every node at which supply would meet the fleet.
   *
   * @param fraction the fraction of the round's smoothing that is to be left
   * @param others rounds at the same smoothing. Each shows where the fleet's response bends, which
   *     the curvature at one point cannot
   */
  double[][] pricesAfter(PricedRound round, double fraction, List<PricedRound> others) {
    Program program = responding.program();
    DoubleStream.Builder costs = DoubleStream.builder();
    Arrays.stream(responding.costsAt(pricesOf(round), fraction * spillTilt(round))).forEach(costs);
    List<Barrier.Response> responses = new ArrayList<>();
    round
        .byNode()
        .forEach(
            (node, here) -> {
              double[][] slope =
                  Stream.of(here.slope()).map(double[]::clone).toArray(double[][]::new);
              if (broad != null) {
                double[][] more = broad.at(node).slope();
                IntStream.range(0, slope.length)
                    .forEach(
                        t -> Arrays.setAll(slope[t], s -> slope[t][s] + broadWeight * more[t][s]));
              }
              // Where neither side responds, this keeps the step finite.
              IntStream.range(0, slope.length)
                  .forEach(
                      t ->
                          slope[t][t] +=
                              1e-6 * round.smoothing() / (scale.steepest() * scale.steepest()));
              responses.add(
                  new Barrier.Response(
                      responding.firstRow(node),
                      IntStream.range(0, slope.length)
                          .mapToDouble(t -> here.kw()[t] + (fraction - 1) * here.drift()[t])
                          .toArray(),
                      slope));
              for (PricedRound other : others) {
                int part = program.variable(0, 1);
                program.soften(part, 1e-3 / weight);
                IntStream.range(0, slope.length)
                    .forEach(
                        t ->
                            program.set(
                                responding.firstRow(node) + t,
                                part,
                                here.kw()[t] - other.at(node).kw()[t]));
                costs.add(here.costOfMixing(other.at(node)));
              }
            });
    Centre centre =
        new Barrier(program)
            .centre(costs.build().toArray(), weight * fraction * round.smoothing(), responses);
    int periods = round.terms().prices().length;
    return IntStream.range(0, nodes)
        .mapToObj(
            node ->
                IntStream.range(0, periods)
                    .mapToDouble(
                        t ->
                            centre.multiplier(responding.firstRow(node) + t)
                                + (round.byNode().containsKey(node)
                                    ? round.at(node).at().prices()[t]
                                    : 0))
                    .toArray())
        .toArray(double[][]::new);
  }

  /** The smoothed dual function, which better prices raise. */
  double meritOf(PricedRound round) {
    return round.byNode().values().stream().mapToDouble(PricedTotal::smoothed).sum()
        + buying.loadCostAt(pricesOf(round))
        + merit
            .centre(buying.costsAt(pricesOf(round), spillTilt(round)), weight * round.smoothing())
            .smoothedCost();
  }

  private static IntFunction<double[]> pricesOf(PricedRound round) {
    return node -> round.at(node).at().prices();
  }

  /** Ties go against spilling, by more than they go against charging late. */
  private double spillTilt(PricedRound round) {
    return 5 * round.terms().preference() * scale.bounds() / scale.widthKw();
  }
}
