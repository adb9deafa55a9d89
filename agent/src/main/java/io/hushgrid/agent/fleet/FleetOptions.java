package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.series.table.DecimalMark;
import io.hushgrid.series.time.DateOrder;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read a charging log that was not written for Hushgrid. Whatever is null is read from the
 * file.
 *
 * @param columns The header of each field that does not go by its own name.
 * @param maxKw The power of charges for which the log gives none.
 * @param zone The zone of times without an offset, where it is not the horizon's.
 * @param dateOrder Whether the day or the month comes first.
 * @param decimal The decimal mark.
 * @param encoding The encoding, where it is neither Unicode nor Windows-1252.
 * @param rules What every charger needs; null for no rule.
 * @param sheet The sheet or JSON list that holds the log.
 * @param where The text that some columns must have, by their headers.
 * @param firstDay The day of the log that is moved to the horizon's first day.
 */
public record FleetOptions(
    Map<String, String> columns,
    @Nullable Double maxKw,
    @Nullable ZoneId zone,
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimal,
    @Nullable Charset encoding,
    @Nullable ChargerRules rules,
    @Nullable String sheet,
    Map<String, String> where,
    @Nullable LocalDate firstDay) {
  /** For a log whose rows all count, on their own dates. */
  public FleetOptions(
      Map<String, String> columns,
      @Nullable Double maxKw,
      @Nullable ZoneId zone,
      @Nullable DateOrder dateOrder,
      @Nullable DecimalMark decimal,
      @Nullable Charset encoding,
      @Nullable ChargerRules rules,
      @Nullable String sheet) {
    this(columns, maxKw, zone, dateOrder, decimal, encoding, rules, sheet, Map.of(), null);
  }

  /** For a file that needs no options. */
  public static final FleetOptions NONE =
      new FleetOptions(Map.of(), null, null, null, null, null, null, null);
}
