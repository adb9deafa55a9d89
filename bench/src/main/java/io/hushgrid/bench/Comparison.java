package io.hushgrid.bench;

import static java.util.Objects.requireNonNull;

import io.hushgrid.problems.central.BackEnd;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Our trials on one instance beside its rivals', repeat by repeat. */
final class Comparison {

  final String instance;
  final List<Trial> ours = new ArrayList<>();
  final List<Trial> apm = new ArrayList<>();
  final List<Trial> central = new ArrayList<>();
  @Nullable BackEnd fastest;
  private final PrintWriter out;

  Comparison(String instance, PrintWriter out) {
    this.out = out;
    this.instance = instance;
  }

  /**
   * Prints our figures, then each rival's as a multiple of ours, then ours against another
   * instance's.
   */
  void print(Comparison first) {
    out.println(instance);
    line(
        "ours",
        "%s s, %s rounds, %s kB a member, %s MiB"
            .formatted(
                Spread.of(ours, Trial::seconds),
                protocol(Trial.Protocol::rounds),
                median(run -> run.bytesPerAgent() / 1000.0),
                Spread.of(ours, Trial::peakMib)));
    line(
        "processor seconds",
        protocolOf(ours.get(0)).cpuSeconds().keySet().stream()
            .map(part -> part + " " + median(run -> requireNonNull(run.cpuSeconds().get(part))))
            .collect(Collectors.joining(", ")));
    line(
        "critical path",
        "%s s: operator %s, one group's sums %s, slowest agent %s"
            .formatted(
                protocol(run -> run.path().total()),
                median(run -> run.path().operatorSeconds()),
                median(run -> run.path().aggregatorSeconds()),
                median(run -> run.path().agentSeconds())));
    line(
        "ours / floor",
        "%s the run, %s one round (%s ms against %s)"
            .formatted(
                Spread.of(ours, trial -> trial.seconds() / protocolOf(trial).floorSeconds()),
                protocol(run -> run.roundMillis() / run.floorRoundMillis()),
                median(Trial.Protocol::roundMillis),
                median(Trial.Protocol::floorRoundMillis)));
    printRivals();
    if (!first.equals(this)) {
      line(
          "ours / " + first.instance,
          "%s the time, %s the memory, %s the rounds"
              .formatted(
                  ratio(ours, first.ours, Trial::seconds),
                  ratio(ours, first.ours, Trial::peakMib),
                  ratio(ours, first.ours, trial -> protocolOf(trial).rounds())));
    }
  }

  private void printRivals() {
    if (!apm.isEmpty()) {
      String time = atLeast(apm) + ratio(apm, ours, Trial::seconds);
      String rounds = atLeast(apm) + ratio(apm, ours, trial -> protocolOf(trial).rounds());
      line("apm / ours", time + " the time, " + rounds + " the rounds");
    }
    if (!central.isEmpty()) {
      line(
          "centralised / ours",
          "%s the time, %s the memory (%s, %s s)"
              .formatted(
                  atLeast(central) + ratio(central, ours, Trial::seconds),
                  ratio(central, ours, Trial::peakMib),
                  fastest == null
                      ? "no back end finished"
                      : fastest.name().toLowerCase(Locale.ROOT),
                  Spread.of(central, Trial::seconds)));
      DoubleStream overPath =
          IntStream.range(0, central.size())
              .mapToDouble(i -> central.get(i).seconds() / protocolOf(ours.get(i)).path().total());
      line("centralised / path", atLeast(central) + Spread.of(overPath));
    }
  }

  private Spread protocol(ToDoubleFunction<Trial.Protocol> figure) {
    return Spread.of(ours, trial -> figure.applyAsDouble(protocolOf(trial)));
  }

  private String median(ToDoubleFunction<Trial.Protocol> figure) {
    return Spread.figure(protocol(figure).median());
  }

  private static Trial.Protocol protocolOf(Trial trial) {
    return requireNonNull(trial.protocol());
  }

  private static Spread ratio(
      List<Trial> above, List<Trial> below, ToDoubleFunction<Trial> figure) {
    return Spread.of(
        IntStream.range(0, above.size())
            .mapToDouble(
                i -> figure.applyAsDouble(above.get(i)) / figure.applyAsDouble(below.get(i))));
  }

  private static String atLeast(List<Trial> rival) {
    return rival.stream().allMatch(Trial::finished) ? "" : "more than ";
  }

  private void line(String label, String text) {
    out.printf(Locale.ROOT, "  %-22s %s%n", label, text);
  }
}
