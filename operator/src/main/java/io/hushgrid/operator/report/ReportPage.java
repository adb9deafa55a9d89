package io.hushgrid.operator.report;

import static io.hushgrid.result.ReportWording.amount;
import static io.hushgrid.result.ReportWording.count;
import static io.hushgrid.result.ReportWording.quantity;
import static io.hushgrid.result.ReportWording.stretches;

import io.hushgrid.result.Figures;
import io.hushgrid.result.OfferFigures;
import io.hushgrid.result.ReportWording;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.NodeShortage;
import io.hushgrid.schemas.message.OfferStep;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundBounds;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
    Optional<Figures> figures = Figures.of(result);
    Optional<PlanSections> plan = figures.map(PlanSections::new);
    String announced = horizon.format(result.announcement().announcedAt());
    return Html.head(title() + ", " + local(horizon.start()))
        + header()
        + figures.map(this::headline).orElse("")
        + Html.each("aside", notes())
        + result.outcome().map(ended -> ended.proven().shortage()).map(this::shortage).orElse("")
        + plan.map(sections -> sections.load() + sections.prices() + sections.supply()).orElse("")
        + OfferFigures.of(result).map(this::offer).orElse("")
        + figures.map(NetworkSection::of).orElse("")
        + bounds()
        + plan.map(PlanSections::periods).orElse("")
        + "<footer>"
        + Html.text(
            "p",
            "The operator made this page from sums over groups of agents. It holds no agent's devices, limits or schedule, though a total can show a device whose hours are unlike any other's.")
        + Html.text(
            "p",
            "Run %s, method %s, announced %s."
                .formatted(result.runId(), result.method().label(), announced))
        + "</footer></main></body></html>\n";
  }

  private String title() {
    Outcome outcome = result.outcome().orElse(null);
    if (outcome == null) {
      return "The run is in progress";
    }
    return switch (outcome.status()) {
      case OPTIMAL -> "Least-cost plan for " + count(result.agents(), "agent");
      case FEASIBLE -> "Best plan found for " + count(result.agents(), "agent");
      case INFEASIBLE -> "No plan can serve this fleet";
      case FAILED -> "The run failed";
      case OFFERED -> "An offer from " + count(result.agents(), "agent");
      case METERED -> "What " + count(result.agents(), "agent") + " drew";
    };
  }

  private String header() {
    ZoneId zone =
        horizon.zone() instanceof ZoneOffset at ? ZoneId.ofOffset("UTC", at) : horizon.zone();
    Duration step = horizon.step();
    String length =
        step.toSecondsPart() == 0
            ? count(step.toMinutes(), "minute")
            : count(step.toSeconds(), "second");
    String span = local(horizon.start()) + " to " + local(horizon.end()) + " (" + zone + ")";
    return "<header><p class=\"brand\">Hushgrid <b class=\"%1$s\">%1$s</b></p>"
            .formatted(result.status())
        + Html.text("h1", title())
        + Html.text("p", span + ", in " + count(horizon.periods(), "period") + " of " + length)
        + "</header>\n";
  }

  private String local(Instant time) {
    return TIME.format(time.atZone(horizon.zone()));
  }

  private String headline(Figures figures) {
    Double lower = result.bounds().lowerBound();
    String saving = say(figures.saving(), ReportWording::amount, "n/a");
    return "<dl>"
        + Html.figure(
            "Cost",
            ReportWording.cost(figures.plan().cost(), figures.grid()),
            say(
                figures.baselineCost(),
                cost -> amount(cost) + " without a plan",
                "of the whole supply"))
        + Html.figure(
            "Saving",
            say(figures.savingFraction(), ReportWording::percent, saving),
            ReportWording.saving(figures))
        + Html.figure(
            "Peak " + figures.peakName(),
            quantity(figures.peakKw()) + " kW",
            say(
                figures.baselinePeakKw(),
                kw -> quantity(kw) + " kW without a plan",
                "over the horizon"))
        + Html.figure(
            "Proven gap",
            say(result.bounds().gap(), ReportWording::gap, "n/a"),
            lower == null
                ? "no lower bound was proven"
                : "no plan costs less than " + amount(lower))
        + "</dl>\n";
  }

  private static String say(OptionalDouble value, DoubleFunction<String> words, String otherwise) {
    return value.isPresent() ? words.apply(value.getAsDouble()) : otherwise;
  }

  private List<String> notes() {
    List<String> notes =
        new ArrayList<>(
            switch (result.announcement().terms().purpose()) {
              case PLAN -> List.<String>of();
              case METERING -> List.of("This run meters a past period, and plans nothing.");
              case TRIAL -> List.of("This run is a trial. No agent follows its plan.");
            });
    Outcome outcome = result.outcome().orElse(null);
    if (outcome == null) {
      return notes;
    }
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
          count(outcome.turnout().agentsLeftOut(), "agent")
              + " did not take part. They go on drawing, "
              + room(outcome));
    }
    if (outcome.plan() != null && outcome.result().mismatchKw() >= 1e-3) {
      String kw = quantity(outcome.result().mismatchKw());
      notes.add("The agents' schedules miss the plan by up to " + kw + " kW in a period.");
    }
    return notes;
  }

  private String room(Outcome outcome) {
    List<NodeReserve> reserves = outcome.turnout().reserves();
    if (reserves.isEmpty()) {
      return "and limits hold only if that is within the grid's reserve for them.";
    }
    double mostKw =
        IntStream.range(0, horizon.periods())
            .mapToDouble(t -> reserves.stream().mapToDouble(node -> node.reserveKw()[t]).sum())
            .max()
            .orElse(0);
    return "and limits hold only if that is within the room that is left for them, which is up to "
        + quantity(mostKw)
        + " kW.";
  }

  private String offer(OfferFigures offer) {
    Chart chart = Chart.over(horizon, "The flow in each period", "kW", 300);
    List<String> colours = List.of(Chart.TEAL, Chart.BLUE, Chart.PURPLE, Chart.RED);
    List<OfferStep> planned =
        offer.curve().steps().stream().filter(step -> step.cost() != null).toList();
    IntStream.range(0, planned.size())
        .forEach(
            i ->
                chart.line(
                    quantity(planned.get(i).kw()) + " kW",
                    colours.get(i % colours.size()),
                    planned.get(i).flowKw(),
                    false));
    chart.line("The free plan", Chart.INK, offer.curve().free().flowKw(), true);
    List<List<String>> rows = offer.table();
    return Html.section(
        offer.title(),
        "At most "
            + quantity(offer.curve().mostKw())
            + " kW can be had. The rebound is the furthest that the flow goes the other way, outside the window.",
        Html.table(rows.get(0), rows.subList(1, rows.size())) + chart.markup(true));
  }

  private String shortage(Shortage shortage) {
    Chart chart = Chart.over(horizon, "The load left unserved in each period", "kW", 260);
    chart.bands(
        new double[horizon.periods()],
        shortage.unservedKw(),
        "Load left unserved",
        Chart.RED,
        "Feed-in with nowhere to go",
        Chart.PURPLE);
    List<String> nodes = new ArrayList<>();
    for (NodeShortage node : shortage.nodes()) {
      String id = result.announcement().grid().network().get(node.node() - 1).id();
      String times = String.join(", from ", stretches(horizon, node.periods()));
      nodes.add("Node " + id + " is at its limit from " + times + ".");
    }
    String periods = Html.each("li", stretches(horizon, shortage.periods()));
    return Html.section(
        "The shortage",
        "Every plan falls short by at least "
            + quantity(shortage.leastKwh())
            + " kWh. The chart shows one way to spread the least shortage; the limits of these times cannot be met together:",
        "<ul>" + periods + "</ul>" + Html.each("p", nodes) + chart.markup(true));
  }

  private String bounds() {
    List<RoundBounds> history = new ArrayList<>(result.history());
    history.add(result.bounds());
    String effort =
        "The run took %s. A round is one masked sum over the fleet."
                .formatted(ReportWording.effort(result))
            + result
                .outcome()
                .map(ended -> ended.effort().stopReason())
                .filter(reason -> !reason.isEmpty())
                .map(reason -> " Why the search stopped: " + reason + ".")
                .orElse("");
    if (history.stream()
        .allMatch(bounds -> bounds.lowerBound() == null && bounds.upperBound() == null)) {
      return Html.section("The search", effort, "");
    }
    int last = Math.max(1, result.rounds());
    double[] edges =
        DoubleStream.concat(
                history.stream().mapToDouble(bounds -> Math.max(1, bounds.round())),
                DoubleStream.of(last + 1))
            .map(round -> round - 0.5)
            .toArray();
    String title = "The bounds on the cost after each round";
    Chart chart = new Chart(title, "cost, by round", 240, Axis.rounds(last), edges);
    chart.line("Best plan in hand", Chart.TEAL, values(history, RoundBounds::upperBound), false);
    chart.line("Proven lower bound", Chart.INK, values(history, RoundBounds::lowerBound), true);
    return Html.section("How the bounds closed", effort, chart.markup(false));
  }

  private static double[] values(
      List<RoundBounds> history, Function<RoundBounds, @Nullable Double> bound) {
    return history.stream()
        .mapToDouble(bounds -> Objects.requireNonNullElse(bound.apply(bounds), Double.NaN))
        .toArray();
  }
}
