package io.hushgrid.operator.report;

import io.hushgrid.schemas.message.Horizon;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Numbers and findings as people read them, the same in a terminal and on a page. */
public final class ReportWording {
  /** What the result means when batteries with losses took part. */
  public static final String SAFE_SET =
      "Batteries with losses took part. Each was planned within a safe set that can never overfill it, and the status and the lower bound refer to those sets.";

  private ReportWording() {}

  /** A sum of money, or an energy or power, with the decimals that its size calls for. */
  public static String amount(double value) {
    double size = Math.abs(value);
    if (size < 5e-5) {
      return "0";
    }
    return String.format(Locale.ROOT, size >= 1 ? "%,.2f" : "%.4f", value);
  }

  /** A power or an energy, to about four digits. */
  public static String quantity(double value) {
    double size = Math.abs(value);
    if (size < 1e-6) {
      return "0";
    }
    return size >= 10
        ? String.format(Locale.ROOT, size >= 1000 ? "%,.0f" : "%.1f", value)
        : BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  /** A share as a percentage. */
  public static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  /** An optimality gap as a percentage, rounded so that it never looks smaller than it is. */
  public static String gap(double share) {
    return share < 1e-7
        ? "<0.00001%"
        : BigDecimal.valueOf(100 * share)
                .round(new MathContext(2, RoundingMode.UP))
                .stripTrailingZeros()
                .toPlainString()
            + "%";
  }

  /** A number of things, such as "1 round" or "1,200 rounds". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** The work that a run took. */
  public static String effort(RunResult result) {
    return String.format(
        Locale.ROOT,
        "%s, %s, %s, %.1f s",
        count(result.rounds(), "round"),
        count(result.masterSolves(), "master solve"),
        count(result.cuts(), "cut"),
        result.seconds());
  }

  /** How the plan compares with every device drawing as early as it can. */
  public static String saving(Figures figures) {
    if (figures.saving().isEmpty()) {
      return figures.baselineBreaksLimits()
          ? "no supply could serve every device drawing as early as it can"
          : "there is no baseline to compare with";
    }
    double saving = figures.saving().getAsDouble();
    return amount(Math.abs(saving))
        + (figures.savingShare().isPresent()
            ? " (" + percent(Math.abs(figures.savingShare().getAsDouble())) + ")"
            : "")
        + (saving > -5e-5 ? " less" : " more")
        + " than every device drawing as early as it can"
        + (figures.baselineBreaksLimits() ? ", which would break the grid's limits" : "");
  }

  /** Ascending periods as stretches of time, each "start to end". */
  public static List<String> stretches(Horizon horizon, int[] periods) {
    List<String> stretches = new ArrayList<>();
    int from = 0;
    for (int i = 0; i < periods.length; i++) {
      if (i + 1 == periods.length || periods[i + 1] != periods[i] + 1) {
        stretches.add(
            horizon.format(horizon.startOf(periods[from]))
                + " to "
                + horizon.format(horizon.startOf(periods[i] + 1)));
        from = i + 1;
      }
    }
    return stretches;
  }
}
