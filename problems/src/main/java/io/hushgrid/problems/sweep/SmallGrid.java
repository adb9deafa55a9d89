package io.hushgrid.problems.sweep;

import static io.hushgrid.problems.Sampler.round;

import io.hushgrid.agent.device.Household;
import io.hushgrid.problems.Sampler;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operator's side of a small problem, with limits that are sized to its fleet. */
final class SmallGrid {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;
  private static final double HIGHEST_PENALTY = 1e6;

  private final Recipe recipe;
  private final Horizon horizon;
  private final Sampler sampler;
  private final double usualPrice;
  private final double[] baseKw;
  private final double[] pvKw;
  private final List<NetworkNode> nodes = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();
  private final @Nullable Double overloadPrice;
  private final @Nullable Double shortfallPrice;

  SmallGrid(Recipe recipe) {
    this.recipe = recipe;
    horizon = recipe.horizon();
    sampler = recipe.sampler(0);
    usualPrice = sampler.oneOf(0.1, 0.2, 0.3);
    overloadPrice = penalty(Tag.OVERLOAD_PRICE);
    shortfallPrice = penalty(Tag.SHORTFALL_PRICE);
    double homeKw = sampler.chance(0.2) && !recipe.has(Tag.ISLAND) ? 0 : sampler.between(0.3, 1);
    double roofKw = recipe.has(Tag.PV) ? sampler.between(1, 7) : 0;
    int count =
        recipe.has(Tag.NETWORK) ? sampler.whole(2, Math.min(4, recipe.households() / 2)) : 0;
    double homes = (double) recipe.households() / Math.max(1, count);
    double[] loadKw =
        Sampler.series(horizon, t -> homes * homeKw * (0.7 + 0.4 * bump(t, 8, 3) + bump(t, 19, 4)));
    double[] sunKw =
        Sampler.series(horizon, t -> homes * roofKw * bump(t, 13, 7) * sampler.between(0.8, 1));
    for (int n = 1; n <= count; n++) {
      // The first node may be a feeder above some of the others.
      int parent = n > 1 && sampler.chance(0.3) ? 1 : 0;
      nodes.add(
          new NetworkNode(
              "node-" + n, parent, each(NO_LIMIT), each(NO_LIMIT), null, null, loadKw, sunKw));
    }
    baseKw = count == 0 ? loadKw : each(0);
    pvKw = count == 0 ? sunKw : each(0);
  }

  List<String> nodeIds() {
    return nodes.stream().map(NetworkNode::id).toList();
  }

  /** The grid for a fleet. Each limit is sized under those below it, from the leaves up. */
  Grid around(List<Household> fleet) {
    for (int n = nodes.size(); n >= 1; n--) {
      double limitKw =
          limitKw(fleet, n, recipe.has(Tag.TOO_SMALL) && n == 1 && !recipe.has(Tag.ISLAND));
      // It is priced only at the end, or the limits above would be sized as if it were not there.
      nodes.set(
          n - 1,
          nodes
              .get(n - 1)
              .withLimits(
                  each(limitKw), each(sampler.chance(0.5) ? limitKw : NO_LIMIT), null, null));
    }
    Connection link = null;
    if (recipe.has(Tag.ISLAND)) {
      addGenerators(limitKw(fleet, 0, recipe.has(Tag.TOO_SMALL)));
    } else {
      if (recipe.has(Tag.GENERATOR)) {
        // Under a node that is too small, the connection has no least limit.
        boolean sized = nodes.isEmpty() || !recipe.has(Tag.TOO_SMALL);
        double leastKw = sized ? leastKw(fleet, 0, null) : recipe.households();
        addGenerators(Math.max(1, leastKw * sampler.between(0.2, 0.7)));
      }
      link = connection(importLimitKw(fleet));
    }
    nodes.replaceAll(
        node -> node.withLimits(node.importLimitKw(), node.exportLimitKw(), overloadPrice, null));
    return grid(link, shortfallPrice);
  }

  private double importLimitKw(List<Household> fleet) {
    if (recipe.has(Tag.TOO_SMALL)) {
      return nodes.isEmpty() ? limitKw(fleet, 0, true) : NO_LIMIT;
    }
    boolean limited = Stream.of(Tag.ROOMY, Tag.TIGHT, Tag.BARELY).anyMatch(recipe::has);
    return limited && (nodes.isEmpty() || sampler.chance(0.5))
        ? limitKw(fleet, 0, false)
        : NO_LIMIT;
  }

  private double limitKw(List<Household> fleet, int node, boolean tooSmall) {
    double leastKw = leastKw(fleet, node, null);
    double kw;
    if (tooSmall) {
      // Where only cars may give way, the limit still serves everything else.
      double floorKw =
          shortfallPrice != null && overloadPrice == null
              ? leastKw(fleet, node, shortfallPrice)
              : 0;
      kw = floorKw + (leastKw - floorKw) * sampler.between(0.6, 0.97);
    } else if (recipe.has(Tag.BARELY)) {
      kw = leastKw * sampler.between(1.001, 1.02);
    } else {
      kw =
          leastKw
              * (recipe.has(Tag.ROOMY) ? sampler.between(1.5, 2.5) : sampler.between(1.05, 1.3));
    }
    // Where the sun or the stores could do it all, nobody would state a limit of nothing.
    return leastKw < 0.1 ? recipe.households() : Math.ceil(kw * 100 - 1e-3) / 100;
  }

  /** To a watt, so that the last bits of a solver do not reach the problem. */
  private double leastKw(List<Household> fleet, int node, @Nullable Double shortfall) {
    Connection open = new Connection(each(0), each(NO_LIMIT), each(0), each(0), 0, 0);
    return Math.ceil(CentralModel.leastLimitKw(grid(open, shortfall), fleet, node) * 1e3 - 0.0137)
        / 1e3;
  }

  private Grid grid(@Nullable Connection link, @Nullable Double shortfall) {
    return new Grid(
        horizon,
        baseKw,
        pvKw,
        each(0),
        link,
        List.copyOf(generators),
        shortfall,
        List.copyOf(nodes),
        "");
  }

  private void addGenerators(double totalKw) {
    double[] shares = sampler.chance(0.5) ? new double[] {1} : new double[] {0.6, 0.4};
    for (double share : shares) {
      double maxKw = round(totalKw * share);
      double cost = round(usualPrice * sampler.between(0.7, 1.8));
      List<Segment> curve =
          sampler.chance(0.5)
              ? List.of(new Segment(maxKw, cost))
              : List.of(
                  new Segment(round(0.6 * maxKw), cost),
                  new Segment(maxKw, round(cost * sampler.oneOf(0.9, 1.2, 1.5))));
      generators.add(
          new Generator(
              "generator-" + (generators.size() + 1),
              round(maxKw * sampler.oneOf(0, 0.2, 0.3, 0.4)),
              curve,
              round(maxKw * cost * sampler.between(0, 0.15)),
              round(maxKw * cost * sampler.between(0, 0.6)),
              sampler.chance(0.3),
              NO_LIMIT,
              sampler.oneOf(0, 0, 1, 3),
              sampler.oneOf(0, 0, 1, 2)));
    }
  }

  private Connection connection(double limitKw) {
    double[] buy = importPrices();
    double[] sell = each(0);
    double exportKw = 0;
    if (recipe.has(Tag.EXPORT)) {
      double feedIn = usualPrice * sampler.between(0.1, 0.4);
      boolean fixed = sampler.chance(0.5);
      sell = Sampler.series(horizon, t -> fixed ? feedIn : buy[t] - feedIn);
      exportKw = recipe.households() * sampler.oneOf(1, 3, 10);
    }
    // A meter that earns more than it pays needs a direction, which other solvers model by a limit.
    double mostKw = exportKw > 0 && limitKw == NO_LIMIT ? 60.0 * recipe.households() : limitKw;
    return new Connection(
        buy,
        each(mostKw),
        sell,
        each(exportKw),
        recipe.has(Tag.PEAK_PRICE) ? round(usualPrice * sampler.between(0.5, 20)) : 0,
        recipe.has(Tag.QUADRATIC)
            ? Math.max(1e-4, round(usualPrice * sampler.between(0.02, 0.3) / recipe.households()))
            : 0,
        limitKw == NO_LIMIT ? null : overloadPrice,
        0);
  }

  private double[] importPrices() {
    if (recipe.has(Tag.FLAT)) {
      return each(usualPrice);
    }
    if (recipe.has(Tag.TIME_OF_USE)) {
      return Sampler.series(horizon, t -> usualPrice * band(recipe.hourOf(t)));
    }
    double[] prices = new double[horizon.periods()];
    for (int t = 0; t < prices.length; t++) {
      boolean sameHour = t > 0 && (int) recipe.hourOf(t) == (int) recipe.hourOf(t - 1);
      prices[t] =
          sameHour
              ? prices[t - 1]
              : usualPrice
                  * (sampler.between(0.55, 0.95)
                      + 0.4 * bump(t, 8, 3)
                      + 0.8 * bump(t, 19, 4)
                      - 0.3 * bump(t, 13, 3));
    }
    double drop =
        recipe.has(Tag.NEGATIVE)
            ? Arrays.stream(prices).min().orElseThrow() + usualPrice * sampler.between(0.05, 0.4)
            : 0;
    return Sampler.series(horizon, t -> prices[t] - drop);
  }

  private static double band(double hour) {
    return hour < 7 || hour >= 22 ? 0.6 : hour >= 17 && hour < 21 ? 1.6 : 1;
  }

  private @Nullable Double penalty(Tag tag) {
    if (!recipe.has(tag)) {
      return null;
    }
    double digits = recipe.has(Tag.HUGE_PENALTY) ? sampler.whole(3, 7) : sampler.between(0.5, 3);
    return Math.min(HIGHEST_PENALTY, round(usualPrice * StrictMath.pow(10, digits)));
  }

  /** From 0, some hours either side of a time of day, to 1 at that time. */
  private double bump(int period, double hour, double halfWidth) {
    double away = Math.abs(recipe.hourOf(period) - hour) / halfWidth;
    return away < 1 ? (1 + StrictMath.cos(away * Math.PI)) / 2 : 0;
  }

  private double[] each(double value) {
    double[] series = new double[horizon.periods()];
    Arrays.fill(series, value);
    return series;
  }
}
