package io.hushgrid.series.table;

import io.hushgrid.series.Wording;
import io.hushgrid.series.time.Zones;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column that names the zone of each row's time.
 *
 * @param column Its place in the table.
 */
public record ZoneColumn(int column) {
  private static final Pattern NAME = Pattern.compile("(?i).*(time.?zone|zeitzone).*|tz");

  /** The one that follows a column of times, or else the table's only one; null if neither. */
  public static @Nullable ZoneColumn beside(Table table, int time) {
    List<Integer> found =
        IntStream.range(0, table.header().names().size())
            .filter(column -> NAME.matcher(table.header().name(column)).matches())
            .filter(column -> table.isMostly(column, cell -> Zones.inCell(cell) != null))
            .boxed()
            .toList();
    if (found.contains(time + 1)) {
      return new ZoneColumn(time + 1);
    }
    return found.size() == 1 ? new ZoneColumn(found.get(0)) : null;
  }

  /** The zone that a row names, or the fallback where it names none. */
  public ZoneId zone(Row row, ZoneId fallback) {
    ZoneId zone = Zones.inCell(row.cell(column));
    return zone == null ? fallback : zone;
  }

  /** In words, to follow the name of the times. */
  public String describe(Header header) {
    return " in the zones under " + Wording.quote(header.name(column));
  }
}
