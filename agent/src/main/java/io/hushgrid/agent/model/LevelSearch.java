package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.StoreLimits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest schedule of a store or a car that keeps its charger's rules, and never draws and
 * gives at once, by dynamic programming. Of the schedules that reach about the same level, one is
 * kept, with its exact level. So what it finds keeps every limit, and is nearly always the best.
 */
final class LevelSearch {
  private static final int LEVELS = 48;
  private static final double ROUND_OFF = 1e-9;

  /** Ties go against a start, and much less against lateness: fractions of the cost's scale. */
  private static final double START = 1e-2;

  private static final double LATENESS = 1e-3;

  /** What its charger did in a period. After one below its least power, it never draws again. */
  private enum Charger {
    OFF,
    ON,
    DONE
  }

  /** A schedule up to a period, with its cost so far, and that plus a guess at the rest. */
  private record Reached(
      double level,
      double cost,
      double whole,
      int starts,
      Charger charger,
      double kw,
      @Nullable Reached before) {}

  private final StoreLimits limits;
  private final ChargingRules rules;
  private final double wear;
  private final MoveCost cost;

  /** By period and level, the least cost from there on, were there no rules. */
  private final double[][] costAfter;

  private final DoubleUnaryOperator endCost;

  /**
   * A search.
   *
   * @param limits narrowed, so that every level within them is on some schedule
   * @param wear the cost of giving one kW for a period
   * @param endCost that of the last level
   */
  LevelSearch(
      StoreLimits limits,
      ChargingRules rules,
      double wear,
      DoubleUnaryOperator endCost,
      MoveCost cost) {
    this.limits = limits;
    this.rules = rules;
    this.wear = wear;
    this.endCost = endCost;
    this.cost = cost;
    int last = limits.periods() - 1;
    costAfter = new double[last][LEVELS + 1];
    for (int t = last; t > 0; t--) {
      for (int i = 0; i <= LEVELS; i++) {
        double level = limits.floor()[t - 1] + range(t - 1) * i / LEVELS;
        double least = Double.POSITIVE_INFINITY;
        for (double kw : powers(t, level)) {
          least = Math.min(least, costOf(t, kw) + costAfter(t, limits.after(t, level, kw)));
        }
        costAfter[t - 1][i] = least;
      }
    }
  }

  /** Its power in each period; empty if no schedule keeps the rules. */
  Optional<double[]> cheapest() {
    List<Reached> open =
        List.of(
            new Reached(
                limits.initial(), 0, 0, 0, rules.charging() ? Charger.ON : Charger.OFF, 0, null));
    for (int t = 0; t < limits.periods(); t++) {
      open = through(t, open);
    }
    return open.stream().min(Comparator.comparingDouble(Reached::whole)).map(this::powersUpTo);
  }

  private double[] powersUpTo(Reached end) {
    double[] kw = new double[limits.periods()];
    int t = kw.length;
    for (Reached last = end; last.before != null; last = last.before) {
      kw[--t] = last.kw;
    }
    return kw;
  }

  private List<Reached> through(int t, List<Reached> open) {
    Reached[] kept =
        new Reached[(LEVELS + 1) * 3 * (1 + Math.max(0, Math.min(t + 1, rules.maxStarts())))];
    for (Reached before : open) {
      for (double kw : powers(t, before.level)) {
        Reached next = after(before, t, kw);
        if (next != null) {
          int level =
              (rules.maxStarts() < 0 ? 0 : next.starts) * (LEVELS + 1)
                  + (int) Math.round(position(t, next.level));
          int at =
              3 * level
                  + switch (next.charger) {
                    case OFF -> 0;
                    case ON -> 1;
                    case DONE -> 2;
                  };
          kept[at] = kept[at] == null || next.whole < kept[at].whole ? next : kept[at];
        }
      }
    }
    return Stream.of(kept).filter(Objects::nonNull).toList();
  }

  private @Nullable Reached after(Reached before, int t, double kw) {
    boolean draws = rules.exist() && kw > ROUND_OFF;
    boolean starts = draws && before.charger == Charger.OFF;
    if ((draws && before.charger == Charger.DONE)
        || (starts && before.starts == rules.maxStarts())) {
      return null;
    }
    double level = limits.after(t, before.level, kw);
    boolean done = before.charger == Charger.DONE || (draws && kw < rules.leastKw(t) - ROUND_OFF);
    if (done && level < limits.floor()[limits.periods() - 1] - ROUND_OFF) {
      return null;
    }
    double spent =
        before.cost + costOf(t, kw) + (starts ? START * cost.scale() * rules.mostKw()[t] : 0);
    Charger charger = draws ? Charger.ON : Charger.OFF;
    return new Reached(
        level,
        spent,
        spent + costAfter(t, level),
        before.starts + (starts ? 1 : 0),
        done ? Charger.DONE : charger,
        kw,
        before);
  }

  /** The powers worth trying: its limits, and where a price steps or a rule begins. */
  private double[] powers(int t, double level) {
    double least = Math.max(limits.minKw()[t], limits.powerBetween(t, level, limits.floor()[t]));
    double most =
        Math.max(
            least, Math.min(limits.maxKw()[t], limits.powerBetween(t, level, limits.ceiling()[t])));
    double[] stepsKw = cost.stepsKw()[t];
    double steadyKw = rules.exist() ? rules.leastKw(t) : 0;
    double[] wanted = {
      0,
      steadyKw,
      (steadyKw + limits.maxKw()[t]) / 2,
      limits.minKw()[t] / 2,
      limits.powerBetween(t, level, limits.floor()[limits.periods() - 1])
    };
    double[] powers = new double[2 + wanted.length + stepsKw.length];
    powers[0] = least;
    powers[1] = most;
    int count = least < most ? 2 : 1;
    for (int i = 0; i < wanted.length + stepsKw.length; i++) {
      double kw = i < wanted.length ? wanted[i] : stepsKw[i - wanted.length];
      if (kw > least && kw < most) {
        powers[count++] = kw;
      }
    }
    return Arrays.copyOf(powers, count);
  }

  private double costOf(int t, double kw) {
    return cost.at(t, kw)
        + wear * Math.max(0, -kw)
        + LATENESS * cost.scale() * Math.abs(kw) * (1 + t) / limits.periods();
  }

  private double costAfter(int t, double level) {
    if (t == limits.periods() - 1) {
      return endCost.applyAsDouble(level);
    }
    double position = position(t, level);
    int below = Math.min(LEVELS - 1, (int) position);
    return costAfter[t][below]
        + (position - below) * (costAfter[t][below + 1] - costAfter[t][below]);
  }

  private double position(int t, double level) {
    return range(t) > 0
        ? LEVELS * Math.max(0, Math.min(1, (level - limits.floor()[t]) / range(t)))
        : 0;
  }

  private double range(int t) {
    return limits.ceiling()[t] - limits.floor()[t];
  }
}
