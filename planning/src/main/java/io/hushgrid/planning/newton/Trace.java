package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.Step;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One row for each round. All of it follows from the sums, so it shows nothing of one agent. */
final class Trace {
  /** Users turn the trace on by this name. */
  static final Logger LOG = LoggerFactory.getLogger("io.hushgrid.planning.newton");

  /** Where a phase stands. A number that it lacks is not finite. */
  record Standing(String phase, double smoothing, double decrement, double bound, double cost) {
    Standing(String phase, PricePath path, double bound, double cost) {
      this(
          phase,
          path.hasBegun() ? path.current().smoothing() : Double.NaN,
          path.decrement(),
          bound,
          cost);
    }
  }

  private Trace() {}

  /** Where a search stands after a round, and last what follows and why. */
  static String row(int round, Standing standing, SearchPhase.Finding finding, Step step) {
    return String.format(
        Locale.ROOT,
        "round %3d  %-10s  smoothing %7s  decrement %7s  bound %11s  cost %11s  %s",
        round,
        standing.phase,
        number("%.1e", standing.smoothing),
        number("%.1e", standing.decrement),
        number("%.8g", standing.bound),
        number("%.8g", step instanceof Step.Adopt end ? end.plan().cost() : standing.cost),
        next(finding, step));
  }

  private static String next(SearchPhase.Finding finding, Step step) {
    if (step instanceof Step.Stop stop) {
      return "stop: " + stop.stopReason();
    }
    Step.AskFleet ask = (Step.AskFleet) step;
    if (finding instanceof SearchPhase.Over over && !ask.waves().isEmpty()) {
      return "commit: " + over.reason();
    }
    Object next =
        finding instanceof SearchPhase.Wants wants
            ? wants
            : ask.questions().values().iterator().next().getClass().getSimpleName();
    return "next: " + next.toString().toLowerCase(Locale.ROOT);
  }

  private static String number(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }
}
