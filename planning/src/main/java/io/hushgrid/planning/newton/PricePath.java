package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.supply.NodeFleets;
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
  private final AskedPrices asked;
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

  /** The centred rounds of the search that it took up. */
  private List<PricedRound> retreats = List.of();

  private boolean hasCentred;

  /** What the preference never falls below. */
  private double leastPreference;

  /** The centre before the latest fall, at the same preference. */
  private @Nullable EarlierCentre earlier;

  private record EarlierCentre(double smoothing, double[][] prices) {}

  /** What the step from the accepted round would pay at the cap. */
  private double imbalanceCost;

  /** The fraction of the smoothing that was left, if the accepted round came of a fall. */
  private double lastFall = 1;

  private double decrement = Double.POSITIVE_INFINITY;

  /** Where a whole Newton step from the accepted round leads. */
  private double[][] aim = {};

  PricePath(PricedProblem problem, @Nullable Plan held, PriceScale scale) {
    asked = new AskedPrices(problem);
    fleet = problem.fleet();
    this.scale = scale;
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
      lastFall = before == null ? 1 : Math.min(1, round.smoothing() / before.smoothing());
      accepted = round;
      merit = reached;
      SmoothSupply.Balance balance = supply.balanceAfter(round, 1, List.of());
      aim = balance.prices();
      imbalanceCost = balance.imbalanceCost();
      decrement = decrementOf(round, aim);
    }
    hasCentred |= decrement < steps.near();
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

  /** Whether it is near enough to the path for its step to be believed. */
  boolean isNear() {
    return decrement() < tuning.scales().trusted();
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

  /** Whether supply and fleet cannot meet below the cap, however far the smoothing falls. */
  boolean isCapped() {
    return isNear()
        && current().steepestPrice() > tuning.scales().start() * scale.cap()
        && imbalanceCost
            > tuning.scales().capped() * gapLeftBy(current().terms().unanchored().smoothing());
  }

  PriceScale scale() {
    return scale;
  }

  boolean isAnchored() {
    return hasBegun() && current().terms().anchor() != null;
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

  /** The scale of that round. A higher one may have come of binaries that are now given up. */
  PriceScale scaleLeaving(double gap) {
    return centred.isEmpty()
        ? scale
        : PriceScale.of(asked.problem()).holding(roundLeaving(gap), tuning);
  }

  /** Each node's total once supply and fleet balance, as far as the curvature tells. */
  double[] balancedKw(int node) {
    return current().at(node).kwAfter(moveOf(current(), aim, node));
  }

  /** Keeps another path's rounds, to retreat to. */
  void inherit(PricePath other) {
    retreats = other.centred.isEmpty() ? other.retreats : List.copyOf(other.centred);
  }

  /** Whether it was taken up so far from the path that more smoothing is the quicker way there. */
  boolean isLost() {
    return !retreats.isEmpty()
        && !hasCentred
        && decrement() > steps.lost()
        && retreats.get(0).smoothing() > 2 * current().smoothing();
  }

  /** The prices of an inherited round, under as much more smoothing as the distance asks. */
  Map<Integer, PricePoint> retreat() {
    double wanted = current().smoothing() * Math.max(2, steps.retreat() * Math.sqrt(decrement()));
    return retreats.stream()
        .filter(round -> round.smoothing() >= wanted)
        .reduce((one, later) -> later)
        .orElse(retreats.get(0))
        .prices();
  }

  /** Goes on from another path's round, and keeps its earlier ones. */
  void takeUp(PricePath other, double gap) {
    PricedRound from = other.roundLeaving(gap);
    inherit(other);
    other.centred.stream()
        .filter(round -> round.smoothing() > from.smoothing())
        .forEach(centred::add);
    learn(from);
    judge();
  }

  /** The first prices at the next scale. */
  Map<Integer, PricePoint> firstHigher() {
    return asked.first(
        scale.higher(tuning.scales()), centred.isEmpty() ? current() : centred.get(0));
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
    return anchors
        ? anchorAt(from, wantedGap / smoothingGap())
        : step(from, fallTowards(wantedGap));
  }

  /** From now on the smoothing falls alone, so that the preferences come to decide every tie. */
  void holdPreference() {
    leastPreference = current().terms().preference();
  }

  /** The prices at a fraction of the smoothing, in one step however far that is. */
  Map<Integer, PricePoint> leap(double fraction) {
    return step(current(), fraction);
  }

  private Map<Integer, PricePoint> anchorAt(PricedRound from, double fraction) {
    centred.add(from);
    double[][] ahead = supply.balanceAfter(from, fraction, List.of()).prices();
    Map<Integer, PricePoint> points = from.prices();
    points.replaceAll(
        (node, at) -> {
          double[] prices = moveOf(from, ahead, node);
          Arrays.setAll(prices, t -> at.prices()[t] + prices[t]);
          return asked.point(prices, fraction * at.smoothing(), 0, anchoring.at(at));
        });
    return points;
  }

  /** The fraction of the smoothing that the next step leaves. */
  private double fallTowards(double wantedGap) {
    double safeFall =
        Math.max(
            Math.max(steps.boldestFall(), steps.fastestFall() * lastFall),
            Math.min(steps.slowestFall(), Math.sqrt(decrement / steps.near())));
    return falls(wantedGap) ? Math.max(wantedGap / smoothingGap(), safeFall) : 1;
  }

  /**
   * Where the path leads. The drift takes the preference to fall with the smoothing, so under a
   * held one the line through the last two centres says more.
   */
  private double[][] ahead(PricedRound from, double fraction) {
    EarlierCentre before = earlier;
    earlier = leastPreference > 0 ? new EarlierCentre(from.smoothing(), aim) : null;
    if (before == null) {
      return supply.balanceAfter(from, fraction, List.of()).prices();
    }
    double onward = (1 - fraction) * from.smoothing() / (before.smoothing - from.smoothing());
    double[][] ahead = new double[aim.length][aim[0].length];
    for (int node : fleet.nodes()) {
      Arrays.setAll(
          ahead[node], t -> aim[node][t] + onward * (aim[node][t] - before.prices[node][t]));
    }
    return ahead;
  }

  private Map<Integer, PricePoint> step(PricedRound from, double fraction) {
    boolean falls = fraction < 1;
    double[][] centre =
        others.isEmpty() || falls || decrement < steps.unbent()
            ? aim
            : supply.balanceAfter(from, 1, others).prices();
    double[][] ahead = falls ? ahead(from, fraction) : aim;
    // The fleet's response narrows with the smoothing, so a correction must shrink with it. The
    // move along the path is taken whole.
    double length =
        (leastPreference > 0 ? 1 : fraction)
            * reach
            / (1 + steps.damping() * Math.sqrt(decrementOf(from, centre)));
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
          asked.point(
              IntStream.range(0, now.length)
                  .mapToDouble(t -> now[t] + length * correction[t] + (onward[t] - back[t]))
                  .toArray(),
              fraction * from.smoothing(),
              leastPreference,
              from.at(node).at().anchor()));
    }
    return points;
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
