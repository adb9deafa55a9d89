package io.hushgrid.schemas.message;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The link to a wider grid. Each series has one value per period.
 *
 * @param importPricePerKwh What a kWh bought costs; of either sign.
 * @param importLimitKw The most that may be bought; infinite where there is no limit.
 * @param exportPricePerKwh What a kWh sold earns; of either sign.
 * @param exportLimitKw The most that may be sold.
 * @param peakPricePerKw The price of the highest import in the horizon.
 * @param quadraticCost The cost per hour of the squared import in kW.
 * @param overloadPricePerKwh The price of energy beyond the import limit; null if none may be
 *     bought.
 * @param peakSoFarKw The peak price is paid only on the part of the peak above this.
 */
public record Connection(
    double[] importPricePerKwh,
    double[] importLimitKw,
    double[] exportPricePerKwh,
    double[] exportLimitKw,
    double peakPricePerKw,
    double quadraticCost,
    @Nullable Double overloadPricePerKwh,
    double peakSoFarKw) {
  /** A connection with a hard limit, and no peak so far. */
  public Connection(
      double[] importPricePerKwh,
      double[] importLimitKw,
      double[] exportPricePerKwh,
      double[] exportLimitKw,
      double peakPricePerKw,
      double quadraticCost) {
    this(
        importPricePerKwh,
        importLimitKw,
        exportPricePerKwh,
        exportLimitKw,
        peakPricePerKw,
        quadraticCost,
        null,
        0);
  }

  /** The same connection with another import limit and price for passing it. */
  public Connection withImportLimit(double[] limitKw, @Nullable Double overloadPrice) {
    return new Connection(
        importPricePerKwh,
        limitKw,
        exportPricePerKwh,
        exportLimitKw,
        peakPricePerKw,
        quadraticCost,
        overloadPrice,
        peakSoFarKw);
  }

  /** The same connection with another export limit. */
  public Connection withExportLimit(double[] limitKw) {
    return new Connection(
        importPricePerKwh,
        importLimitKw,
        exportPricePerKwh,
        limitKw,
        peakPricePerKw,
        quadraticCost,
        overloadPricePerKwh,
        peakSoFarKw);
  }

  /** The same connection with another peak so far. */
  public Connection withPeakSoFar(double kw) {
    return new Connection(
        importPricePerKwh,
        importLimitKw,
        exportPricePerKwh,
        exportLimitKw,
        peakPricePerKw,
        quadraticCost,
        overloadPricePerKwh,
        kw);
  }

  Connection withEachSeries(UnaryOperator<double[]> change) {
    return new Connection(
        change.apply(importPricePerKwh),
        change.apply(importLimitKw),
        change.apply(exportPricePerKwh),
        change.apply(exportLimitKw),
        peakPricePerKw,
        quadraticCost,
        overloadPricePerKwh,
        peakSoFarKw);
  }
}
