package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PricePoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows the central path with damped Newton steps on the prices, and lowers the smoothing
 * whenever it is near.
 */
final class PricePath {
  private final Grid grid;
  private final NodeFleets fleet;
  private final PriceScale scale;
  private final Tuning tuning;
  private final Tuning.Steps steps;
  private final SmoothSupply supply;
  private final Anchoring anchoring;

  /** A round that was near the path at each smoothing, the latest last. */
  private final List<PricedRound> centred = new ArrayList<>();

  /** The latest rounds at the present smoothing, but for the accepted one. */
  private final List<PricedRound> others = new ArrayList<>();

  private @Nullable PricedRound accepted;

  /** The latest round, until it is judged. */
  private @Nullable PricedRound trial;

  private double merit = Double.NaN;
  private double reach = 1;
  private double decrement = Double.POSITIVE_INFINITY;

  /** Where a whole Newton step from the accepted round leads. */
  private double[][] aim = {};

  PricePath(PricedProblem problem, @Nullable Plan held) {
    grid = problem.grid();
    fleet = problem.fleet();
    scale = PriceScale.of(problem);
    tuning = problem.tuning();
    steps = tuning.steps();
    supply = new SmoothSupply(problem, held, scale);
    anchoring = new Anchoring(tuning.anchors());
  }

  /** Takes a round, and leaves it to be judged, so that a replay costs no solve. */
  void learn(PricedRound round) {
    if (trial != null) {
      accepted = trial;
      merit = Double.NaN;
      others.clear();
    }
    trial = round;
  }

  /** Accepts or rejects the latest round, and solves for the step from the accepted one. */
  void judge() {
    PricedRound round = trial;
    if (round == null) {
      return;
    }
    trial = null;
    double reached = supply.meritOf(round);
    PricedRound before = accepted;
    boolean worse = false;
    if (before != null && before.smoothing() == round.smoothing()) {
      worse =
          reached
              < merit
                  - steps.rejection() * round.smoothing() * scale.inequalities()
                  - tuning.programs().roundOff() * Math.abs(merit);
      others.add(worse ? round : before);
      if (others.size() > steps.rememberedRounds()) {
        others.remove(0);
      }
    } else {
      others.clear();
    }
    reach = worse ? reach * steps.afterRejection() : 1;
    if (!worse) {
      accepted = round;
      merit = reached;
      aim = supply.pricesAfter(round, 1, List.of());
      decrement = decrementOf(round, aim);
    }
    anchoring.learn(round.terms());
    anchoring.measure(decrement * scale.inequalities());
  }

  boolean hasBegun() {
    return accepted != null || trial != null;
  }

  /** The latest round that has not been rejected. */
  PricedRound current() {
    return trial == null ? requireNonNull(accepted) : trial;
  }

  /** How far the current round is from the path; infinite before the first. */
  double decrement() {
    if (trial != null) {
      throw new IllegalStateException("round " + trial.number() + " has not been judged");
    }
    return decrement;
  }

  boolean isCentred() {
    return decrement() < steps.near();
  }

  boolean isFar() {
    return decrement() > steps.far();
  }

  /** Whether it is so near the path that supply and fleet are in balance. */
  boolean isBalanced() {
    return decrement() * scale.inequalities() < steps.balanced();
  }

  /** Whether the next step lowers the smoothing, on the way to this gap. */
  boolean falls(double wantedGap) {
    return isCentred() && !isAnchored() && smoothingGap() > steps.worthFalling() * wantedGap;
  }

  /** Whether prices have passed a multiple of the grid's steepest. */
  boolean hasDiverged(double multiple) {
    return hasBegun() && current().steepestPrice() > multiple * scale.steepest();
  }

  boolean isAnchored() {
    return hasBegun() && current().terms().anchor() != null;
  }

  /** Whether it has come about as far as its anchor lets it. */
  boolean isSettledAtAnchor() {
    return isAnchored() && anchoring.isSettled();
  }

  /** The price at each node, as far as the path has come. */
  double[][] nodePrices() {
    return aim;
  }

  /** The gap that the present smoothing leaves by itself, roughly. */
  double smoothingGap() {
    return gapLeftBy(current().smoothing());
  }

  private double gapLeftBy(double smoothing) {
    return smoothing * supply.inequalities() / 2;
  }

  /**
   * The latest round near the path whose smoothing leaves at least this gap, from which a changed
   * problem can be taken up.
   */
  PricedRound roundLeaving(double gap) {
    return centred.stream()
        .filter(round -> gapLeftBy(round.smoothing()) >= gap)
        .reduce((earlier, later) -> later)
        .orElse(centred.isEmpty() ? current() : centred.get(0));
  }

  /** Goes on from another path's round, and keeps its earlier ones. */
  void takeUp(PricePath other, double gap) {
    PricedRound from = other.roundLeaving(gap);
    other.centred.stream()
        .filter(round -> round.smoothing() > from.smoothing())
        .forEach(centred::add);
    learn(from);
    judge();
  }

  /** The grid's own prices, under much smoothing. */
  Map<Integer, PricePoint> first() {
    Connection link = grid.connection();
    double[] prices =
        IntStream.range(0, grid.horizon().periods())
            .mapToDouble(
                t ->
                    !fleet.ownCosts()
                        ? 0
                        : link == null || link.importLimitKw()[t] == 0
                            ? scale.usual()
                            : link.importPricePerKwh()[t] * grid.horizon().hours())
            .toArray();
    double smoothing =
        steps.firstSmoothing() * scale.usual() * scale.widthKw() / scale.inequalities();
    Map<Integer, PricePoint> points = new TreeMap<>();
    fleet.nodes().forEach(node -> points.put(node, point(prices, smoothing, null)));
    return points;
  }

  /**
   * Takes a step, and gives the prices to ask.
   *
   * @param wantedGap the smoothing stops falling where it leaves this gap, or the plan would never
   *     come into balance
   * @param anchorGap an anchor is set once the smoothing leaves less than this gap
   */
  Map<Integer, PricePoint> stepTowards(double wantedGap, double anchorGap) {
    PricedRound from = current();
    if (isAnchored() && anchoring.isSpent()) {
      Map<Integer, PricePoint> released = from.prices();
      released.replaceAll((node, at) -> anchoring.release(at));
      return released;
    }
    boolean anchors =
        !isAnchored()
            && isCentred()
            && smoothingGap() < anchorGap
            && smoothingGap() > tuning.anchors().worthwhile() * wantedGap
            && anchoring.allows(from.smoothing());
    return anchors ? anchorAt(from, wantedGap / smoothingGap()) : step(from, wantedGap);
  }

  private Map<Integer, PricePoint> anchorAt(PricedRound from, double fraction) {
    centred.add(from);
    double[][] ahead = supply.pricesAfter(from, fraction, List.of());
    Map<Integer, PricePoint> points = from.prices();
    points.replaceAll(
        (node, at) -> {
          double[] prices = moveOf(from, ahead, node);
          Arrays.setAll(prices, t -> at.prices()[t] + prices[t]);
          return point(prices, fraction * at.smoothing(), anchoring.at(at));
        });
    return points;
  }

  private Map<Integer, PricePoint> step(PricedRound from, double wantedGap) {
    boolean falls = falls(wantedGap);
    double safeFall =
        Math.max(
            steps.fastestFall(),
            Math.min(steps.slowestFall(), Math.sqrt(decrement / steps.near())));
    double fraction = falls ? Math.max(wantedGap / smoothingGap(), safeFall) : 1;
    double[][] centre = others.isEmpty() || falls ? aim : supply.pricesAfter(from, 1, others);
    double[][] ahead = falls ? supply.pricesAfter(from, fraction, List.of()) : aim;
    // The fleet's response narrows with the smoothing, so a correction must shrink with it. The
    // move along the path is taken whole.
    double length = fraction * reach / (1 + steps.damping() * Math.sqrt(decrementOf(from, centre)));
    if (falls) {
      centred.add(from);
    }
    Map<Integer, PricePoint> points = new TreeMap<>();
    for (int node : fleet.nodes()) {
      double[] now = from.at(node).at().prices();
      double[] correction = moveOf(from, centre, node);
      double[] onward = moveOf(from, ahead, node);
      double[] back = moveOf(from, aim, node);
      points.put(
          node,
          point(
              IntStream.range(0, now.length)
                  .mapToDouble(t -> now[t] + length * correction[t] + (onward[t] - back[t]))
                  .toArray(),
              fraction * from.smoothing(),
              from.at(node).at().anchor()));
    }
    return points;
  }

  private PricePoint point(double[] prices, double smoothing, @Nullable Anchor anchor) {
    double most = PricesCodec.MAX_PRICE;
    double weight =
        Math.max(PricesCodec.LEAST_SMOOTHING, Math.min(most / steps.preference(), smoothing));
    return new PricePoint(
        Arrays.stream(prices).map(price -> Math.max(-most, Math.min(most, price))).toArray(),
        weight,
        fleet.ownCosts() ? steps.preference() * weight : 0,
        fleet.ownCosts(),
        anchor);
  }

  private double decrementOf(PricedRound from, double[][] target) {
    return fleet.nodes().stream()
            .mapToDouble(node -> from.at(node).curvatureAlong(moveOf(from, target, node)))
            .sum()
        / (from.terms().unanchored().smoothing() * scale.inequalities());
  }

  /** A move that is no number, as after a false curvature, counts as none. */
  private static double[] moveOf(PricedRound from, double[][] target, int node) {
    double[] now = from.at(node).at().prices();
    return IntStream.range(0, now.length)
        .mapToDouble(t -> Double.isFinite(target[node][t]) ? target[node][t] - now[t] : 0)
        .toArray();
  }
}
