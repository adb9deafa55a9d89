package io.hushgrid.planning;

import io.hushgrid.planning.supply.Grids;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What an earlier search found, for a new one to ask first. It comes from public sums. The prices
 * and orderings only steer, and no bound or plan is taken over.
 *
 * @param grid The grid whose periods and nodes it speaks of.
 * @param prices What to ask each node under newton; may be empty.
 * @param orderings Each node's orderings that chain found useful; may be empty.
 * @param sums What each node has answered in this same run; empty from one run to the next.
 */
public record WarmStart(
    Grid grid,
    Map<Integer, Prices> prices,
    Map<Integer, List<Ordering>> orderings,
    Map<Integer, NodeSums> sums) {

  /** One that only steers. */
  public WarmStart(Grid grid, Map<Integer, Prices> prices, Map<Integer, List<Ordering>> orderings) {
    this(grid, prices, orderings, Map.of());
  }

  /** The warm start of a search that knows nothing. */
  public static WarmStart none(Grid grid) {
    return new WarmStart(grid, Map.of(), Map.of());
  }

  /** Its prices, if a search that loses this round may ask them again. A shortage's will not do. */
  public static Optional<Prices> pricesOf(Question question) {
    return question instanceof Prices asked && asked.at().ownCosts()
        ? Optional.of(asked)
        : Optional.empty();
  }

  /** What is left of it for a run over the same horizon, or over one that is a few steps later. */
  public WarmStart movedTo(Grid next, Terms terms) {
    Horizon from = grid.horizon();
    Horizon to = next.horizon();
    long steps = Duration.between(from.start(), to.start()).dividedBy(from.step());
    if (!to.step().equals(from.step())
        || to.periods() != from.periods()
        || steps < 0
        || steps > from.periods() / 4
        || !from.startOf((int) steps).equals(to.start())) {
      return none(next);
    }
    boolean newton = terms.method() == Method.AUTO || terms.method() == Method.NEWTON;
    Map<Integer, Prices> movedPrices = new TreeMap<>();
    Map<Integer, List<Ordering>> movedOrderings = new TreeMap<>();
    prices.forEach(
        (node, asked) -> movedPrices.put(numberIn(next, node), moved(asked, (int) steps, next)));
    orderings.forEach(
        (node, useful) ->
            movedOrderings.put(
                numberIn(next, node),
                useful.stream().map(one -> moved(one, (int) steps)).toList()));
    return new WarmStart(next, newton ? movedPrices : Map.of(), movedOrderings);
  }

  private int numberIn(Grid next, int node) {
    return node == 0 ? 0 : next.nodeNumber(grid.network().get(node - 1).id());
  }

  /** Each price keeps its distance from the price of imports. New periods are like the last. */
  private Prices moved(Prices asked, int steps, Grid next) {
    PricePoint at = asked.at();
    int periods = at.prices().length;
    double[] before = Grids.connectionOf(grid).importPricePerKwh();
    double[] now = Grids.connectionOf(next).importPricePerKwh();
    double[] moved = new double[periods];
    for (int t = 0; t < periods; t++) {
      int old = Math.min(periods - 1, t + steps);
      double price = at.prices()[old] + (now[t] - before[old]) * next.horizon().hours();
      moved[t] = Math.max(-PricesCodec.MAX_PRICE, Math.min(PricesCodec.MAX_PRICE, price));
    }
    return new Prices(
        new PricePoint(moved, at.smoothing(), at.preference(), at.ownCosts()),
        asked.curvatureBits(),
        false,
        null);
  }

  /** New periods follow the last one. */
  private static Ordering moved(Ordering ordering, int steps) {
    int periods = ordering.periods();
    return new Ordering(
        IntStream.rangeClosed(0, periods)
            .map(ordering::at)
            .filter(t -> t >= steps)
            .flatMap(
                t ->
                    t == periods - 1
                        ? IntStream.range(t - steps, periods)
                        : IntStream.of(t == periods ? t : t - steps))
            .toArray());
  }
}
