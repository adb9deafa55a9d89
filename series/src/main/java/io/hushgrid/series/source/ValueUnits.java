package io.hushgrid.series.source;

import io.hushgrid.series.Choices;
import io.hushgrid.series.Unit;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Origin;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The unit of a column's values. The nearest statement wins: behind the number, in the header, in a
 * column of units, within the header's name, higher up in the header, in the titles, or in a
 * legend.
 */
final class ValueUnits {
  private static final Pattern PLAIN_HEADER = Pattern.compile("(?i)units?|einheit|uom|currency");
  private static final Pattern HEADER =
      Pattern.compile(
          "(?iu).*(?:(?<!\\p{L})(?:units?|uom|unit[éeà]|unidade?|unita)(?!\\p{L})|einheit|eenheid|enhe[td]|yksikkö|jednostka).*|currency");
  private static final Pattern ONLY_A_UNIT = Pattern.compile("(?i)(?:\\S{1,4} ?/ ?)?[kmg]wh?|wh");

  private final Table table;
  private final int column;
  private final SeriesSpec spec;
  private final Choices choices;
  private final @Nullable Unit inHeader;
  private final int unitColumn;
  private final boolean scaleStandsIn;
  private final Map<String, Optional<Unit>> parsed = new HashMap<>();
  private @Nullable Unit ofRows;
  private @Nullable Unit passedOver;
  private @Nullable Unit inLegend;

  ValueUnits(Table table, int column, SeriesSpec spec, Choices choices) {
    this.table = table;
    this.column = column;
    this.spec = spec;
    this.choices = choices;
    this.inHeader = Unit.in(table.header().name(column), spec.quantity());
    this.unitColumn = inHeader == null ? unitColumn() : -1;
    // Release 0.1.0 missed some units in delimited text, and a user may have made up for that.
    boolean plainColumn =
        PLAIN_HEADER.matcher(table.header().name(unitColumn)).matches()
            && Set.copyOf(table.sample(unitColumn)).size() == 1;
    this.scaleStandsIn =
        spec.scale() != null
            && spec.unit() == null
            && table.origin().kind() != Origin.Kind.TYPED
            && inHeader == null
            && !plainColumn
            && inTitles() == null;
  }

  // Where each value has its own, that is the next one.
  private int unitColumn() {
    List<Integer> found =
        table.columns(
            other ->
                other != column
                    && (HEADER.matcher(table.header().name(other)).matches()
                        ? table.sample(other).stream().anyMatch(cell -> named(cell) != null)
                        : table.isMostly(other, ONLY_A_UNIT.asMatchPredicate())));
    boolean unitsLead = found.size() > 1 && !table.isMostly(found.get(0) - 1, Numbers::isNumber);
    return found.stream()
        .min(
            Comparator.<Integer, Boolean>comparing(other -> other < column != unitsLead)
                .thenComparing(other -> Math.abs(other - column)))
        .orElse(-1);
  }

  /**
   * Whether a row with no time is a legend such as "P: PV system power (W)", which is then noted.
   */
  boolean isLegend(Row row) {
    boolean legend = row.cell(0).startsWith(table.header().name(column) + ":");
    inLegend = legend ? Unit.in(row.cell(0)) : inLegend;
    return legend;
  }

  /** What brings a row's number to the unit of the first row. */
  double factor(Row row, @Nullable Unit behindNumber) {
    Unit own = behindNumber == null ? named(row.cell(unitColumn)) : behindNumber;
    if (own != null && behindNumber == null && (scaleStandsIn || spec.unit() != null)) {
      passedOver = own;
      return 1;
    }
    ofRows = ofRows == null ? own : ofRows;
    if (own == null || ofRows == null || own.equals(ofRows)) {
      return 1;
    }
    if (own.quantity() != ofRows.quantity()
        || own.offset() != ofRows.offset()
        || spec.unit() != null) {
      throw table.refuse(
          row,
          "its unit is "
              + own.name()
              + ", and that of the rows before it "
              + ofRows.name()
              + "; use one unit, or choose rows with where");
    }
    return own.factor() / ofRows.factor();
  }

  /** The unit, once all rows are read; null if the file states none. */
  @Nullable Unit unit() {
    if (ofRows != null || inHeader != null) {
      return ofRows == null ? inHeader : ofRows;
    }
    Unit hinted = passedOver == null ? inName() : passedOver;
    if (hinted != null && scaleStandsIn && inLegend == null) {
      choices.guess(
          "its unit seems to be "
              + hinted.name()
              + ", which is not applied since scale may stand in for it",
          "set unit, and scale only what remains");
      return spec.assumedUnit();
    }
    return Stream.of(hinted, inTitles(), inLegend)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private @Nullable Unit inName() {
    return Stream.of(
            Unit.withinName(table.header().name(column)),
            Unit.in(withoutAmounts(table.header().fullName(column)), spec.quantity()))
        .filter(unit -> unit != null && unit.suits(spec.quantity()))
        .findFirst()
        .orElse(null);
  }

  private @Nullable Unit inTitles() {
    Unit titled = Unit.in(withoutAmounts(table.titles()));
    return titled != null && titled.suits(spec.quantity()) ? titled : null;
  }

  // A title may speak of other things, such as a plant's size, so a unit behind a number is
  // ignored.
  private static String withoutAmounts(String text) {
    return text.replaceAll("(?<![\\d.,])\\d[\\d.,]*+ ?\\p{L}+", "");
  }

  private @Nullable Unit named(String cell) {
    if (parsed.size() > 1000) {
      parsed.clear();
    }
    return parsed
        .computeIfAbsent(cell, text -> Optional.ofNullable(Unit.in(text, spec.quantity())))
        .orElse(null);
  }
}
