package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.Step;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One row for each round. All of it follows from the sums, so it shows nothing of one agent. */
final class Trace {
  /** Users turn the trace on by this name. */
  static final Logger LOG = LoggerFactory.getLogger("io.hushgrid.planning.newton");

  private Trace() {}

  /** Where a search stands after a round, and last what follows and why. */
  static String row(
      int round, String phase, ConvexSearch search, SearchPhase.Finding finding, Step step) {
    PricePath path = search.path();
    return String.format(
        Locale.ROOT,
        "round %3d  %-10s  smoothing %7s  decrement %7s  bound %11s  cost %11s  %s",
        round,
        phase,
        path.hasBegun() ? number("%.1e", path.current().smoothing()) : "-",
        number("%.1e", path.decrement()),
        number("%.8g", search.bound()),
        number("%.8g", step instanceof Step.Adopt end ? end.plan().cost() : search.upperBound()),
        next(finding, step));
  }

  private static String next(SearchPhase.Finding finding, Step step) {
    if (step instanceof Step.Stop stop) {
      return "stop: " + stop.stopReason();
    }
    return finding instanceof SearchPhase.Over over
        ? "commit: " + over.reason()
        : "next: " + finding.toString().toLowerCase(Locale.ROOT);
  }

  private static String number(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }
}
