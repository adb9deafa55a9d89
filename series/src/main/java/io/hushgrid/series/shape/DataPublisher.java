package io.hushgrid.series.shape;

import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.DateOrder;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a publisher whose files do not say it themselves. All such knowledge is in this
 * one table.
 *
 * @param name Its name.
 * @param mark What its files are known by: in their titles, their header or their first row.
 * @param zone The zone of its times.
 * @param dateOrder The order of its dates.
 * @param times What its times stand for.
 * @param header The names of its columns, where its files have none.
 */
public record DataPublisher(
    String name,
    Pattern mark,
    @Nullable ZoneId zone,
    @Nullable DateOrder dateOrder,
    Times times,
    List<String> header) {
  /** What a time stands for. */
  public enum Times {
    AS_THE_FILE_SHOWS,
    ENDS,
    /** The hour that it falls in. */
    WITHIN_THEIR_HOUR
  }

  /** Any other. */
  public static final DataPublisher UNKNOWN =
      new DataPublisher("", Pattern.compile(""), null, null, Times.AS_THE_FILE_SHOWS, List.of());

  private static final List<DataPublisher> KNOWN =
      List.of(
          new DataPublisher(
              "AEMO",
              Pattern.compile("\t(SETTLEMENTDATE|INTERVAL_DATETIME)=[^\t]*\\d:\\d\\d(?![^\t]*Z)"),
              ZoneOffset.ofHours(10),
              null,
              Times.ENDS,
              List.of()),
          new DataPublisher(
              "ENTSO-E",
              Pattern.compile("\tMTU \\("),
              null,
              DateOrder.DAY_FIRST,
              Times.AS_THE_FILE_SHOWS,
              List.of()),
          new DataPublisher(
              "PVGIS",
              Pattern.compile("Radiation database:|\ttime(\\(UTC\\))?=\\d{8}:\\d{4}\t"),
              ZoneOffset.UTC,
              null,
              Times.WITHIN_THEIR_HOUR,
              List.of()),
          new DataPublisher(
              "OMIE",
              Pattern.compile("^MARGINALPI?D?BC"),
              ZoneId.of("Europe/Madrid"),
              null,
              Times.AS_THE_FILE_SHOWS,
              List.of(
                  "Year",
                  "Month",
                  "Day",
                  "Period",
                  "MarginalPT (EUR/MWh)",
                  "MarginalES (EUR/MWh)")));

  // Where ENTSO-E lists several auctions, the first is the day-ahead price.
  private static final Map<String, Pattern> OTHER_PRODUCTS =
      Map.of("Sequence", Pattern.compile("(Sequence )+[2-9]"));

  // ERCOT writes DST behind the repeated hour, which the order of the rows tells as well.
  private static final String REPEAT_MARK = " DST";

  /** The publisher of a table. */
  public static DataPublisher of(Table table) {
    StringBuilder text = new StringBuilder(table.titles()).append('\t');
    for (int column : table.columns(any -> true)) {
      text.append(table.header().name(column)).append('=');
      table.layout().sample().stream().limit(1).forEach(row -> text.append(row.cell(column)));
      text.append('\t');
    }
    return KNOWN.stream()
        .filter(known -> known.mark.matcher(text).find())
        .findFirst()
        .orElse(UNKNOWN);
  }

  /** The cells under a header that mark rows which are left out unless they are asked for. */
  public static @Nullable Pattern otherProducts(String header) {
    return OTHER_PRODUCTS.get(header);
  }

  /** A time without a publisher's mark for the repeated hour. */
  public static String unmarked(String time) {
    return time.endsWith(REPEAT_MARK)
        ? time.substring(0, time.length() - REPEAT_MARK.length())
        : time;
  }
}
