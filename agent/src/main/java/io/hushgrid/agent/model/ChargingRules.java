package io.hushgrid.agent.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What a charger needs of a car's schedule.
 *
 * @param kind How the methods that know no rules treat them.
 * @param mostKw Its most power before any pattern, which the rules refer to.
 * @param leastFraction While it charges, its least power as a fraction of its most. Its last period
 *     is free of this.
 * @param maxStarts How many more times it may start; negative for no limit.
 * @param charging Whether it is charging as the horizon begins, so that going on is no start.
 * @param plannedKw What its last adopted schedule has it draw in these periods; may be empty.
 */
public record ChargingRules(
    ChargingRules.Kind kind,
    double[] mostKw,
    double leastFraction,
    int maxStarts,
    boolean charging,
    double[] plannedKw) {
  /** A car that draws no more than this, in kW, is not charging. */
  public static final double OFF_KW = 1e-5;

  /** With no limit of its own, a pattern still has few runs. */
  private static final int USUAL_STARTS = 6;

  /** Without some least power, a run could break off in its middle. More would cost money. */
  private static final double LEAST_FRACTION = 0.002;

  /** Prices that differ by less than this fraction of the steepest are a tie. */
  private static final double TIE = 1e-4;

  /** How the methods that know no rules treat a device. */
  public enum Kind {
    /** It has no rules. */
    NONE,
    /** They may pass over its rules. */
    OPTIONAL,
    /** They must keep its rules, and so leave it one schedule. */
    BINDING
  }

  /** Those of a device with no rule. */
  public static ChargingRules none(double[] mostKw) {
    return new ChargingRules(Kind.NONE, mostKw, 0, -1, false, new double[0]);
  }

  /** Whether any rule limits its schedule. */
  boolean exist() {
    return leastFraction > 0 || maxStarts >= 0;
  }

  /** The least power in a pattern, as a fraction of the most. */
  private double patternFraction() {
    return Math.max(LEAST_FRACTION, leastFraction);
  }

  /** The least power of a pattern in a period, unless that is its last. */
  double leastKw(int period) {
    return patternFraction() * mostKw[period];
  }

  /** The pattern that a schedule is in. */
  PowerRange patternOf(double[] kw) {
    BitSet on = new BitSet();
    IntStream.range(0, kw.length).filter(t -> kw[t] > OFF_KW / 1000).forEach(on::set);
    return pattern(on, mostKw);
  }

  boolean areKeptBy(double[] kw) {
    int starts = 0;
    boolean lowBefore = false;
    for (int t = 0; t < kw.length; t++) {
      if (kw[t] > OFF_KW) {
        if (lowBefore) {
          return false;
        }
        lowBefore = kw[t] < leastFraction * mostKw[t] - OFF_KW;
        starts += (t == 0 ? charging : kw[t - 1] > OFF_KW) ? 0 : 1;
      }
    }
    return maxStarts < 0 || starts <= maxStarts;
  }

  /**
   * States every pattern that keeps the rules, for the device whose turn it is.
   *
   * @param sampledKw the most power of the pattern that was sampled
   * @return for each period, the binary variable that is 1 if it charges; -1 where it cannot
   */
  int[] addPatterns(PatternProgram program, double[] sampledKw) {
    int[] on = new int[mostKw.length];
    int[] starts = new int[mostKw.length];
    Arrays.fill(on, -1);
    Arrays.fill(starts, -1);
    int doneBefore = -1;
    for (int t = 0; t < on.length; t++) {
      if (mostKw[t] > 0) {
        // It charges at its least power or more, or else for the last time.
        on[t] = program.binary(mostKw[t], sampledKw[t] > 0);
        int steady = program.binary(0, false);
        int last = program.binary(0, false);
        int done = program.fraction(0);
        program.balance(new int[] {steady, last, on[t]}, 1, 1, -1);
        program.balance(new int[] {doneBefore, last, done}, 1, 1, -1);
        program.atMost(1, new int[] {steady, done}, 1, 1);
        program.drawsOnlyIf(on[t], t);
        program.drawsAtLeastIf(steady, t, leastKw(t));
        doneBefore = done;
        if (t > 0 || !charging) {
          starts[t] = program.fraction(mostKw[t]);
          program.atMost(0, new int[] {on[t], t == 0 ? -1 : on[t - 1], starts[t]}, 1, -1, -1);
        }
      }
    }
    if (maxStarts >= 0) {
      program.sumAtMost(maxStarts, starts);
    }
    return on;
  }

  /**
   * A pattern in which the relaxed schedule's energy can be drawn, at a mean power midway between
   * the least and the most.
   */
  PowerRange sample(double[] drawnKw, DeviceModel.Relaxed around) {
    double fraction = patternFraction();
    double need = Arrays.stream(drawnKw).sum();
    double[] topKw = new double[mostKw.length];
    Arrays.setAll(
        topKw,
        t ->
            around.roomKw()[t] < fraction * mostKw[t]
                ? 0
                : Math.min(mostKw[t], around.roomKw()[t]));
    PowerRange nearest = sample(drawnKw, topKw, around);
    // The periods of arrival and departure may be so short that a run with them holds too little,
    // while one period more would hold too much.
    int[] open = IntStream.range(0, topKw.length).filter(t -> topKw[t] > 0).toArray();
    if (nearest.mostTotal() >= need - OFF_KW || open.length < 2) {
      return nearest;
    }
    int last = open[open.length - 1];
    for (int[] closed : new int[][] {{last}, {open[0]}, {open[0], last}}) {
      double[] fewer = topKw.clone();
      IntStream.of(closed).forEach(t -> fewer[t] = 0);
      PowerRange other = sample(drawnKw, fewer, around);
      if (other.mostTotal() >= need - OFF_KW) {
        return other;
      }
      nearest = other.mostTotal() > nearest.mostTotal() ? other : nearest;
    }
    return nearest;
  }

  private PowerRange sample(double[] drawnKw, double[] topKw, DeviceModel.Relaxed around) {
    double fraction = patternFraction();
    double need = Arrays.stream(drawnKw).sum();
    double meanFraction =
        around.best()
            ? 1 - around.caution() * (1 - fraction)
            : (1 + fraction) / 2 - around.caution() * (1 - fraction) / 4;
    double[] wish = new double[mostKw.length];
    Arrays.setAll(
        wish, t -> topKw[t] > 0 ? Math.min(1, drawnKw[t] / (meanFraction * mostKw[t])) : 0);
    BestRuns runs =
        new BestRuns(
            scores(wish, topKw, around),
            maxStarts < 0 ? USUAL_STARTS : Math.min(maxStarts, USUAL_STARTS),
            charging,
            around.best() ? TIE * steepest(around) * (1 + Arrays.stream(wish).sum()) : 0);
    double wanted = Arrays.stream(wish).sum();
    PowerRange nearest = PowerRange.zero(mostKw.length);
    for (int count :
        IntStream.rangeClosed(0, runs.mostPeriods())
            .boxed()
            .sorted(Comparator.comparingDouble(periods -> Math.abs(periods - wanted)))
            .toList()) {
      PowerRange pattern = pattern(runs.of(count), topKw);
      if (Arrays.stream(pattern.leastKw()).sum() <= need) {
        if (pattern.mostTotal() >= need - OFF_KW) {
          return pattern;
        }
        nearest = pattern.mostTotal() > nearest.mostTotal() ? pattern : nearest;
      }
    }
    return nearest;
  }

  /**
   * One wave of chance runs over the periods that are in doubt, so that they are chosen together
   * and make few runs.
   */
  private double[] scores(double[] wish, double[] topKw, DeviceModel.Relaxed around) {
    double doubt = Arrays.stream(wish).map(chance -> chance * (1 - chance)).sum();
    double steepest = steepest(around);
    double phase = around.random().nextDouble();
    double[] scores = new double[wish.length];
    for (int t = 0; t < wish.length; t++) {
      phase += wish[t] * (1 - wish[t]) / Math.max(1e-9, doubt);
      double kept = t < plannedKw.length && plannedKw[t] > OFF_KW ? 1 : 0;
      double chance =
          plannedKw.length > 0
              ? 3 * kept
              : wish[t] < 0.95 ? 1.5 * StrictMath.sin(2 * Math.PI * phase) : 0;
      scores[t] =
          around.best()
              ? -around.prices()[t] + TIE * steepest * (wish[t] + kept - 0.01 * t / wish.length)
              : StrictMath.log(wish[t] + 1e-4) + chance;
      scores[t] = topKw[t] > 0 ? scores[t] : Double.NEGATIVE_INFINITY;
    }
    return scores;
  }

  private static double steepest(DeviceModel.Relaxed around) {
    return Arrays.stream(around.prices()).map(Math::abs).reduce(1e-9, Math::max);
  }

  /** The pattern that a solution chooses among those of {@link #addPatterns}. */
  PowerRange pattern(int[] on, IntPredicate chosen) {
    BitSet periods = new BitSet();
    IntStream.range(0, on.length)
        .filter(t -> on[t] >= 0 && chosen.test(on[t]))
        .forEach(periods::set);
    return pattern(periods, mostKw);
  }

  private PowerRange pattern(BitSet on, double[] topKw) {
    PowerRange pattern = PowerRange.zero(mostKw.length);
    for (int t : on.stream().toArray()) {
      pattern.leastKw()[t] = t == on.length() - 1 ? 0 : leastKw(t);
      pattern.mostKw()[t] = topKw[t];
    }
    return pattern;
  }
}
