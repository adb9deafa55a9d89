package io.hushgrid.cli.output;

import io.hushgrid.result.ReportWording;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.message.RoundBounds;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prints a line for each round; or, for the paper's thousands of rounds, one a second at most. */
public final class ProgressLines implements Consumer<RunResult> {
  private static final String COLUMNS = "%7s %16s %16s %12s %9s%n";

  private final PrintWriter err;
  private double printedAt = Double.NEGATIVE_INFINITY;

  /** Lines for this writer. */
  public ProgressLines(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void accept(RunResult result) {
    RoundBounds bounds = result.bounds();
    if (result.method().projects() && bounds.seconds() < printedAt + 1) {
      return;
    }
    if (Double.isInfinite(printedAt)) {
      err.printf(Locale.ROOT, COLUMNS, "round", "lower bound", "best plan", "gap", "time");
    }
    printedAt = bounds.seconds();
    err.printf(
        Locale.ROOT,
        COLUMNS,
        bounds.round(),
        cost(bounds.lowerBound()),
        cost(bounds.upperBound()),
        bounds.gap().isPresent() ? ReportWording.gap(bounds.gap().getAsDouble()) : "-",
        String.format(Locale.ROOT, "%.1f s", bounds.seconds()));
    err.flush();
  }

  private static String cost(@Nullable Double cost) {
    return cost == null ? "-" : String.format(Locale.ROOT, "%,.4f", cost);
  }
}
