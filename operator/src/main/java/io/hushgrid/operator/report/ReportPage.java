package io.hushgrid.operator.report;

import static java.util.Objects.requireNonNull;

import io.hushgrid.result.Figures;
import io.hushgrid.result.ReportWording;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A run as the page {@code report.html}. It has no script and loads nothing. */
public final class ReportPage {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("EEE d MMM yyyy, HH:mm", Locale.ENGLISH);

  private final RunResult result;
  private final Horizon horizon;

  private ReportPage(RunResult result) {
    this.result = result;
    this.horizon = result.announcement().grid().horizon();
  }

  /** The whole page. */
  public static String of(RunResult result) {
    return new ReportPage(result).page();
  }

  private String page() {
    Optional<PlanSections> plan = Figures.of(result).map(PlanSections::new);
    return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        + Html.text(
            "title",
            "Hushgrid: " + title() + ", " + TIME.format(horizon.start().atZone(horizon.zone())))
        + "<style>"
        + style()
        + "</style></head><body><main>\n"
        + header()
        + Figures.of(result).map(this::headline).orElse("")
        + notes()
        + result.outcome().map(ended -> ended.proven().shortage()).map(this::shortage).orElse("")
        + plan.map(sections -> sections.load() + sections.prices() + sections.supply()).orElse("")
        + Figures.of(result).map(NetworkSection::of).orElse("")
        + bounds()
        + plan.map(PlanSections::periods).orElse("")
        + "<footer>"
        + Html.text(
            "p",
            "The operator made this page from sums over groups of agents. It holds no agent's devices, limits or schedule, though a total can show a device whose hours are unlike any other's.")
        + Html.text(
            "p",
            "Run "
                + result.runId()
                + ", method "
                + result.method().label()
                + ", announced "
                + horizon.format(result.announcement().announcedAt())
                + ".")
        + "</footer></main></body></html>\n";
  }

  private String title() {
    return result
        .outcome()
        .map(
            outcome ->
                switch (outcome.status()) {
                  case OPTIMAL ->
                      "Least-cost plan for " + ReportWording.count(result.agents(), "agent");
                  case FEASIBLE ->
                      "Best plan found for " + ReportWording.count(result.agents(), "agent");
                  case INFEASIBLE -> "No plan can serve this fleet";
                  case FAILED -> "The run failed";
                })
        .orElse("The run is in progress");
  }

  private String header() {
    long minutes = horizon.step().toMinutes();
    return "<header><p class=\"brand\">Hushgrid <b class=\""
        + result.status()
        + "\">"
        + result.status()
        + "</b></p>"
        + Html.text("h1", title())
        + Html.text(
            "p",
            TIME.format(horizon.start().atZone(horizon.zone()))
                + " to "
                + TIME.format(horizon.end().atZone(horizon.zone()))
                + " ("
                + (horizon.zone() instanceof ZoneOffset offset
                        ? ZoneId.ofOffset("UTC", offset)
                        : horizon.zone())
                    .getId()
                + "), in "
                + ReportWording.count(horizon.periods(), "period")
                + " of "
                + (horizon.step().toSecondsPart() == 0
                    ? ReportWording.count(minutes, "minute")
                    : ReportWording.count(horizon.step().toSeconds(), "second")))
        + "</header>\n";
  }

  private String headline(Figures figures) {
    OptionalDouble gap = result.bounds().gap();
    OptionalDouble share = figures.savingShare();
    OptionalDouble saving = figures.saving();
    OptionalDouble peak = figures.baselinePeakKw();
    String saved =
        share.isPresent()
            ? ReportWording.percent(share.getAsDouble())
            : saving.isPresent() ? ReportWording.amount(saving.getAsDouble()) : "n/a";
    return "<dl>"
        + figure(
            "Cost",
            ReportWording.cost(figures.plan().cost(), result.announcement().grid()),
            figures.baselineCost().isPresent()
                ? ReportWording.amount(figures.baselineCost().getAsDouble()) + " without a plan"
                : "of the whole supply")
        + figure("Saving", saved, ReportWording.saving(figures))
        + figure(
            "Peak " + figures.peakName(),
            ReportWording.quantity(figures.peakKw()) + " kW",
            peak.isPresent()
                ? ReportWording.quantity(peak.getAsDouble()) + " kW without a plan"
                : "over the horizon")
        + figure(
            "Proven gap",
            gap.isPresent() ? ReportWording.gap(gap.getAsDouble()) : "n/a",
            Optional.ofNullable(result.bounds().lower())
                .map(lower -> "no plan costs less than " + ReportWording.amount(lower))
                .orElse("no lower bound was proven"))
        + "</dl>\n";
  }

  private static String figure(String name, String value, String remark) {
    return "<div>"
        + Html.text("dt", name)
        + "<dd>"
        + Html.text("strong", value)
        + Html.escape(remark)
        + "</dd></div>";
  }

  private String notes() {
    List<String> notes = new ArrayList<>();
    if (result.announcement().terms().dryRun()) {
      notes.add("This run is a trial. No agent follows its plan.");
    }
    result
        .outcome()
        .ifPresent(
            outcome -> {
              if (outcome.reason() != null && outcome.proven().shortage() == null) {
                notes.add("Reason: " + outcome.reason());
              }
              if (outcome.status() == Status.FEASIBLE) {
                notes.add(
                    "It is not proven the cheapest. Every device can follow this plan, but a cheaper one may exist within the proven gap.");
              }
              notes.addAll(ReportWording.cautions(result));
              if (outcome.proven().safeSet()) {
                notes.add(ReportWording.SAFE_SET);
              }
              if (outcome.turnout().agentsLeftOut() > 0) {
                notes.add(
                    ReportWording.count(outcome.turnout().agentsLeftOut(), "agent")
                        + " did not take part. They go on drawing, and limits hold only if that is within the grid's reserve for them.");
              }
              if (outcome.plan() != null && outcome.result().mismatchKw() >= 1e-3) {
                notes.add(
                    "The agents' schedules miss the plan by up to "
                        + ReportWording.quantity(outcome.result().mismatchKw())
                        + " kW in a period.");
              }
            });
    return notes.stream().map(note -> Html.text("aside", note)).collect(Collectors.joining());
  }

  private String shortage(Shortage shortage) {
    Chart chart = Chart.over(horizon, "The load left unserved in each period", "kW", 260);
    double[] zero = new double[horizon.periods()];
    chart.band(
        "Load left unserved",
        "#c5372c",
        zero,
        DoubleStream.of(shortage.unservedKw()).map(kw -> Math.max(0, kw)).toArray());
    chart.band(
        "Feed-in with nowhere to go",
        "#8a62b0",
        zero,
        DoubleStream.of(shortage.unservedKw()).map(kw -> Math.min(0, kw)).toArray());
    return Html.section(
        "The shortage",
        "Every plan falls short by at least "
            + ReportWording.quantity(shortage.leastKwh())
            + " kWh. The chart shows one way to spread the least shortage; the limits of these times cannot be met together:",
        ReportWording.stretches(horizon, shortage.periods()).stream()
                .map(stretch -> Html.text("li", stretch))
                .collect(Collectors.joining("", "<ul>", "</ul>"))
            + shortage.nodes().stream()
                .map(
                    node ->
                        Html.text(
                            "p",
                            "Node "
                                + result.announcement().grid().network().get(node.node() - 1).id()
                                + " is at its limit from "
                                + String.join(
                                    ", from ", ReportWording.stretches(horizon, node.periods()))
                                + "."))
                .collect(Collectors.joining())
            + chart.draw(true));
  }

  private String bounds() {
    List<RunResult.Bounds> history = new ArrayList<>(result.history());
    history.add(result.bounds());
    String effort =
        "The run took "
            + ReportWording.effort(result)
            + ". A round is one masked sum over the fleet.";
    if (history.stream().allMatch(bounds -> bounds.lower() == null && bounds.upper() == null)) {
      return Html.section("The search", effort, "");
    }
    int last = Math.max(1, result.rounds());
    double[] edges =
        DoubleStream.concat(
                history.stream().mapToDouble(bounds -> Math.max(1, bounds.round())),
                DoubleStream.of(last + 1))
            .map(round -> round - 0.5)
            .toArray();
    Chart chart =
        new Chart(
            "The bounds on the cost after each round",
            "cost, by round",
            240,
            Axis.rounds(last),
            edges);
    chart.line("Best plan in hand", "#1f8a80", values(history, RunResult.Bounds::upper), false);
    chart.line("Proven lower bound", "#27313d", values(history, RunResult.Bounds::lower), true);
    return Html.section("How the bounds closed", effort, chart.draw(false));
  }

  private static double[] values(
      List<RunResult.Bounds> history, Function<RunResult.Bounds, @Nullable Double> bound) {
    return history.stream()
        .mapToDouble(bounds -> Objects.requireNonNullElse(bound.apply(bounds), Double.NaN))
        .toArray();
  }

  private static String style() {
    try (InputStream css = requireNonNull(ReportPage.class.getResourceAsStream("report.css"))) {
      return new String(css.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
