package io.hushgrid.agent.fleet;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The energy or the power column of a charging log, in kWh or kW whatever its header's unit. */
final class LogAmount {
  private final Table table;
  private final int column;
  private final Quantity quantity;
  private final Numbers numbers;
  private final Unit unit;
  private final boolean assumed;

  LogAmount(Table table, int column, Quantity quantity, FleetOptions options) {
    this.table = table;
    this.column = column;
    this.quantity = quantity;
    this.numbers =
        new Numbers(table, column, options.decimal(), "give --decimal point or --decimal comma");
    Unit stated = column < 0 ? null : unitOf(table.header(), column);
    this.assumed = stated == null;
    this.unit = stated == null ? Unit.of(quantity) : stated;
    if (unit.quantity() != quantity) {
      throw BadInputException.at(
          table.name(),
          table.header().line(),
          describe() + " cannot give " + quantity.unit() + "; name another column with --columns");
    }
  }

  private static @Nullable Unit unitOf(Header header, int column) {
    Unit plain = Unit.in(header.name(column));
    return plain == null ? Unit.withinName(header.name(column)) : plain;
  }

  /** Whether nothing says in which unit a row's amount is. */
  boolean lacksUnit(Row row) {
    return assumed && numbers.unit(row) == null && unitBeside(row) == null;
  }

  private @Nullable Unit unitBeside(Row row) {
    String cell = row.cell(column + 1);
    Unit beside = assumed && cell.matches("(?i)[kmg]?wh?") ? Unit.in(cell) : null;
    return beside != null && beside.quantity() == quantity ? beside : null;
  }

  /** Whether the log has no such column. */
  boolean isAbsent() {
    return column < 0;
  }

  void see(Row row) {
    numbers.see(row);
  }

  boolean isMissing(Row row) {
    return Numbers.isMissing(row.cell(column));
  }

  /** What makes a row's cell useless, or null. It never has to settle a decimal mark. */
  @Nullable String fault(Row row, String field) {
    String cell = row.cell(column);
    if (isMissing(row)) {
      return "no " + field;
    }
    Unit own = numbers.unit(row);
    if (!Numbers.isNumber(cell) || (own != null && own.quantity() != quantity)) {
      return field + " " + Wording.quote(cell) + " is not a number of " + quantity.unit();
    }
    return Numbers.isNegative(cell) ? field + " " + Wording.quote(cell) + " is negative" : null;
  }

  /** The amount in a row that has no fault. */
  double read(Row row) {
    double amount =
        numbers.read(row)
            * Objects.requireNonNullElse(
                    numbers.unit(row), Objects.requireNonNullElse(unitBeside(row), unit))
                .factor();
    if (Double.isNaN(amount) || amount > InputLimits.MAX_MAGNITUDE) {
      throw table.refuse(
          row,
          Wording.quote(row.cell(column))
              + " under "
              + describe()
              + " is no number up to 1e12; mend it, or check --decimal");
    }
    return amount;
  }

  String describe() {
    return table.quoted(column) + " in " + unit.name();
  }
}
