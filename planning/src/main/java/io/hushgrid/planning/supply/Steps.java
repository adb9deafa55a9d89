package io.hushgrid.planning.supply;

import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.PriceSteps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * The price of one more kW, as it steps up with a power.
 *
 * @param edgesKw The least power, each at which the price steps, and the most.
 * @param prices The price between each two of them.
 */
record Steps(double[] edgesKw, double[] prices) {
  /** A range at one price. */
  static Steps flat(double leastKw, double mostKw, double price) {
    return new Steps(new double[] {leastKw, Math.max(leastKw, mostKw)}, new double[] {price});
  }

  /** The same range, which costs a little more above some power. */
  Steps dearerFrom(double kw, double more) {
    double least = edgesKw[0];
    double most = edgesKw[prices.length];
    return through(
        new Steps(
            new double[] {least, Math.max(least, Math.min(most, kw)), most},
            new double[] {0, more}));
  }

  Steps shifted(double kw) {
    return new Steps(Arrays.stream(edgesKw).map(edge -> edge + kw).toArray(), prices);
  }

  /** Two sources side by side, of which the cheaper is used first. */
  Steps beside(Steps other) {
    List<double[]> pieces = new ArrayList<>();
    for (Steps steps : List.of(this, other)) {
      for (int i = 0; i < steps.prices.length; i++) {
        pieces.add(new double[] {steps.prices[i], steps.edgesKw[i + 1] - steps.edgesKw[i]});
      }
    }
    pieces.sort(Comparator.comparingDouble(piece -> piece[0]));
    double[] edges = new double[pieces.size() + 1];
    Arrays.setAll(
        edges, i -> i == 0 ? edgesKw[0] + other.edgesKw[0] : edges[i - 1] + pieces.get(i - 1)[1]);
    return new Steps(edges, pieces.stream().mapToDouble(piece -> piece[0]).toArray());
  }

  /** A power that passes through another's range, and pays both prices. */
  Steps through(Steps other) {
    double least = other.edgesKw[0];
    double most = other.edgesKw[other.prices.length];
    double[] edges =
        DoubleStream.concat(Arrays.stream(edgesKw), Arrays.stream(other.edgesKw))
            .filter(kw -> kw >= least && kw <= most)
            .sorted()
            .toArray();
    double[] sums = new double[edges.length - 1];
    Arrays.setAll(sums, i -> above(edges[i]) + other.above(edges[i]));
    return new Steps(edges, sums);
  }

  /** The price just above a power, or the nearest that it has. */
  double above(double kw) {
    int piece = 0;
    while (piece + 1 < prices.length && edgesKw[piece + 1] <= kw) {
      piece++;
    }
    return prices[piece];
  }

  /** The steps nearest to no power, with every price brought within a range. */
  PriceSteps nearest(int count, double leastPrice, double mostPrice) {
    DoubleUnaryOperator price = kw -> Math.max(leastPrice, Math.min(mostPrice, above(kw)));
    double[] changes =
        Arrays.stream(edgesKw)
            .distinct()
            .filter(kw -> price.applyAsDouble(Math.nextDown(kw)) < price.applyAsDouble(kw))
            .boxed()
            .sorted(Comparator.comparingDouble(Math::abs))
            .limit(count - 1L)
            .mapToDouble(
                kw -> Math.max(-PricesCodec.MAX_PRICE, Math.min(PricesCodec.MAX_PRICE, kw)))
            .sorted()
            .toArray();
    double below = price.applyAsDouble(changes.length == 0 ? 0 : Math.nextDown(changes[0]));
    return new PriceSteps(
        changes,
        DoubleStream.concat(DoubleStream.of(below), Arrays.stream(changes).map(price))
            .sorted()
            .toArray());
  }
}
