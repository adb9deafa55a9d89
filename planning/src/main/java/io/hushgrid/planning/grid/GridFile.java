package io.hushgrid.planning.grid;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the operator's problem. Every method refuses with a {@link BadInputException}. */
public final class GridFile {
  /** The steepest price for breaking a limit or a promise. */
  public static final double MAX_PENALTY = 1e6;

  /** What the runs of a longer span are taken to have. */
  private static final int USUAL_PERIODS = 96;

  /** The reserve of a grid that names none, where there is no last plan to take one from. */
  public static final Function<Horizon, double[]> NO_RESERVE =
      horizon -> new double[horizon.periods()];

  private GridFile() {}

  /** Reads a grid file, and the series files that it names. */
  public static Grid read(Path file) {
    return read(file, note -> {}, warning -> {});
  }

  /** Reads a grid file, and tells how each series file was understood and what was guessed. */
  public static Grid read(Path file, Consumer<String> notes, Consumer<String> warnings) {
    return read(
        TextSource.of(file), file, TelemetryResolver.NONE, null, NO_RESERVE, notes, warnings);
  }

  /** The same for a span of up to a year, which runs plan part by part. */
  public static Grid readSpan(
      Path file, Function<Horizon, double[]> usualReserve, Consumer<String> warnings) {
    TextSource source = TextSource.of(file);
    Value root = rootOf(source);
    Horizon span = HorizonEntry.read(root.get("horizon"), Horizon.MAX_SPAN_PERIODS);
    SeriesReader series = new SeriesReader(span, span, file, TelemetryResolver.NONE);
    Grid grid = grid(root, span, series, usualReserve);
    series.warnings().forEach(warnings);
    return grid;
  }

  /**
   * Reads a grid file that may name telemetry, for another horizon than its own if one is given.
   *
   * @param usualReserve gives the reserve for absent agents, if the file names none
   */
  public static Grid read(
      Path file,
      TelemetryResolver telemetry,
      @Nullable Horizon horizon,
      Function<Horizon, double[]> usualReserve,
      Consumer<String> warnings) {
    return read(TextSource.of(file), file, telemetry, horizon, usualReserve, note -> {}, warnings);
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
    return parse(name, document, telemetry, horizon, NO_RESERVE);
  }

  /** The same, with the reserve for absent agents that counts if the document names none. */
  public static Grid parse(
      String name,
      byte[] document,
      TelemetryResolver telemetry,
      @Nullable Horizon horizon,
      Function<Horizon, double[]> usualReserve) {
    return read(
        TextSource.posted(name, document),
        null,
        telemetry,
        horizon,
        usualReserve,
        note -> {},
        warning -> {});
  }

  private static Grid read(
      TextSource source,
      @Nullable Path file,
      TelemetryResolver telemetry,
      @Nullable Horizon horizon,
      Function<Horizon, double[]> usualReserve,
      Consumer<String> notes,
      Consumer<String> warnings) {
    Value root = rootOf(source);
    Value own = root.get("horizon");
    Horizon written =
        horizon == null || own.isPresent() ? HorizonEntry.read(own, Horizon.MAX_PERIODS) : horizon;
    Horizon planned = horizon == null ? written : horizon;
    SeriesReader series = new SeriesReader(planned, written, file, telemetry);
    Grid grid = grid(root, planned, series, usualReserve);
    series.notes().forEach(notes);
    series.warnings().forEach(warnings);
    if (source.isInAssumedCodePage()) {
      notes.accept(
          "not Unicode, so read as "
              + source.charset()
              + "; if names look wrong, save it as UTF-8");
    }
    return grid;
  }

  private static Value rootOf(TextSource source) {
    return Document.read(source)
        .allow(
            "horizon",
            "baseLoadKw",
            "pvKw",
            "reserveKwPerAbsentAgent",
            "connection",
            "generators",
            "shortfallPricePerKwh",
            "network",
            "currency",
            "commitments",
            "operatorIsSupplier");
  }

  private static Grid grid(
      Value root, Horizon horizon, SeriesReader series, Function<Horizon, double[]> usualReserve) {
    Value reserve = root.get("reserveKwPerAbsentAgent");
    Value supplier = root.get("operatorIsSupplier");
    Grid grid =
        new Grid(
            horizon,
            series.read(root.get("baseLoadKw"), Quantity.POWER, 0),
            series.nonNegative(root.get("pvKw"), Quantity.POWER, 0),
            reserve.isLeftOut()
                ? usualReserve.apply(horizon)
                : series.nonNegative(reserve, Quantity.POWER, 0),
            root.get("connection").isPresent() ? connection(root.get("connection"), series) : null,
            GeneratorEntries.read(root.get("generators")),
            penalty(root.get("shortfallPricePerKwh")),
            NetworkEntries.read(
                root.get("network"),
                series,
                horizon.periods() > Horizon.MAX_PERIODS ? USUAL_PERIODS : horizon.periods()),
            currency(root.get("currency")),
            List.of(),
            !supplier.isLeftOut() && supplier.flag());
    return grid.withCommitments(CommitmentEntries.read(root.get("commitments"), series, grid));
  }

  private static String currency(Value value) {
    if (!value.isLeftOut() && !value.text().matches("[\\p{L}\\p{Sc}.]{1,8}")) {
      throw value.expected("a code or a sign such as EUR or £");
    }
    return value.isLeftOut() ? "" : value.text();
  }

  /** The price of breaking a limit; null if it may not be broken. */
  static @Nullable Double penalty(Value price) {
    if (!price.isLeftOut() && price.nonNegative() > MAX_PENALTY) {
      throw price.expected(
          "a price of at most 1,000,000; ten times the dearest energy is usually enough");
    }
    return price.isLeftOut() ? null : price.nonNegative();
  }

  private static Connection connection(Value entry, SeriesReader series) {
    entry.allow(
        "importPricePerKwh",
        "importLimitKw",
        "exportPricePerKwh",
        "exportLimitKw",
        "peakPricePerKw",
        "quadraticCost",
        "overloadPricePerKwh",
        "peakSoFarKw");
    return new Connection(
        series.read(entry.get("importPricePerKwh"), Quantity.PRICE, 0),
        series.nonNegative(entry.get("importLimitKw"), Quantity.POWER, Double.POSITIVE_INFINITY),
        series.read(entry.get("exportPricePerKwh"), Quantity.PRICE, 0),
        series.nonNegative(entry.get("exportLimitKw"), Quantity.POWER, 0),
        entry.get("peakPricePerKw").nonNegative(0),
        entry.get("quadraticCost").nonNegative(0),
        penalty(entry.get("overloadPricePerKwh")),
        entry.get("peakSoFarKw").nonNegative(0));
  }
}
