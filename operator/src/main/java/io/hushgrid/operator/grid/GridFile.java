package io.hushgrid.operator.grid;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.SeriesReader;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads the operator's problem. Every method refuses with a {@link BadInputException}. */
public final class GridFile {
  private GridFile() {}

  /** Reads a grid file, and the series files that it names. */
  public static Grid read(Path file) {
    Value root = root(TextSource.of(file));
    Horizon horizon = HorizonEntry.read(root.get("horizon"));
    return grid(root, horizon, SeriesReader.withoutFiles(horizon, TelemetryResolver.NONE));
  }

  /** Reads a posted document that needs no telemetry. It can name no file. */
  public static Grid parse(String name, byte[] document) {
    return parse(name, document, TelemetryResolver.NONE, null);
  }

  /**
   * Reads a posted document. It can name no file.
   *
   * @param name what refusals call the document
   * @param horizon the periods to plan in place of the document's own, which may then be left out
   */
  public static Grid parse(
      String name, byte[] document, TelemetryResolver telemetry, @Nullable Horizon horizon) {
    Value root = root(TextSource.posted(name, document));
    Horizon planned = horizon == null ? HorizonEntry.read(root.get("horizon")) : horizon;
    return grid(root, planned, SeriesReader.withoutFiles(planned, telemetry));
  }

  private static Value root(TextSource source) {
    return Document.read(source)
        .allow(
            "horizon", "baseLoadKw", "pvKw", "reserveKwPerAbsentAgent", "connection", "generators");
  }

  private static Grid grid(Value root, Horizon horizon, SeriesReader series) {
    return new Grid(
        horizon,
        series.read(root.get("baseLoadKw"), Quantity.POWER, 0),
        series.nonNegative(root.get("pvKw"), Quantity.POWER, 0),
        series.nonNegative(root.get("reserveKwPerAbsentAgent"), Quantity.POWER, 0),
        root.get("connection").isPresent() ? connection(root.get("connection"), series) : null,
        GeneratorEntries.read(root.get("generators")));
  }

  private static Connection connection(Value entry, SeriesReader series) {
    entry.allow(
        "importPricePerKwh",
        "importLimitKw",
        "exportPricePerKwh",
        "exportLimitKw",
        "peakPricePerKw",
        "quadraticCost");
    return new Connection(
        series.read(entry.get("importPricePerKwh"), Quantity.PRICE, 0),
        series.nonNegative(entry.get("importLimitKw"), Quantity.POWER, Double.POSITIVE_INFINITY),
        series.read(entry.get("exportPricePerKwh"), Quantity.PRICE, 0),
        series.nonNegative(entry.get("exportLimitKw"), Quantity.POWER, 0),
        entry.get("peakPricePerKw").nonNegative(0),
        entry.get("quadraticCost").nonNegative(0));
  }
}
