package io.hushgrid.cli.output;

import io.hushgrid.result.Figures;
import io.hushgrid.result.OfferFigures;
import io.hushgrid.result.ReportWording;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NodeShortage;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.series.Wording;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** What a run came to, in a few lines. */
public final class Summary {
  private static final int MOST_STRETCHES = 8;

  private final PrintWriter out;

  /** A summary for this writer. */
  public Summary(PrintWriter out) {
    this.out = out;
  }

  /** Prints a run that has ended, and the files that it left. */
  public void print(RunResult result, Path folder, List<String> files) {
    Outcome outcome = result.outcome().orElseThrow();
    String agents = ReportWording.count(result.agents(), "agent");
    String effort = result.method().label() + ", " + ReportWording.effort(result);
    line("Status", result.status() + ", for " + agents + " (" + effort + ")");
    Shortage shortage = outcome.proven().shortage();
    if (outcome.reason() != null && shortage == null) {
      line("Reason", outcome.reason());
    }
    Figures.of(result).ifPresent(figures -> plan(result, outcome, figures));
    OfferFigures.of(result).ifPresent(this::offer);
    if (shortage != null) {
      shortage(result.announcement().grid(), shortage);
    }
    ReportWording.cautions(result).forEach(caution -> line("Note", caution));
    if (outcome.proven().safeSet()) {
      line("Note", ReportWording.SAFE_SET);
    }
    if (!files.isEmpty()) {
      line("Wrote", String.join(", ", files) + " in " + folder);
    }
  }

  private void plan(RunResult result, Outcome outcome, Figures figures) {
    OptionalDouble gap = result.bounds().gap();
    line(
        "Cost",
        ReportWording.cost(figures.plan().cost(), result.announcement().grid())
            + (gap.isPresent()
                ? ", proven gap " + ReportWording.gap(gap.getAsDouble())
                : ", with no lower bound proven"));
    line("Saving", ReportWording.saving(figures));
    OptionalDouble before = figures.baselinePeakKw();
    line(
        "Peak",
        ReportWording.quantity(figures.peakKw())
            + " kW of "
            + figures.peakName()
            + (before.isPresent()
                ? ", against " + ReportWording.quantity(before.getAsDouble()) + " kW without a plan"
                : ""));
    if (result.method().projects()) {
      line(
          "Match",
          String.format(
              Locale.ROOT,
              "the schedules miss the plan by at most %.3g kW in a period",
              outcome.result().mismatchKw()));
    }
  }

  private void offer(OfferFigures offer) {
    line("Offer", offer.title());
    line("Most", ReportWording.quantity(offer.curve().mostKw()) + " kW");
    offer
        .table()
        .forEach(
            row ->
                line(
                    "", String.format(Locale.ROOT, "%9s %11s %11s %11s %11s %12s", row.toArray())));
  }

  private void shortage(Grid grid, Shortage shortage) {
    line(
        "Short",
        "by at least "
            + ReportWording.quantity(shortage.leastKwh())
            + " kWh, in these times together:");
    List<String> stretches = ReportWording.stretches(grid.horizon(), shortage.periods());
    stretches.stream().limit(MOST_STRETCHES).forEach(stretch -> line("", stretch));
    if (stretches.size() > MOST_STRETCHES) {
      line("", "and " + (stretches.size() - MOST_STRETCHES) + " more, in the report");
    }
    for (NodeShortage node : shortage.nodes().stream().limit(MOST_STRETCHES).toList()) {
      String times =
          String.join(", from ", ReportWording.stretches(grid.horizon(), node.periods()));
      line("Node", Wording.plain(grid.network().get(node.node() - 1).id()) + ", from " + times);
    }
  }

  private void line(String label, String text) {
    out.printf(Locale.ROOT, "%-8s%s%n", label, text);
  }
}
