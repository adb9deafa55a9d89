package io.hushgrid.planning.newton;

import io.hushgrid.barrier.Barrier;
import io.hushgrid.barrier.Centre;
import io.hushgrid.barrier.Program;
import io.hushgrid.planning.supply.Supply;
import io.hushgrid.planning.supply.SupplyProgram;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The operator's own problem under a barrier, against a model of the fleet. */
final class SmoothSupply {
  private final Tuning.OwnBarrier tuning;
  private final PriceScale scale;
  private final int nodes;
  private final SupplyProgram responding;
  private final SupplyProgram buying;
  private final Barrier merit;

  /** The barrier's weight, as a multiple of the agents'. */
  private final double weight;

  private final double inequalities;

  /**
   * Where supply would meet the fleet.
   *
   * @param prices The price at every node.
   * @param imbalanceCost What is paid at the cap, where they cannot meet below it.
   */
  record Balance(double[][] prices, double imbalanceCost) {}

  SmoothSupply(PricedProblem problem, @Nullable Plan held, PriceScale scale) {
    this.scale = scale;
    tuning = problem.tuning().ownBarrier();
    nodes = problem.grid().network().size() + 1;
    Supply supply = problem.supply();
    double softness = problem.tuning().scales().softness();
    responding = new SupplyProgram(supply, held, true).withPriceCap(scale.cap(), softness);
    buying = new SupplyProgram(supply, held, false);
    int own = new Barrier(buying.program()).inequalities();
    merit = new Barrier(buying.withPriceCap(scale.cap(), softness).program());
    int balances = problem.grid().horizon().periods() * problem.fleet().nodes().size();
    weight = Math.max(1, scale.inequalities() / (tuning.agentsToSupply() * balances));
    inequalities = scale.inequalities() + weight * own;
  }

  /**
   * How many of the agents' inequalities would leave as wide a gap as its own and theirs together.
   */
  double inequalities() {
    return inequalities;
  }

  /**
   * Solves the supply against the fleet's linear response.
   *
   * @param fraction the fraction of the round's smoothing that is to be left
   * @param others rounds at the same smoothing. Each shows where the fleet's response bends, which
   *     the curvature at one point cannot
   */
  Balance balanceAfter(PricedRound round, double fraction, List<PricedRound> others) {
    Program program = responding.program();
    DoubleStream.Builder costs = DoubleStream.builder();
    Arrays.stream(responding.costsAt(pricesOf(round), fraction * spillTilt(round))).forEach(costs);
    List<Barrier.Response> responses = new ArrayList<>();
    for (int node : round.byNode().keySet()) {
      responses.add(responseAt(node, round, fraction));
      PricedTotal here = round.at(node);
      for (PricedRound other : others) {
        int part = program.variable(0, 1);
        program.soften(part, tuning.mixingBarrier() / weight);
        for (int t = 0; t < here.kw().length; t++) {
          program.set(responding.firstRow(node) + t, part, here.kw()[t] - other.at(node).kw()[t]);
        }
        costs.add(here.costOfMixing(other.at(node), tuning));
      }
    }
    Centre centre =
        new Barrier(program)
            .centre(costs.build().toArray(), weight * fraction * round.smoothing(), responses);
    double[][] prices = new double[nodes][round.terms().prices().length];
    for (int node = 0; node < nodes; node++) {
      int firstRow = responding.firstRow(node);
      // Where there are agents, multipliers count from the round's prices.
      double[] from = round.byNode().containsKey(node) ? pricesOf(round).apply(node) : prices[node];
      Arrays.setAll(prices[node], t -> centre.multiplier(firstRow + t) + from[t]);
    }
    return new Balance(prices, responding.imbalanceCost(centre::value));
  }

  /** A node's schedule as a linear function of its prices, under a fraction of the smoothing. */
  private Barrier.Response responseAt(int node, PricedRound round, double fraction) {
    PricedTotal here = round.at(node);
    double least = tuning.leastCurvature() * round.smoothing() / (scale.cap() * scale.cap());
    double[] kw = new double[here.kw().length];
    double[][] curvature = new double[kw.length][];
    for (int t = 0; t < kw.length; t++) {
      kw[t] = here.kw()[t] + (fraction - 1) * here.drift()[t];
      curvature[t] = here.curvature()[t].clone();
      curvature[t][t] += least;
    }
    return new Barrier.Response(responding.firstRow(node), kw, curvature);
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
    return tuning.spillTilt() * round.terms().preference() * scale.inequalities() / scale.widthKw();
  }
}
