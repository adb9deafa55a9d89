package io.hushgrid.series.table;

import io.hushgrid.series.time.Zones;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The zone of each row's time, where the time names none itself.
 *
 * @param table The table.
 * @param column The column that names each row's zone; -1 if none is heeded.
 * @param usual The zone of the rows that name none.
 */
public record RowZones(Table table, int column, ZoneId usual) {
  private static final Pattern NAME = Pattern.compile("(?i).*(time.?zone|zeitzone).*|tz");

  /**
   * The zone that the user gave, else that in the header of the times, else those in a column of
   * zones, else the fallback.
   *
   * @param time the last of the columns that hold the time
   * @param header what those columns are called
   */
  public static RowZones of(
      Table table, int time, String header, @Nullable ZoneId given, ZoneId fallback) {
    ZoneId stated = given == null ? Zones.inHeader(header) : given;
    return stated == null
        ? new RowZones(table, beside(table, time), fallback)
        : new RowZones(table, -1, stated);
  }

  /** The column of zones that follows the times, or else the table's only one; -1 if neither. */
  private static int beside(Table table, int time) {
    List<Integer> found =
        table.columns(
            column ->
                NAME.matcher(table.header().name(column)).matches()
                    && table.isMostly(column, cell -> Zones.inCell(cell) != null));
    if (found.contains(time + 1)) {
      return time + 1;
    }
    return found.size() == 1 ? found.get(0) : -1;
  }

  /** A row's zone. */
  public ZoneId zone(Row row) {
    return column < 0 ? usual : Objects.requireNonNullElse(Zones.inCell(row.cell(column)), usual);
  }

  /** In words, to follow the name of the times. */
  public String describe() {
    return column < 0
        ? " in " + (usual.equals(ZoneOffset.UTC) ? "UTC" : usual)
        : " in the zones under " + table.quoted(column);
  }
}
