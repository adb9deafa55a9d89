package io.hushgrid.series.source;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Set;

/** Settles what the numbers mean where a table counts the hours or half hours of each day. */
final class NumberedRows {
  private final String name;
  private final boolean halfHours;
  private final boolean beginnings;
  private final Set<LocalDate> reach24 = new HashSet<>();
  private final Set<LocalDate> reach25 = new HashSet<>();
  private int least = Integer.MAX_VALUE;
  private int greatest = -1;

  NumberedRows(TimeColumns columns) {
    this.name = columns.name();
    this.halfHours = columns.countsHalfHours();
    this.beginnings = name.matches("(?i).*beginning( ?\\(.*\\))?");
  }

  void see(LocalDate day, int number) {
    least = Math.min(least, number);
    greatest = Math.max(greatest, number);
    if (number == 24) {
      reach24.add(day);
    } else if (number == 25) {
      reach25.add(day);
    }
  }

  /** Refuses numbers that leave the times open. */
  void settle(String file) {
    if (greatest < 0) {
      return;
    }
    if (halfHours ? least == 0 || greatest > 50 : greatest > 25) {
      throw new BadInputException(
          file
              + ": the numbers under "
              + Wording.quote(name)
              + " run from "
              + least
              + " to "
              + greatest
              + ", so they are not the "
              + (halfHours ? "half hours" : "hours")
              + " of a day; give times such as 13:00");
    }
    if (least > 0
        && greatest < 24
        && !halfHours
        && !beginnings
        && !name.matches("(?i).*end(ing)?( ?\\(.*\\))?")) {
      throw new BadInputException(
          file
              + ": it is unclear whether the hours under "
              + Wording.quote(name)
              + " count from 0 or 1; give whole days, or times such as 13:00");
    }
  }

  /** How long a row lasts. */
  Duration length() {
    return Duration.ofMinutes(halfHours ? 30 : 60);
  }

  /** The time from midnight to the start of a row. */
  Duration start(int number) {
    return length().multipliedBy(countsFromOne() ? number - 1L : number);
  }

  /**
   * Whether a day's numbers count the time that has passed, and not what the clock shows. The two
   * differ only where the clocks change, and there such a count ends at 23 or 25.
   */
  boolean countsElapsedTime(LocalDate day) {
    return halfHours || (countsFromOne() && (reach25.contains(day) || !reach24.contains(day)));
  }

  private boolean countsFromOne() {
    return least > 0 && !beginnings;
  }
}
