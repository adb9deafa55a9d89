package io.hushgrid.planning.supply;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.schemas.message.FlowCommitment;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A commitment, stated as prices on the flows that feed its node.
 *
 * <p>Its cost in a period is convex in the net flow. So it is the slope nearest to 0, plus a price
 * for each side. A penalty then never shows as an energy price.
 *
 * @param feeds The node's one flow, or at the root the import and then the export.
 */
record CommittedFlow(FlowCommitment terms, List<Flow> feeds) {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** Prices the flows, and returns the cost per hour that no flow changes. */
  double price() {
    double[] kw = terms.kw();
    double[] slope =
        Grids.series(
            kw.length,
            t -> Math.max(-terms.belowPricePerKwh()[t], Math.min(terms.abovePricePerKwh()[t], 0)));
    double[] above = Grids.series(kw.length, t -> terms.abovePricePerKwh()[t] - slope[t]);
    double[] below = Grids.series(kw.length, t -> terms.belowPricePerKwh()[t] + slope[t]);
    feeds.forEach(flow -> flow.price(signOf(flow), slope));
    Flow in = feeds.get(0);
    if (feeds.size() == 1) {
      in.priceBeyond(1, t -> kw[t], above);
      in.priceBeyond(-1, t -> -kw[t], below);
    } else {
      // Only one of the two runs, so each pays for its own side of 0.
      Flow out = feeds.get(1);
      in.priceBeyond(1, t -> Math.max(0, kw[t]), above);
      out.priceBeyond(-1, t -> kw[t] < 0 ? kw[t] : NONE, above);
      out.priceBeyond(1, t -> Math.max(0, -kw[t]), below);
      in.priceBeyond(-1, t -> kw[t] > 0 ? -kw[t] : NONE, below);
    }
    return IntStream.range(0, kw.length)
        .filter(terms::holdsIn)
        .mapToDouble(t -> -slope[t] * kw[t])
        .sum();
  }

  /** Whether a flow adds to the net flow, or takes from it. */
  int signOf(Flow feed) {
    return feed.into == terms.node() ? 1 : -1;
  }

  /** 1 if its greatest excess has a price, -1 if its greatest lack has, or else 0. */
  int widestSign() {
    return (int) Math.signum(terms.widestPricePerKw());
  }

  /** The price of one kW of that. */
  double widestPrice() {
    return Math.abs(terms.widestPricePerKw());
  }

  /** Whether a period counts in that. */
  boolean widensIn(int period) {
    return widestSign() != 0 && Double.isFinite(terms.kw()[period]);
  }

  /** States that in a solver. */
  void addWidestTo(Solver solver, Scale scale, Function<Flow, MPVariable[]> variables) {
    MPVariable widest = solver.variable(0, NONE, scale.price(widestPrice()));
    for (int t : IntStream.range(0, terms.kw().length).filter(this::widensIn).toArray()) {
      MPConstraint row = solver.row(-NONE, widestSign() * terms.kw()[t] / scale.kw());
      row.setCoefficient(widest, -1);
      feeds.forEach(
          flow -> row.setCoefficient(variables.apply(flow)[t], widestSign() * signOf(flow)));
    }
  }

  /** What that costs. */
  double widestCost(Map<Flow, double[]> kw) {
    return widestPrice()
        * IntStream.range(0, terms.kw().length)
            .filter(this::widensIn)
            .mapToDouble(
                t ->
                    widestSign()
                        * (feeds.stream()
                                .mapToDouble(flow -> signOf(flow) * requireNonNull(kw.get(flow))[t])
                                .sum()
                            - terms.kw()[t]))
            .reduce(0, Math::max);
  }
}
