package io.hushgrid.planning.chain;

import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.planning.supply.Tilt;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Solves one inner problem after another, each from the routes and the tangents of the last. */
final class Mixer {
  /** The price of slack, as a multiple of the steepest price. It rises while it is too low. */
  private static final double FIRST_PENALTY = 4;

  private static final double PENALTY_RISE = 16;
  private static final double LAST_PENALTY = 1e7;

  private final Grid grid;
  private final NodeFleets fleet;
  private final Map<Integer, KnownPoints> points;
  private Map<Integer, List<Route>> inUse = Map.of();
  private Tangents tangents = new Tangents();
  private double penalty = FIRST_PENALTY;

  Mixer(Grid grid, NodeFleets fleet, Map<Integer, KnownPoints> points) {
    this.grid = grid;
    this.fleet = fleet;
    this.points = points;
  }

  /** One that goes on from here, and leaves this one as it is. */
  Mixer copy() {
    Mixer copy = new Mixer(grid, fleet, points);
    copy.inUse = inUse;
    copy.tangents.addAll(tangents);
    copy.penalty = penalty;
    return copy;
  }

  /** Makes the next problem start from this mix. */
  void startFrom(Map<Integer, List<Route>> mix) {
    inUse = mix;
  }

  /** Gives the next problem these tangents too. */
  void add(Tangents more) {
    tangents.addAll(more);
  }

  /**
   * The best mix under a plan's binaries.
   *
   * @param tooCheap slack that brings a mix down to this value is priced too low
   * @param error how far from the best it may be, at a value
   */
  InnerProblem.Solution mix(
      Plan binaries, @Nullable Tilt tilt, double tooCheap, DoubleUnaryOperator error) {
    try (InnerProblem problem = new InnerProblem(grid, fleet, points, inUse, tangents)) {
      if (tilt != null) {
        problem.tilt(tilt);
      }
      InnerProblem.Solution inner = problem.solve(binaries, penalty, error);
      while (!inner.feasible() && inner.priced().value() <= tooCheap && penalty < LAST_PENALTY) {
        penalty *= PENALTY_RISE;
        inner = problem.solve(binaries, penalty, error);
      }
      inUse = inner.mix();
      tangents = inner.tangents();
      return inner;
    }
  }

  /** The routes of the last mix, at each node. */
  Map<Integer, List<Route>> inUse() {
    return inUse;
  }
}
