package io.hushgrid.schemas.message;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A transformer or a feeder. Its flow is its base load, less the solar that it uses, plus its own
 * agents and its children's flows. Nodes are numbered from 1 in the grid's order, and 0 is the
 * root.
 *
 * @param id The name that the grid's owner gave it.
 * @param parent The number of the node above it.
 * @param importLimitKw The most that may flow into it; infinite where there is no limit.
 * @param exportLimitKw The most that may flow out of it.
 * @param overloadPricePerKwh The price of energy beyond the import limit; null if none may flow.
 * @param exportOverloadPricePerKwh The same for the export limit.
 * @param baseLoadKw Its own load that cannot be moved.
 * @param pvKw Its own free supply, which may be curtailed.
 */
public record NetworkNode(
    String id,
    int parent,
    double[] importLimitKw,
    double[] exportLimitKw,
    @Nullable Double overloadPricePerKwh,
    @Nullable Double exportOverloadPricePerKwh,
    double[] baseLoadKw,
    double[] pvKw) {
  /** The same node with another base load. */
  public NetworkNode withBaseLoad(double[] kw) {
    return new NetworkNode(
        id,
        parent,
        importLimitKw,
        exportLimitKw,
        overloadPricePerKwh,
        exportOverloadPricePerKwh,
        kw,
        pvKw);
  }

  /** The same node with other limits, and other prices for passing them. */
  public NetworkNode withLimits(
      double[] importKw,
      double[] exportKw,
      @Nullable Double importPrice,
      @Nullable Double exportPrice) {
    return new NetworkNode(
        id, parent, importKw, exportKw, importPrice, exportPrice, baseLoadKw, pvKw);
  }

  NetworkNode withEachSeries(UnaryOperator<double[]> change) {
    return new NetworkNode(
        id,
        parent,
        change.apply(importLimitKw),
        change.apply(exportLimitKw),
        overloadPricePerKwh,
        exportOverloadPricePerKwh,
        change.apply(baseLoadKw),
        change.apply(pvKw));
  }
}
