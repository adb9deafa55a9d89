package io.hushgrid.problems.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The rules that a plan breaks, each in a clause. */
final class Breaches {
  private final List<String> found = new ArrayList<>();

  void require(boolean holds, String subject, String otherwise) {
    if (!holds) {
      found.add(subject + " " + otherwise);
    }
  }

  /** A value that is not a number is outside every range. */
  void within(
      String subject,
      String what,
      int period,
      double value,
      double least,
      double most,
      double slack) {
    if (!(value >= least - slack && value <= most + slack)) {
      found.add(
          String.format(
              Locale.ROOT,
              "%s has %s %.6f in period %d, outside %.6f to %.6f",
              subject,
              what,
              value,
              period + 1,
              least,
              most));
    }
  }

  List<String> list() {
    return List.copyOf(found);
  }
}
