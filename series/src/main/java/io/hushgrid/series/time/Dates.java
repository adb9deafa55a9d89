package io.hushgrid.series.time;

import static java.util.Objects.requireNonNull;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles from all the dates of a column whether the day or the month comes first. */
public final class Dates {
  private record Example(long line, String text) {}

  /** Dates in the other order are slips, and no second format, if they are so many times rarer. */
  private static final int SLIPS = 20;

  private final String file;
  private final Set<Day> distinct = new HashSet<>();
  private @Nullable Example dayFirst;
  private @Nullable Example monthFirst;
  private @Nullable Example doubtful;
  private long onlyDayFirst;
  private long onlyMonthFirst;

  /** Starts with no evidence. */
  public Dates(String file) {
    this.file = file;
  }

  /** Takes one date into account. */
  public void see(Stamp stamp, long line, String text) {
    Day day = stamp.day();
    onlyDayFirst += day.monthFirst() == null ? 1 : 0;
    onlyMonthFirst += day.dayFirst() == null ? 1 : 0;
    if (day.monthFirst() == null && dayFirst == null) {
      dayFirst = new Example(line, text);
    } else if (day.dayFirst() == null && monthFirst == null) {
      monthFirst = new Example(line, text);
    } else if (doubtful == null && stamp.certain() == null) {
      doubtful = new Example(line, text);
    }
    if (dayFirst == null && monthFirst == null && distinct.size() < 1000) {
      distinct.add(day);
    }
  }

  /** Whether some date can be read in two ways, and none rules one of them out. */
  public boolean isInDoubt() {
    return dayFirst == null && monthFirst == null && doubtful != null;
  }

  /** The one order, if there is one, in which the dates are two or more days in a row. */
  public @Nullable DateOrder unbrokenOrder() {
    if (!isInDoubt()) {
      return null;
    }
    List<DateOrder> unbroken = Stream.of(DateOrder.values()).filter(this::isUnbroken).toList();
    return unbroken.size() == 1 ? unbroken.get(0) : null;
  }

  /**
   * The order that the dates prove, or else the one given. A few may be no dates in that order.
   *
   * @param mend how the user would state the order
   */
  public DateOrder settle(@Nullable DateOrder given, String mend) {
    if (onlyDayFirst >= SLIPS * onlyMonthFirst) {
      monthFirst = null;
    } else if (onlyMonthFirst >= SLIPS * onlyDayFirst) {
      dayFirst = null;
    }
    if (dayFirst != null && monthFirst != null) {
      throw refuse(
          monthFirst,
          "has the month first, but line "
              + dayFirst.line()
              + " has the day first; write all dates alike");
    }
    Example proof = dayFirst == null ? monthFirst : dayFirst;
    DateOrder proven = monthFirst == null ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
    if (proof != null && given != null && given != proven) {
      throw refuse(proof, "is no date in the order given; " + mend);
    }
    if (proof == null && given == null && doubtful != null) {
      throw refuse(
          doubtful,
          "is ambiguous: no date in the column shows whether the day or the month comes first; "
              + mend);
    }
    return given == null ? proven : given;
  }

  private boolean isUnbroken(DateOrder order) {
    TreeSet<LocalDate> days = new TreeSet<>();
    distinct.forEach(day -> days.add(requireNonNull(day.under(order))));
    return days.size() > 1 && days.first().plusDays(days.size() - 1L).equals(days.last());
  }

  private BadInputException refuse(Example example, String problem) {
    return BadInputException.at(
        file, example.line(), Wording.quote(example.text()) + " " + problem);
  }
}
