package io.hushgrid.planning.newton;

import io.hushgrid.planning.supply.PriceBand;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How hard the supply's steps and limits count in a choice of moves. A cycle begins with a narrow
 * band around the relaxed prices, within which devices may pass each other. The band widens in the
 * periods where the supply still misses the total, until the true costs take over.
 */
final class MovePrices {
  private final PricedProblem problem;
  private final PricedRound relaxed;
  private final MoveTuning.Bands tuning;
  private final double widest;
  private final double[] margins;
  private final double nextPenalty;
  private double penalty;
  private boolean soft;
  private int cycles;
  private int softRounds;

  /** True costs, until a cycle begins. */
  MovePrices(PricedProblem problem, PricePath relaxed) {
    this.problem = problem;
    this.relaxed = relaxed.current();
    tuning = problem.tuning().moves().bands();
    // A small excess must not be cheaper than the large shortfall that would avoid it.
    double steepest = relaxed.scale().penalties().stream().reduce(relaxed.scale().cap(), Math::max);
    widest = Math.max(tuning.widest() * steepest, problem.supply().imbalancePrice());
    nextPenalty = relaxed.scale().penalties().stream().findFirst().orElse(0.0);
    margins = new double[problem.grid().horizon().periods()];
  }

  /** A node's prices in the relaxed plan. */
  double[] relaxedAt(int node) {
    return relaxed.at(node).at().prices();
  }

  /** The usual size of a price. */
  double size() {
    double mean =
        problem.fleet().nodes().stream()
            .flatMapToDouble(node -> Arrays.stream(relaxedAt(node)))
            .map(Math::abs)
            .average()
            .orElseThrow();
    return Math.max(Math.max(problem.supply().usualPrice(), penalty), mean);
  }

  /**
   * Begins a cycle.
   *
   * @param paying whether the best plan pays a penalty that the relaxed one does not. Every other
   *     cycle then works at its scale
   */
  void beginCycle(boolean paying) {
    penalty = paying && cycles % 2 == 1 ? nextPenalty : 0;

    Arrays.fill(margins, tuning.first().get(cycles++ % tuning.first().size()) * size());
    soft = true;
    softRounds = 0;
  }

  /** Takes note of a choice within the band, and of whether the supply could serve it after all. */
  void learn(double[] missedKw, boolean servable) {
    double leastKw = problem.giveKw();
    Arrays.setAll(
        margins,
        t -> missedKw[t] > leastKw ? Math.min(widest, tuning.wider() * margins[t]) : margins[t]);
    softRounds++;
    soft =
        Arrays.stream(missedKw).anyMatch(kw -> kw > leastKw)
            && softRounds < (servable ? tuning.rounds() : tuning.roundsWithNoPlan());
  }

  /** Has true costs take over at once. */
  void endCycle() {
    soft = false;
  }

  boolean isSoft() {
    return soft;
  }

  /** The bands of the next choice. */
  Map<Integer, PriceBand> bands() {
    return soft ? bands(t -> margins[t]) : trueBands();
  }

  /** Bands so wide that the supply misses a total only if it cannot serve it. */
  Map<Integer, PriceBand> trueBands() {
    return bands(t -> widest);
  }

  private Map<Integer, PriceBand> bands(IntToDoubleFunction margin) {
    double[] own = IntStream.range(0, margins.length).mapToDouble(margin).toArray();
    Map<Integer, PriceBand> bands = new TreeMap<>();
    problem
        .fleet()
        .nodes()
        .forEach(node -> bands.put(node, PriceBand.around(relaxedAt(node), own)));
    return bands;
  }
}
