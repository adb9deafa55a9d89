package io.hushgrid.bench;

import static java.util.Objects.requireNonNull;

import io.hushgrid.problems.central.BackEnd;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Our trials on one instance beside its rivals', repeat by repeat. */
final class Comparison {
  final String instance;
  final List<Trial> ours = new ArrayList<>();
  final List<Trial> apm = new ArrayList<>();
  final List<Trial> central = new ArrayList<>();
  @Nullable BackEnd fastest;

  Comparison(String instance) {
    this.instance = instance;
  }

  /**
   * Prints our figures, then each rival's as a multiple of ours, then ours against another
   * instance's.
   */
  void print(PrintWriter out, Comparison first) {
    out.println(instance);
    line(
        out,
        "ours",
        ours(Trial::seconds)
            + " s, "
            + protocol(Trial.Protocol::rounds)
            + " rounds, "
            + Spread.figure(protocol(run -> run.bytesPerAgent() / 1000.0).median())
            + " kB an agent, "
            + ours(Trial::peakMib)
            + " MiB");
    line(
        out,
        "processor seconds",
        protocolOf(ours.get(0)).cpuSeconds().keySet().stream()
            .map(
                part ->
                    part
                        + " "
                        + Spread.figure(
                            protocol(run -> requireNonNull(run.cpuSeconds().get(part))).median()))
            .collect(Collectors.joining(", ")));
    line(
        out,
        "critical path",
        protocol(run -> run.path().total())
            + " s: operator "
            + Spread.figure(protocol(run -> run.path().operatorSeconds()).median())
            + ", one group's sums "
            + Spread.figure(protocol(run -> run.path().aggregatorSeconds()).median())
            + ", slowest agent "
            + Spread.figure(protocol(run -> run.path().agentSeconds()).median()));
    line(
        out,
        "ours / floor",
        ours(trial -> trial.seconds() / protocolOf(trial).floorSeconds())
            + " the run, "
            + protocol(run -> run.roundMillis() / run.floorRoundMillis())
            + " one round ("
            + Spread.figure(protocol(Trial.Protocol::roundMillis).median())
            + " ms against "
            + Spread.figure(protocol(Trial.Protocol::floorRoundMillis).median())
            + ")");
    printRivals(out);
    if (!first.equals(this)) {
      line(
          out,
          "ours / " + first.instance,
          ratio(ours, first.ours, Trial::seconds)
              + " the time, "
              + ratio(ours, first.ours, Trial::peakMib)
              + " the memory, "
              + ratio(ours, first.ours, trial -> protocolOf(trial).rounds())
              + " the rounds");
    }
    out.flush();
  }

  private void printRivals(PrintWriter out) {
    if (!apm.isEmpty()) {
      line(
          out,
          "apm / ours",
          atLeast(apm)
              + ratio(apm, ours, Trial::seconds)
              + " the time, "
              + atLeast(apm)
              + ratio(apm, ours, trial -> protocolOf(trial).rounds())
              + " the rounds");
    }
    if (!central.isEmpty()) {
      line(
          out,
          "centralised / ours",
          atLeast(central)
              + ratio(central, ours, Trial::seconds)
              + " the time, "
              + ratio(central, ours, Trial::peakMib)
              + " the memory ("
              + (fastest == null ? "no back end finished" : fastest.name().toLowerCase(Locale.ROOT))
              + ", "
              + Spread.of(central.stream().mapToDouble(Trial::seconds))
              + " s)");
      line(
          out,
          "centralised / path",
          atLeast(central)
              + Spread.of(
                  IntStream.range(0, central.size())
                      .mapToDouble(
                          i -> central.get(i).seconds() / protocolOf(ours.get(i)).path().total())));
    }
  }

  private Spread ours(ToDoubleFunction<Trial> figure) {
    return Spread.of(ours.stream().mapToDouble(figure));
  }

  private Spread protocol(ToDoubleFunction<Trial.Protocol> figure) {
    return ours(trial -> figure.applyAsDouble(protocolOf(trial)));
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

  private static void line(PrintWriter out, String label, String text) {
    out.printf(Locale.ROOT, "  %-22s %s%n", label, text);
  }
}
