package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.query.QuestionLayout;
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
  /**
   * The first smoothing, as a share of the usual price times the mean range of power for each
   * bound.
   */
  private static final double FIRST_SMOOTHING = 0.15;

  /** Full steps diverge, and so do fixed half steps. */
  private static final double DAMPING = 4;

  private static final double ANCHORED_DAMPING = 1;

  /** An anchor is worth its rounds only if the smoothing has this factor still to fall. */
  private static final double WORTH_ANCHORING = 8;

  /**
   * The decrement below which the smoothing falls. It then halves, or falls to this share if the
   * decrement is far smaller.
   */
  private static final double NEAR = 2e-3;

  /** From a decrement this large, it is quicker to begin the path again than to return to it. */
  private static final double FAR = 5;

  private static final double LEAST_SHARE = 0.3;

  /** A rejected round already bends the next step, so that is only a little shorter. */
  private static final double AFTER_REJECTION = 0.9;

  private static final int REMEMBERED_ROUNDS = 6;

  /**
   * The weight of preferences, as a multiple of the smoothing. They fall together, so they decide
   * ties alone.
   */
  private static final double PREFERENCE = 2;

  private final Grid grid;
  private final NodeFleets fleet;
  private final PriceScale scale;
  private final SmoothSupply supply;
  private final Anchoring anchoring = new Anchoring();

  /** A round that was near the path at each smoothing, the latest last. */
  private final List<PricedRound> centred = new ArrayList<>();

  /** The latest rounds at the present smoothing, but for the accepted one. */
  private final List<PricedRound> others = new ArrayList<>();

  private @Nullable PricedRound accepted;
  private @Nullable PricedRound tried;
  private double merit = Double.NaN;
  private double reach = 1;
  private double decrement = Double.POSITIVE_INFINITY;

  /** Where a whole Newton step from the accepted round leads. */
  private double[][] aim = {};

  PricePath(Grid grid, NodeFleets fleet, @Nullable Plan held, PriceScale scale) {
    this.grid = grid;
    this.fleet = fleet;
    this.scale = scale;
    supply = new SmoothSupply(grid, fleet, held, scale);
  }

  /**
   * Takes a round. It is judged only when the next prices are wanted, so a replay costs no solve.
   */
  void learn(PricedRound round) {
    if (tried != null) {
      accepted = tried;
      merit = Double.NaN;
      others.clear();
    }
    tried = round;
  }

  boolean hasBegun() {
    return accepted != null || tried != null;
  }

  /** The latest round that was not rejected. */
  PricedRound current() {
    PricedRound trial = tried;
    if (trial != null) {
      tried = null;
      judge(trial);
    }
    return requireNonNull(accepted);
  }

  private void judge(PricedRound trial) {
    double reached = supply.meritOf(trial);
    PricedRound before = accepted;
    boolean comparable = before != null && before.smoothing() == trial.smoothing();
    boolean worse =
        comparable
            && reached
                < merit - 1e-3 * trial.smoothing() * scale.bounds() - 1e-12 * Math.abs(merit);
    others
        .subList(0, comparable ? Math.max(0, others.size() + 1 - REMEMBERED_ROUNDS) : others.size())
        .clear();
    if (comparable) {
      others.add(worse ? trial : requireNonNull(before));
    }
    reach = worse ? reach * AFTER_REJECTION : 1;
    if (!worse) {
      accepted = trial;
      merit = reached;
    }
    Anchor anchor = trial.terms().anchor();
    anchoring.learn(trial.terms(), worse);
    supply.steady(
        anchor == null ? null : roundLeaving(gapLeftBy(Anchoring.smoothingLike(anchor))),
        anchoring.caution());
    if (!worse || anchor != null || aim.length == 0) {
      aim = supply.pricesAfter(requireNonNull(accepted), 1, List.of());
      decrement = decrementOf(requireNonNull(accepted), aim);
    }
    anchoring.measure(decrement * scale.bounds());
  }

  boolean isCentred() {
    current();
    return decrement < NEAR;
  }

  boolean isFar() {
    current();
    return decrement > FAR;
  }

  /** Whether it is so near the path that supply and fleet are in balance. */
  boolean isBalanced() {
    current();
    return decrement * scale.bounds() < 1e-9;
  }

  boolean isAnchored() {
    return current().terms().anchor() != null;
  }

  /** Whether it has come about as far as its anchor lets it. */
  boolean isSettledAtAnchor() {
    return isAnchored() && anchoring.isSettled();
  }

  /** The price at each node, as far as the path has come. */
  double[][] nodePrices() {
    current();
    return aim;
  }

  /** The gap that the present smoothing leaves by itself, roughly. */
  double smoothingGap() {
    return gapLeftBy(current().smoothing());
  }

  private double gapLeftBy(double smoothing) {
    return smoothing * supply.bounds() / 2;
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
    double smoothing = FIRST_SMOOTHING * scale.usual() * scale.widthKw() / scale.bounds();
    Map<Integer, PricePoint> points = new TreeMap<>();
    fleet.nodes().forEach(node -> points.put(node, point(prices, smoothing, null)));
    return points;
  }

  /**
   * The next prices.
   *
   * @param wantedGap the smoothing stops falling where it leaves this gap, or the plan would never
   *     come into balance
   * @param anchorGap an anchor is set once the smoothing leaves less than this gap
   */
  Map<Integer, PricePoint> next(double wantedGap, double anchorGap) {
    PricedRound from = current();

    if (isAnchored() && anchoring.isSpent()) {
      Map<Integer, PricePoint> released = from.prices();
      released.replaceAll((node, at) -> Anchoring.release(at));
      return released;
    }
    boolean anchors =
        !isAnchored()
            && decrement < NEAR
            && smoothingGap() < anchorGap
            && smoothingGap() > WORTH_ANCHORING * wantedGap
            && anchoring.allows(from.smoothing());
    return anchors ? anchorAt(from, wantedGap / smoothingGap()) : step(from, wantedGap);
  }

  private Map<Integer, PricePoint> anchorAt(PricedRound from, double share) {
    centred.add(from);
    double[][] ahead = supply.pricesAfter(from, share, List.of());
    Map<Integer, PricePoint> points = from.prices();
    points.replaceAll(
        (node, at) -> {
          double[] prices = moveOf(from, ahead, node);
          Arrays.setAll(prices, t -> at.prices()[t] + prices[t]);
          return point(prices, share * at.smoothing(), Anchoring.at(at));
        });
    return points;
  }

  private Map<Integer, PricePoint> step(PricedRound from, double wantedGap) {
    boolean falls = !isAnchored() && decrement < NEAR && smoothingGap() > 1.2 * wantedGap;
    double share =
        falls
            ? Math.max(
                wantedGap / smoothingGap(),
                Math.max(LEAST_SHARE, Math.min(0.5, Math.sqrt(decrement / NEAR))))
            : 1;
    double[][] centre = others.isEmpty() || falls ? aim : supply.pricesAfter(from, 1, others);
    double[][] ahead = falls ? supply.pricesAfter(from, share, List.of()) : aim;
    // The fleet's response narrows with the smoothing, so a correction must shrink with it. The
    // move along the path is taken whole.
    double damping = isAnchored() ? ANCHORED_DAMPING : DAMPING;
    double length = share * reach / (1 + damping * Math.sqrt(decrementOf(from, centre)));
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
              share * from.smoothing(),
              from.at(node).at().anchor()));
    }
    return points;
  }

  private PricePoint point(double[] prices, double smoothing, @Nullable Anchor anchor) {
    double most = QuestionLayout.MAX_PRICE;
    double weight =
        Math.max(QuestionLayout.LEAST_SMOOTHING, Math.min(most / PREFERENCE, smoothing));
    return new PricePoint(
        Arrays.stream(prices).map(price -> Math.max(-most, Math.min(most, price))).toArray(),
        weight,
        fleet.ownCosts() ? PREFERENCE * weight : 0,
        fleet.ownCosts(),
        anchor);
  }

  double decrementOf(PricedRound from, double[][] target) {
    return fleet.nodes().stream()
            .mapToDouble(node -> from.at(node).curvatureAlong(moveOf(from, target, node)))
            .sum()
        / (from.terms().unanchored().smoothing() * scale.bounds());
  }

  /** A move that is no number, as after a false curvature, counts as none. */
  private static double[] moveOf(PricedRound from, double[][] target, int node) {
    double[] now = from.at(node).at().prices();
    return IntStream.range(0, now.length)
        .mapToDouble(t -> Double.isFinite(target[node][t]) ? target[node][t] - now[t] : 0)
        .toArray();
  }
}
