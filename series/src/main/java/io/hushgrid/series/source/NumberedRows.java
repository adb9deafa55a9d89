package io.hushgrid.series.source;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.Wording;
import io.hushgrid.series.shape.DataPublisher;
import io.hushgrid.series.shape.TimeHeaders;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Settles what the numbers mean where a table counts the hours or periods of each day, and maybe
 * the intervals of each hour. A number that few rows have is a slip, and settles nothing.
 */
final class NumberedRows {
  private static final int[] PERIODS_PER_HOUR = {1, 2, 4, 12};

  private final String name;
  private final String header;
  private final Map<LocalDate, IntSummaryStatistics> days = new HashMap<>();
  private final Map<Integer, Long> intervalCounts = new TreeMap<>();
  private List<Integer> intervals = List.of();
  private int perHour = 1;
  private int intervalsPerHour = 1;
  private int first;

  NumberedRows(TimeColumns columns) {
    this.name = Wording.quote(columns.name());
    this.header = columns.numbersHeader();
  }

  void see(LocalDate day, int number, int interval) {
    days.computeIfAbsent(day, key -> new IntSummaryStatistics()).accept(number);
    if (interval >= 0) {
      intervalCounts.merge(interval, 1L, Long::sum);
    }
  }

  /** Refuses numbers that leave the times open. */
  void settle(String file, DataPublisher publisher, Choices choices) {
    if (days.isEmpty()) {
      return;
    }
    int rare = (days.size() - 1) / 4;
    int least =
        days.values().stream().mapToInt(IntSummaryStatistics::getMin).sorted().toArray()[rare];
    int greatest =
        days.values().stream()
            .mapToInt(IntSummaryStatistics::getMax)
            .sorted()
            .toArray()[days.size() - 1 - rare];
    first = least > 0 && !header.matches("(?i).*beginning( ?\\(.*\\))?") ? 1 : 0;
    String range =
        file
            + ": the numbers under "
            + name
            + " run from "
            + least
            + " to "
            + greatest
            + ", so they are not the ";
    if (TimeHeaders.isHalfHour(header)) {
      perHour = 2;
      if (least == 0 || greatest > 50) {
        throw new BadInputException(range + "half hours of a day; give times such as 13:00");
      }
    } else if (TimeHeaders.isHour(header) && greatest <= 25) {
      if (first == 1 && greatest < 24 && !header.matches("(?i)he|.*end(ing)?( ?\\(.*\\))?")) {
        throw BadInputException.in(
            file,
            "it is unclear whether the hours under "
                + name
                + " count from 0 or 1; give whole days, or times such as 13:00");
      }
    } else {
      perHour =
          perHourOfDay(greatest + 1 - first)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          range
                              + "hours or periods of a whole day; give whole days, or times such as 13:00"));
      String taken = "periods of " + 60 / perHour + " minutes";
      if (days.size() > 1 || perHour >= 4 || !publisher.name().isEmpty()) {
        choices.certain(taken);
      } else {
        choices.guess(
            taken + ", taking the rows for a whole day",
            "give times such as 13:00 if they are not");
      }
    }
    settleIntervals(file);
  }

  private static OptionalInt perHourOfDay(int count) {
    return Arrays.stream(PERIODS_PER_HOUR)
        .filter(each -> count % each == 0 && Math.abs(count / each - 24) <= 1)
        .findFirst();
  }

  // Intervals may count within the hour, count through the day, or be minutes.
  private void settleIntervals(String file) {
    long most = intervalCounts.values().stream().max(Long::compare).orElse(0L);
    intervals =
        intervalCounts.keySet().stream()
            .filter(number -> intervalCounts.getOrDefault(number, 0L) * 20 > most)
            .toList();
    int count = intervals.size();
    if (count < 2) {
      return;
    }
    intervalsPerHour = 60 % count == 0 ? count : perHourOfDay(count).orElse(0);
    int apart = intervals.get(1) - intervals.get(0);
    boolean even =
        intervals.get(count - 1) - intervals.get(0) == apart * (count - 1)
            && (apart == 1 ? intervals.get(0) <= 1 : apart * count == 60);
    if (intervalsPerHour == 0 || !even || perHour != 1) {
      throw BadInputException.in(
          file,
          "the intervals under "
              + name
              + " do not divide an hour evenly; give times such as 13:15");
    }
  }

  /** How long a row lasts. */
  Duration length() {
    return Duration.ofMinutes(60L / perHour / intervalsPerHour);
  }

  /** Whether a row's number tells the time at which it starts, as a clock would. */
  boolean countsFromZero() {
    return first == 0;
  }

  /** The time from midnight to the start of a row; null if no day has such a row. */
  @Nullable Duration start(int number, int interval) {
    int place = intervals.size() < 2 ? 0 : intervals.indexOf(interval);
    if (place < 0 && intervals.size() > intervalsPerHour && interval > intervals.get(0)) {
      place = interval - intervals.get(0);
    }
    if (number < first || number - first >= 25 * perHour || place < 0) {
      return null;
    }
    return length()
        .multipliedBy((long) (number - first) * intervalsPerHour + place % intervalsPerHour);
  }

  /**
   * Whether a day's numbers count the time that has passed, and not what the clock shows. The two
   * differ only where the clocks change, and there such a count ends an hour early or late.
   */
  boolean countsElapsedTime(LocalDate day) {
    int count = days.getOrDefault(day, new IntSummaryStatistics()).getMax() + 1 - first;
    return TimeHeaders.isHalfHour(header)
        || (first == 0 ? count > 24 * perHour : count != 24 * perHour);
  }
}
