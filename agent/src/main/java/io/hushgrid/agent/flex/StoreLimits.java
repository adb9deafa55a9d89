package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.FixedPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A level that follows {@code level * kept + into * drawn - outOf * given - outflow}, between a
 * floor and a ceiling. One kW for a period moves it by about 1. A store whose floor is 0 or more
 * can run empty; a heated house counts its levels below 0, and cannot.
 *
 * @param minKw The least power in each period.
 * @param maxKw The most.
 * @param initial The level before the first period.
 * @param kept The fraction of the level that outlasts a period.
 * @param into What a kW drawn adds in each period.
 * @param outOf What a kW given takes; no less than any of {@code into}.
 * @param outflow What leaves by itself in each period.
 * @param floor The lowest level after each period.
 * @param ceiling The highest.
 */
public record StoreLimits(
    double[] minKw,
    double[] maxKw,
    double initial,
    double kept,
    double[] into,
    double outOf,
    double[] outflow,
    double[] floor,
    double[] ceiling)
    implements DeviceLimits {
  /** What a total of outflows is rounded to. */
  private static final double GRAIN = 1e-8;

  /** The number of periods, T. */
  public int periods() {
    return floor.length;
  }

  /** The level after a period of one power. */
  public double after(int period, double level, double kw) {
    return level * kept + kw * (kw > 0 ? into[period] : outOf) - outflow[period];
  }

  /** The one power that takes the level to another. */
  public double powerBetween(int period, double level, double next) {
    double gain = next - after(period, level, 0);
    return gain / (gain > 0 ? into[period] : outOf);
  }

  /** Whether its level stops at 0 in a period. */
  public boolean canRunEmpty(int period) {
    return floor[period] >= 0;
  }

  /** Whether every kW drawn or given moves the level by 1. */
  public boolean convertsWithoutLoss() {
    return outOf == 1 && Arrays.stream(into).allMatch(gain -> gain == 1);
  }

  /** Whether it is like a tank or a battery, which is what {@link #rounded} serves. */
  public boolean hasSet() {
    return IntStream.range(0, periods()).allMatch(this::canRunEmpty)
        && Stream.of(minKw, maxKw, into, ceiling)
            .allMatch(series -> Arrays.stream(series).allMatch(value -> value == series[0]))
        && (convertsWithoutLoss() || Arrays.stream(outflow).allMatch(value -> value == 0));
  }

  @Override
  public DeviceSet rounded(FixedPoint unit) {
    if (!convertsWithoutLoss()) {
      Maximiser safe = LinearProgram.of(this).orElse(flatOut(), minKw, maxKw);
      return new GeneralSet(this, safe, this::brokenBy, true, unit);
    }
    return kept == 1
        ? new StoreSet(this, unit)
        : new GeneralSet(this, new LeakyStore(this), this::brokenBy, false, unit);
  }

  /** The schedule that keeps a battery as full as it can be, which its limits always allow. */
  private double[] flatOut() {
    double[] kw = new double[periods()];
    double level = initial;
    for (int t = 0; t < kw.length; t++) {
      kw[t] = Math.min(maxKw[t], (ceiling[t] - level * kept) / into[t]);
      level = level * kept + kw[t] * into[t];
    }
    return kw;
  }

  /** The same store within other powers. */
  public StoreLimits withPowers(double[] leastKw, double[] mostKw) {
    return new StoreLimits(leastKw, mostKw, initial, kept, into, outOf, outflow, floor, ceiling);
  }

  /** The same store, with no more than some room to draw in. */
  public StoreLimits drawingAtMost(double[] roomKw) {
    return withPowers(
        minKw,
        IntStream.range(0, periods())
            .mapToDouble(t -> Math.max(Math.max(0, minKw[t]), Math.min(maxKw[t], roomKw[t])))
            .toArray());
  }

  private StoreLimits withLevels(double[] leaving, double[] lowest, double[] highest) {
    return new StoreLimits(minKw, maxKw, initial, kept, into, outOf, leaving, lowest, highest);
  }

  /**
   * The same limits, with each floor and ceiling moved to where some schedule reaches, and no more
   * outflow than the fullest store could meet.
   */
  public StoreLimits withinReach() {
    StoreLimits reached = withLevels(outflow.clone(), new double[periods()], new double[periods()]);
    double low = initial;
    double high = initial;
    for (int t = 0; t < periods(); t++) {
      if (canRunEmpty(t)) {
        reached.outflow[t] = Math.min(outflow[t], high * kept + maxKw[t] * into[t]);
      }
      low = reached.after(t, low, minKw[t]);
      reached.ceiling[t] = Math.max(ceiling[t], low);
      high = Math.min(reached.after(t, high, maxKw[t]), reached.ceiling[t]);
      reached.floor[t] = Math.min(floor[t], high);
      low = Math.max(low, reached.floor[t]);
    }
    return reached;
  }

  /**
   * The same limits, narrowed so that every level between floor and ceiling is on some whole
   * schedule.
   */
  public StoreLimits narrowed() {
    double[] low = new double[periods()];
    double[] high = new double[periods()];
    for (int t = 0; t < periods(); t++) {
      low[t] = Math.max(floor[t], after(t, t == 0 ? initial : low[t - 1], minKw[t]));
      high[t] = Math.min(ceiling[t], after(t, t == 0 ? initial : high[t - 1], maxKw[t]));
    }
    for (int t = periods() - 2; t >= 0; t--) {
      low[t] =
          Math.min(high[t], Math.max(low[t], (low[t + 1] - after(t + 1, 0, maxKw[t + 1])) / kept));
      high[t] =
          Math.max(low[t], Math.min(high[t], (high[t + 1] - after(t + 1, 0, minKw[t + 1])) / kept));
    }
    return withLevels(outflow, low, high);
  }

  /**
   * Limits that know only the total that leaves in each stretch of periods. A schedule within them
   * keeps these limits wherever in its stretch each outflow falls: their level is the highest that
   * the store can then have, and their floor is raised by how much lower it can be.
   *
   * @param endsStretch whether a period is the last of its stretch
   * @return empty if no schedule does that
   */
  public Optional<StoreLimits> forOutflowsAtAnyTime(IntPredicate endsStretch) {
    double[] leaving = new double[periods()];
    double[] raised = new double[periods()];
    double doubt = 0;
    int first = 0;
    for (int last = 0; last < periods(); last++) {
      if (endsStretch.test(last) || last == periods() - 1) {
        // The last bits of a sum would tell how it was made up.
        double total = Math.rint(Arrays.stream(outflow, first, last + 1).sum() / GRAIN) * GRAIN;
        // What leaves early would partly have been lost by the end anyway.
        leaving[last] = total * StrictMath.pow(kept, last - first);
        for (int t = first; t <= last; t++) {
          doubt *= kept;
          raised[t] = floor[t] + doubt + (total - leaving[t]);
        }
        doubt += total - leaving[last];
        first = last + 1;
      }
    }
    return Optional.of(withLevels(leaving, raised, ceiling).withinReach())
        .filter(met -> Arrays.equals(met.outflow, leaving) && Arrays.equals(met.floor, raised));
  }

  /**
   * The limits that a schedule breaks. The ceiling counts all power at the charging efficiency,
   * which is the safe set; the floor is the true level's, linear for the schedule's own signs.
   */
  List<Halfspace> brokenBy(double[] kw) {
    List<Halfspace> broken = new ArrayList<>();
    IntToDoubleFunction rate = t -> kw[t] < 0 ? outOf : into[t];
    double idle = initial;
    double counted = 0;
    double stored = 0;
    for (int t = 0; t < kw.length; t++) {
      Halfspace.brokenPowerLimit(this, kw, t).ifPresent(broken::add);
      idle = idle * kept - outflow[t];
      counted = counted * kept + into[t] * kw[t];
      stored = stored * kept + rate.applyAsDouble(t) * kw[t];
      if (idle + counted > ceiling[t] + Halfspace.TOLERANCE) {
        broken.add(levelAfter(t, s -> into[s], ceiling[t] - idle));
      }
      if (idle + stored < floor[t] - Halfspace.TOLERANCE) {
        broken.add(levelAfter(t, s -> -rate.applyAsDouble(s), idle - floor[t]));
      }
    }
    return broken;
  }

  private Halfspace levelAfter(int period, IntToDoubleFunction rate, double limit) {
    double[] normal = new double[periods()];
    double left = 1;
    for (int s = period; s >= 0; s--) {
      normal[s] = rate.applyAsDouble(s) * left;
      left *= kept;
    }
    return Halfspace.of(normal, limit);
  }
}
