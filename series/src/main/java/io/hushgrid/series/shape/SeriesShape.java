package io.hushgrid.series.shape;

import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table that has been brought to one row for each time, with that time in writing.
 *
 * @param table The table.
 * @param column The name of the column of values, if one is known.
 * @param publisher Whose it is.
 */
public record SeriesShape(Table table, @Nullable String column, DataPublisher publisher) {
  /**
   * Reshapes a table as far as it needs.
   *
   * @param column the column that the user named
   * @param timeColumn the column of times that the user named
   */
  public static SeriesShape of(
      Table written, @Nullable String column, @Nullable String timeColumn, Choices choices) {
    DataPublisher publisher = DataPublisher.of(written);
    Table table = withDates(withHeader(written, publisher), timeColumn, choices);
    HourColumns hours = HourColumns.in(table.header().names());
    if (hours != null && (column == null || table.header().search(column).isEmpty())) {
      if (column != null) {
        throw table.refuse(
            "it has a column for each hour, and none called "
                + Wording.quote(column)
                + "; leave out column, and choose rows with where: {HEADER: VALUE}");
      }
      return new SeriesShape(
          hours.turned(table, choices), hours.valuesName(table.header()), publisher);
    }
    boolean timesAreNamed = timeColumn != null && table.header().search(timeColumn).size() == 1;
    return new SeriesShape(
        timesAreNamed ? table : SideBySide.one(table, column, choices), column, publisher);
  }

  private static Table withHeader(Table table, DataPublisher publisher) {
    return table.header().line() > 0 || publisher.header().isEmpty()
        ? table
        : table.reshaped(table.layout().titles(), new Header(0, publisher.header()), List::of);
  }

  private static Table withDates(Table table, @Nullable String timeColumn, Choices choices) {
    Header header = table.header();
    if (!table
        .columns(
            at ->
                TimeHeaders.holdsDates(table, at) && !TimeHeaders.isOfPublication(header.name(at)))
        .isEmpty()) {
      return table;
    }
    List<Integer> named = timeColumn == null ? List.of() : header.search(timeColumn);
    return SerialDates.spelled(
        SplitDates.joined(table, choices),
        at -> named.contains(at) || TimeHeaders.mayHoldNumberedTimes(table, at),
        choices);
  }
}
