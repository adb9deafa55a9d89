package io.hushgrid.agent.device.fuse;

import io.hushgrid.series.Quantity;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;

/**
 * A household's own prices, on the flow through its meter.
 *
 * @param importPricePerKwh Paid on what it draws.
 * @param exportPricePerKwh Earned on what it feeds in.
 */
public record Tariff(double[] importPricePerKwh, double[] exportPricePerKwh) {
  static Tariff read(Value entry, SeriesReader series) {
    entry.allow("importPricePerKwh", "exportPricePerKwh");
    return new Tariff(
        series.read(entry.get("importPricePerKwh"), Quantity.PRICE),
        series.read(entry.get("exportPricePerKwh"), Quantity.PRICE, 0));
  }

  @Override
  public String toString() {
    return "Tariff[hidden]";
  }
}
