package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.table.ZoneColumn;
import io.hushgrid.series.time.Span;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one column of a table of times and values, in two passes. */
final class CsvSeries {
  private final Table table;
  private final SeriesSpec spec;
  private final TimeColumns times;
  private final int column;
  private final Numbers numbers;
  private final ZoneId zone;
  private final @Nullable ZoneColumn zones;
  private final Timeline timeline;
  private final NearbyPieces nearby;
  private final Map<Integer, String> where = new HashMap<>();
  private final int sequence;
  private @Nullable Unit cellUnit;
  private @Nullable Unit legendUnit;
  private long timeless;
  private long firstTimeless;
  private boolean ownZones = true;

  CsvSeries(Table table, SeriesSpec spec, Horizon horizon) {
    this.table = table;
    this.spec = spec;
    this.times = new TimeColumns(table, spec.timeColumn());
    this.column = ValueColumn.find(table, times, spec.column());
    this.numbers = new Numbers(table, column, spec.decimal(), "set decimal to point or comma");
    ZoneId stated = spec.zone() == null ? times.headerZone() : spec.zone();
    this.zones = stated == null ? times.zoneColumn() : null;
    this.zone =
        stated == null ? Objects.requireNonNullElse(times.titleZone(), horizon.zone()) : stated;
    this.timeline = new Timeline(table.name(), times, zone, zones, horizon);
    this.nearby = new NearbyPieces(horizon);
    spec.where()
        .forEach(
            (name, text) ->
                where.put(
                    table
                        .header()
                        .require(
                            name,
                            problem ->
                                new BadInputException(
                                    table.name() + ": " + problem + "; mend where")),
                    text));
    this.sequence = table.header().names().indexOf("Sequence");
  }

  Reading read() {
    table.forEachRow(this::see);
    timeline.settle(spec.dateOrder(), spec.timesAreEnds());
    table.forEachRow(this::take);
    boolean ends = timeline.timesAreEnds();
    List<Piece> pieces = RowLengths.complete(nearby.pieces(), ends);
    if (!pieces.isEmpty() && pieces.stream().allMatch(piece -> piece.hours() == 0)) {
      throw new BadInputException(
          table.name()
              + ": all rows have the same time, so their length is unknown; give each a date and a time of day, or an end");
    }
    String skipped =
        timeless == 0
            ? ""
            : "; rows skipped for want of a readable time: "
                + timeless
                + ", the first on line "
                + firstTimeless;
    Unit unit = cellUnit == null ? ValueColumn.unit(table, column, spec.quantity()) : cellUnit;
    String clock = zones == null ? " in " + zone : zones.describe(table.header());
    return new Reading(
        pieces,
        unit == null ? legendUnit : unit,
        table.describe()
            + "; column "
            + Wording.quote(table.header().name(column))
            + "; "
            + (ends ? "ends" : "starts")
            + " from "
            + Wording.quote(times.name())
            + (ownZones ? " with their offsets" : clock)
            + skipped,
        nearby.gapMend() + skipped,
        "remove one, choose rows with where: {HEADER: VALUE}, or set zone if the clocks change here");
  }

  private void see(Row row) {
    if (!isChosen(row)) {
      return;
    }
    Span span = times.span(row);
    if (span != null) {
      timeline.see(row, span);
      numbers.see(row);
      ownZones &= span.start().zone() != null;
    } else if (row.cell(0).startsWith(table.header().name(column) + ":")) {
      // A legend under the rows, such as "P: PV system power (W)".
      legendUnit = Unit.in(row.cell(0));
    } else if (timeless++ == 0) {
      firstTimeless = row.line();
    }
  }

  private void take(Row row) {
    Span span = isChosen(row) ? times.span(row) : null;
    if (span == null) {
      return;
    }
    String overflow = table.overflow(row);
    if (overflow != null) {
      throw BadInputException.at(table.name(), row.line(), overflow);
    }
    double value = numbers.read(row);
    Piece piece = timeline.place(row, span, value);
    if (piece == null) {
      return;
    }
    if (nearby.touches(piece) && !Numbers.isMissing(row.cell(column))) {
      requireNumber(row, value);
    }
    nearby.add(piece);
  }

  private void requireNumber(Row row, double value) {
    String cell =
        Wording.quote(row.cell(column)) + " under " + Wording.quote(table.header().name(column));
    if (!Double.isFinite(value)) {
      throw BadInputException.at(
          table.name(),
          row.line(),
          cell
              + ", for "
              + Wording.plain(times.text(row))
              + ", is not a number; write one such as 62.04");
    }
    Unit unit = numbers.unit(row);
    if (unit != null && cellUnit != null && !unit.equals(cellUnit)) {
      throw BadInputException.at(
          table.name(),
          row.line(),
          cell + " has another unit than the rows before it; use one unit");
    }
    cellUnit = unit == null ? cellUnit : unit;
  }

  // Where ENTSO-E lists two auctions, sequence 1 is the day-ahead price.
  private boolean isChosen(Row row) {
    return (where.containsKey(sequence) || !row.cell(sequence).matches("(Sequence )+[2-9]"))
        && where.entrySet().stream()
            .allMatch(test -> row.cell(test.getKey()).equalsIgnoreCase(test.getValue()));
  }
}
