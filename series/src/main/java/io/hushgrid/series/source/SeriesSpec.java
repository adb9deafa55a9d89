package io.hushgrid.series.source;

import io.hushgrid.series.Quantity;
import io.hushgrid.series.Unit;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.table.DecimalMark;
import io.hushgrid.series.time.DateOrder;
import io.hushgrid.series.time.Zones;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a document says about a series in a file. Whatever is null is read from the file. */
record SeriesSpec(
    Path file,
    Quantity quantity,
    @Nullable String column,
    @Nullable Unit unit,
    @Nullable Double scale,
    @Nullable ZoneId zone,
    @Nullable String timeColumn,
    @Nullable Boolean timesAreEnds,
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimal,
    @Nullable Charset encoding,
    Map<String, String> where,
    @Nullable String sheet,
    @Nullable Values valuesAre) {
  /** What a row's value stands for. */
  enum Values {
    PER_ROW,
    TOTALS,
    CHANGES
  }

  /** One for each column that is to be added up. */
  static List<SeriesSpec> read(Value entry, Path document, Quantity quantity) {
    entry.allow(
        "file",
        "column",
        "unit",
        "scale",
        "add",
        "zone",
        "timeColumn",
        "timesAre",
        "dateOrder",
        "decimal",
        "encoding",
        "where",
        "sheet",
        "valuesAre");
    Value column = entry.get("column");
    List<SeriesSpec> specs =
        (column.isList() ? column.items() : List.of(column))
            .stream().map(one -> read(entry, one, document, quantity)).toList();
    if (specs.isEmpty() || Set.copyOf(specs).size() < specs.size()) {
      throw column.refuse("give one or more headers, each once");
    }
    return specs;
  }

  private static SeriesSpec read(Value entry, Value column, Path document, Quantity quantity) {
    Map<String, String> where = new LinkedHashMap<>();
    if (entry.get("where").isPresent()) {
      entry.get("where").keys().forEach(key -> where.put(key, entry.get("where").get(key).text()));
    }
    return new SeriesSpec(
        path(entry.get("file"), document),
        quantity,
        column.optional(Value::id),
        entry.get("unit").optional(value -> unit(value, quantity)),
        entry.get("scale").optional(Value::number),
        entry.get("zone").optional(SeriesSpec::zone),
        entry.get("timeColumn").optional(Value::id),
        entry.get("timesAre").optional(value -> either(value, "starts", false, "ends", true)),
        entry
            .get("dateOrder")
            .optional(
                value ->
                    either(
                        value,
                        "day-first",
                        DateOrder.DAY_FIRST,
                        "month-first",
                        DateOrder.MONTH_FIRST)),
        entry
            .get("decimal")
            .optional(
                value -> either(value, "point", DecimalMark.POINT, "comma", DecimalMark.COMMA)),
        entry.get("encoding").optional(SeriesSpec::encoding),
        where,
        entry.get("sheet").optional(Value::id),
        entry.get("valuesAre").optional(value -> values(value, quantity)));
  }

  /** The unit of values whose unit nobody states. */
  Unit assumedUnit() {
    return Unit.of(valuesAre == Values.TOTALS ? Quantity.ENERGY : quantity);
  }

  private static Values values(Value value, Quantity quantity) {
    Values values =
        switch (value.text().toLowerCase(Locale.ROOT)) {
          case "perrow" -> Values.PER_ROW;
          case "totals" -> Values.TOTALS;
          case "changes" -> Values.CHANGES;
          default -> throw value.expected("totals, perRow or changes");
        };
    if (values == Values.TOTALS && !Quantity.ENERGY.gives(quantity)) {
      throw value.expected("perRow or changes, since only energy has totals");
    }
    return values;
  }

  private static <T> T either(Value value, String oneName, T one, String otherName, T other) {
    if (!value.text().equalsIgnoreCase(oneName) && !value.text().equalsIgnoreCase(otherName)) {
      throw value.expected(oneName + " or " + otherName);
    }
    return value.text().equalsIgnoreCase(oneName) ? one : other;
  }

  private static Path path(Value value, Path document) {
    if (value.text().matches("(?s)[a-zA-Z]{2,}://.*")) {
      throw value.refuse("nothing is fetched from a URL; download the file and give its path");
    }
    try {
      Path path = document.resolveSibling(value.text());
      return Files.exists(path) ? path : document.resolveSibling(value.text().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw value.expected("a path that this system can open");
    }
  }

  private static ZoneId zone(Value value) {
    ZoneId pair = value.text().matches("[A-Z]{3}/[A-Z]{3,4}") ? Zones.inHeader(value.text()) : null;
    return pair == null ? value.zone() : pair;
  }

  private static Unit unit(Value value, Quantity quantity) {
    Unit unit = Unit.in(value.text(), quantity);
    if (unit == null || !unit.suits(quantity)) {
      throw value.expected(
          switch (quantity) {
            case PRICE -> "a price such as EUR/MWh or ct/kWh";
            case POWER, ENERGY -> "W, kW, MW or GW, or an energy per row such as kWh";
            case TEMPERATURE -> "C, F or K";
            case RATIO -> "no unit, since this is a plain number";
          });
    }
    return unit;
  }

  private static Charset encoding(Value value) {
    try {
      return Charset.forName(value.text());
    } catch (IllegalArgumentException e) {
      throw value.expected("an encoding such as windows-1250");
    }
  }
}
