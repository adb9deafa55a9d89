package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.Shortfall;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A run that starts in one of some periods. Relaxed, it is a mix of those starts.
 *
 * @param id The device's id.
 * @param profileKw Its power in each period of the run.
 * @param first Its first possible start, which may lie outside the horizon.
 * @param last Its last.
 * @param planned The start that the last plan gave it, or -1.
 * @param periods The number of periods, T.
 * @param shortfalls What it cannot do in time.
 */
public record StartModel(
    String id,
    double[] profileKw,
    int first,
    int last,
    int planned,
    int periods,
    List<Shortfall> shortfalls)
    implements DeviceModel {
  private double kw(int start, int period) {
    return period < start || period - start >= profileKw.length ? 0 : profileKw[period - start];
  }

  private double[] run(int start) {
    return IntStream.range(0, periods).mapToDouble(t -> kw(start, t)).toArray();
  }

  private StartModel starting(int start) {
    return new StartModel(id, profileKw, start, start, planned, periods, shortfalls);
  }

  @Override
  public boolean needsPrices() {
    return true;
  }

  @Override
  public BoxLimits limits() {
    double[] kw = new double[periods];
    for (int start = first; start <= last; start++) {
      for (int t = Math.max(0, start); t < Math.min(periods, start + profileKw.length); t++) {
        kw[t] = Math.max(kw[t], kw(start, t));
      }
    }
    return first == last
        ? BoxLimits.exactly(run(first))
        : new BoxLimits(new double[periods], kw, 0, Arrays.stream(profileKw).sum());
  }

  @Override
  public void addTo(HomeProgram program) {
    int once = program.row(1, HomeProgram.LAST);
    int[] weights =
        IntStream.rangeClosed(first, last).map(start -> program.variable(0, 2)).toArray();
    for (int i = 0; i < weights.length; i++) {
      program.set(once, weights[i], 1);
      program.dislike(weights[i], first + i == planned ? 0 : weights.length + i);
    }
    double[] mostKw = range().mostKw();
    for (int t = 0; t < periods; t++) {
      if (mostKw[t] > 0) {
        // The weights limit the power. Its own limits are wider, so they never close the inside.
        int row = program.row(0, t);
        program.set(row, program.power(t, 1, -mostKw[t], 2 * mostKw[t]), -1);
        for (int i = 0; i < weights.length; i++) {
          program.set(row, weights[i], kw(first + i, t));
        }
      }
    }
  }

  @Override
  public Followed follow(double[] kw) {
    return IntStream.rangeClosed(first, last)
        .filter(
            start ->
                IntStream.range(0, periods)
                    .allMatch(t -> Math.abs(kw[t] - kw(start, t)) <= ChargingRules.OFF_KW))
        .mapToObj(start -> new Followed(run(start), 0, 0, true))
        .findFirst()
        .orElse(new Followed(kw, 0, 0, false));
  }

  @Override
  public double[] usualKw(double[] roomKw) {
    return run(fitting(roomKw)[0]);
  }

  @Override
  public double[] refitted(double[] kw, double[] roomKw) {
    return planned >= first && planned <= last ? run(planned) : usualKw(roomKw);
  }

  @Override
  public boolean hasRule() {
    return first < last;
  }

  /**
   * A start is sampled with the chance of its weight. The planned start stays if its weight is not
   * far below the greatest.
   */
  @Override
  public DeviceModel committed(Relaxed around) {
    int[] starts = fitting(around.roomKw());
    IntToDoubleFunction weight = start -> Math.max(1e-12, around.values()[start - first]);
    int chosen =
        IntStream.of(starts)
            .reduce(
                (one, other) ->
                    weight.applyAsDouble(other) > weight.applyAsDouble(one) * (1 + 1e-6)
                        ? other
                        : one)
            .orElseThrow();
    if (IntStream.of(starts).anyMatch(start -> start == planned)
        && weight.applyAsDouble(planned) > weight.applyAsDouble(chosen) / 4) {
      chosen = planned;
    } else if (!around.best()) {
      double left = around.random().nextDouble() * IntStream.of(starts).mapToDouble(weight).sum();
      for (int i = 0; i < starts.length && left >= 0; i++) {
        chosen = starts[i];
        left -= weight.applyAsDouble(chosen);
      }
    }
    return starting(chosen);
  }

  @Override
  public Optional<DeviceModel> cheapestPattern(MoveCost cost, double[] roomKw) {
    return IntStream.of(fitting(roomKw))
        .boxed()
        .min(Comparator.comparingDouble(start -> cost.of(run(start))))
        .map(this::starting);
  }

  @Override
  public PatternProgram.Reading addPatterns(PatternProgram program, DeviceModel sampled) {
    int[] weights = program.variables();
    double peakKw = Arrays.stream(profileKw).max().orElseThrow();
    double[] sampledKw = sampled.range().mostKw();
    int[] starts = new int[last - first + 1];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = program.binary(peakKw, Arrays.equals(run(first + i), sampledKw));
      program.atMost(0, new int[] {weights[i], starts[i]}, 1, -1);
    }
    program.sumAtMost(1, starts);
    return chosen ->
        starting(
            IntStream.rangeClosed(first, last)
                .filter(start -> chosen.test(starts[start - first]))
                .findFirst()
                .orElseThrow());
  }

  /** The starts that pass the room by the least. */
  private int[] fitting(double[] roomKw) {
    double[] excess =
        IntStream.rangeClosed(first, last)
            .mapToDouble(
                start ->
                    IntStream.range(0, periods)
                        .mapToDouble(t -> Math.max(0, kw(start, t) - Math.max(0, roomKw[t])))
                        .sum())
            .toArray();
    double least = Arrays.stream(excess).min().orElseThrow();
    return IntStream.rangeClosed(first, last)
        .filter(start -> excess[start - first] <= least)
        .toArray();
  }
}
