package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.barrier.Barrier;
import io.hushgrid.barrier.Centre;
import io.hushgrid.barrier.Program;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Anchor;
import io.hushgrid.schemas.message.PricePoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Devices whose schedules depend on each other: one alone, or all behind a tariff or a fuse that
 * can bind.
 */
final class Circuit {
  private static final double NEGLIGIBLE = 1e-8;
  private static final double AT_LIMIT = 1e-7;

  /** The fraction of the smoothing that is left for a tight bound. */
  private static final double TIGHT = 1e-3;

  /** By how many kW a schedule may pass the fuse and still count as within it. */
  private static final double FUSE_TOLERANCE = 1e-5;

  /**
   * The weights of the preferences and of the barrier in a move, as fractions of its cost's scale.
   */
  private static final double TIE = 1e-3;

  private static final double SHARP = 1e-8;

  /** Beside a steep penalty, the barrier has at least this fraction of that. */
  private static final double SHARPEST = 1e-13;

  final HomeModel home;

  /** The limits on their total, which pass the fuse only where no schedule keeps to it. */
  final PowerRange range;

  final List<Shortfall> shortfalls = new ArrayList<>();

  /** How far targets gave way, by their weights. */
  double gaveWay;

  /** False where patterns break a limit that is no target, such as a store's capacity. */
  private boolean hasSchedule = true;

  final HomeProgram stated;
  private final Barrier barrier;
  private final int[] periodOf;
  private final double[] kwOf;

  /** The last anchor's point and values, which many questions in a row share. */
  private @Nullable Anchored anchored;

  private record Anchored(PricePoint at, double[] values) {}

  /**
   * States the devices' program.
   *
   * @param doubtful whether their targets may be out of reach even with no fuse
   */
  Circuit(HomeModel home, boolean doubtful) {
    this.home = home;
    stated = new HomeProgram(home);
    double[] leastKw = stated.range.leastKw().clone();
    double[] mostKw = stated.range.mostKw().clone();
    if (doubtful || !stated.totals.isEmpty()) {
      bringWithinReach();
    }
    stated.totals.forEach(
        (t, total) -> {
          leastKw[t] = Math.max(leastKw[t], stated.program.least(total));
          mostKw[t] = Math.min(mostKw[t], stated.program.most(total));
        });
    range = new PowerRange(leastKw, mostKw);
    barrier = new Barrier(stated.program);
    periodOf = stated.terms.stream().mapToInt(term -> term.period).toArray();
    kwOf = stated.terms.stream().mapToDouble(term -> term.kw).toArray();
  }

  /**
   * Moves each target by the least that lets all be met. The centre spreads that evenly over
   * devices that are alike.
   */
  private void bringWithinReach() {
    Program elastic = stated.program.copy();
    int first = elastic.size();
    double[] costs = stated.letTargetsGiveWay(elastic);
    Centre least = new Barrier(elastic).centre(costs, 1e-10);
    hasSchedule = least.isFeasible();
    Map<List<String>, Double> missed = new LinkedHashMap<>();
    double[] values = IntStream.range(0, first).mapToDouble(least::value).toArray();
    for (int i = 0; i < stated.targets.size(); i++) {
      HomeProgram.Target target = stated.targets.get(i);
      double moved = least.value(first + i);
      values[target.variable()] += moved;
      if (Math.abs(moved) > NEGLIGIBLE) {
        gaveWay += Math.abs(moved) * target.weight();
        missed.merge(
            List.of(target.miss().device(), target.miss().what()),
            Math.abs(moved) * target.miss().kwh(),
            target.miss().what().endsWith("level") ? Math::max : Double::sum);
      }
    }
    // What this centre leaves at a limit is there in every schedule, and a barrier needs an inside.
    for (int j = 0; j < first; j++) {
      if (Math.min(least.value(j) - elastic.least(j), elastic.most(j) - least.value(j))
          < AT_LIMIT) {
        stated.program.limit(j, values[j], values[j]);
      }
    }
    missed.forEach(
        (name, kwh) -> Shortfall.note(shortfalls, name.get(0), name.get(1), kwh > 1e-5 ? kwh : 0));
  }

  /** How far targets gave way, plus the least that cars must go without at a price. */
  double leastMissed() {
    if (!hasSchedule) {
      return Double.POSITIVE_INFINITY;
    }
    return stated.terms.stream().anyMatch(term -> term.shortfall) ? earliest().missed() : gaveWay;
  }

  int inequalities() {
    return barrier.inequalities();
  }

  /** The centre at some prices. */
  Solution at(PricePoint at) {
    double[] costs = costsAt(at);
    double[] tilted = new double[costs.length];
    Arrays.setAll(tilted, j -> costs[j] + at.preference() * stated.terms.get(j).preference);
    Anchor anchor = at.anchor();
    Centre centre =
        anchor == null
            ? barrier.centre(tilted, at.smoothing())
            : barrier.centreNear(
                tilted, at.smoothing(), valuesAt(at.unanchored()), anchor.stiffness());
    double constant = at.ownCosts() ? stated.constant : 0;
    return new Solution(centre, centre.lowerBound(costs) + constant, constant, at.preference());
  }

  private double[] costsAt(PricePoint at) {
    double[] costs = new double[kwOf.length];
    for (int j = 0; j < costs.length; j++) {
      HomeProgram.Term term = stated.terms.get(j);
      costs[j] = (at.ownCosts() ? term.cost : 0) + term.kw * at.prices()[term.period];
    }
    return costs;
  }

  /** Each device's power under a mix of prices. */
  double[][] mixed(Mix mix) {
    double[][] mixed = new double[home.devices().size()][home.horizon().periods()];
    for (int i = 0; i < mix.weights().length; i++) {
      double fraction = (double) mix.weights()[i] / (double) Mix.WHOLE_WEIGHT;
      double[][] kw = at(mix.prices().get(i)).kw();
      for (int device = 0; device < kw.length; device++) {
        for (int t = 0; t < kw[device].length; t++) {
          mixed[device][t] += fraction * kw[device][t];
        }
      }
    }
    return mixed;
  }

  /** What each device does with its part of a schedule. */
  List<DeviceModel.Followed> follow(double[][] kw) {
    List<DeviceModel.Followed> followed =
        IntStream.range(0, kw.length)
            .mapToObj(device -> home.devices().get(device).follow(kw[device]))
            .toList();
    // A store that draws less than planned can leave the home feeding in too much.
    boolean withinFuse =
        IntStream.range(0, home.horizon().periods())
            .allMatch(
                t ->
                    followed.stream().mapToDouble(device -> device.kw()[t]).sum()
                        >= range.leastKw()[t] - FUSE_TOLERANCE);
    return followed.stream()
        .map(
            own ->
                new DeviceModel.Followed(
                    own.kw(), own.ownCost(), own.shortKwh(), own.keepsRules() && withinFuse))
        .toList();
  }

  private double[] valuesAt(PricePoint at) {
    if (anchored == null || !anchored.at.sameAs(at)) {
      anchored = new Anchored(at, at(at).centre.values());
    }
    return anchored.values;
  }

  /**
   * Each device's power in the cheapest schedule at a cost of their total; empty if none is found.
   */
  Optional<double[][]> cheapest(MoveCost cost) {
    Program program = stated.program.copy();
    double[] all = withCost(program, cost);
    double steepest = Arrays.stream(all).map(Math::abs).max().orElse(0);
    Centre centre =
        new Barrier(program).centre(all, Math.max(SHARP * cost.scale(), SHARPEST * steepest));
    return centre.isFeasible() ? Optional.of(new Solution(centre, 0, 0, 0).kw()) : Optional.empty();
  }

  /**
   * The devices in the patterns of a cheap schedule at such a cost, found for all of them at once.
   */
  Optional<List<DeviceModel>> cheapestPatterns(MoveCost cost, List<DeviceModel> present) {
    Program program = stated.program.copy();
    double[] costs = withCost(program, cost);
    return new PatternProgram(home, stated, program, costs, TIE * cost.scale(), present)
        .cheapest(cost.scale());
  }

  /** Adds a cost of the total to a copy of the program, and returns each variable's cost. */
  private double[] withCost(Program program, MoveCost cost) {
    DoubleStream.Builder costs = DoubleStream.builder();
    stated.terms.forEach(term -> costs.add(term.cost + TIE * cost.scale() * term.preference));
    int[] rows = new int[home.horizon().periods()];
    for (int t = 0; t < rows.length; t++) {
      // The pieces reach past the range, so that they never close the inside.
      double fromKw = range.leastKw()[t] - 1;
      double endKw = range.mostKw()[t] + 1;
      rows[t] = range.leastKw()[t] < range.mostKw()[t] ? program.row(fromKw, t) : -1;
      double[] stepsKw = cost.stepsKw()[t];
      for (int i = 0; i <= stepsKw.length && rows[t] >= 0; i++) {
        double toKw = i < stepsKw.length ? Math.min(endKw, stepsKw[i]) : endKw;
        if (toKw > fromKw + AT_LIMIT) {
          program.set(rows[t], program.variable(0, toKw - fromKw), -1);
          costs.add(cost.prices()[t][i]);
          fromKw = toKw;
        }
      }
    }
    for (int j = 0; j < kwOf.length; j++) {
      if (rows[periodOf[j]] >= 0) {
        program.set(rows[periodOf[j]], j, kwOf[j]);
      }
    }
    return costs.build().toArray();
  }

  /** Whether it has a schedule that meets every target which another meets. */
  boolean servesAsWellAs(Circuit other) {
    return hasSchedule && gaveWay <= other.gaveWay + AT_LIMIT;
  }

  /** No more energy than is needed, as early as possible. */
  Solution earliest() {
    double[] lateness =
        stated.terms.stream()
            .mapToDouble(
                term ->
                    term.shortfall
                        ? 10.0 * home.horizon().periods()
                        : term.metered ? 0.01 : term.kw * (term.period + 1))
            .toArray();
    return new Solution(barrier.centre(lateness, 1e-7), 0, 0, 0);
  }

  /** What the devices' own cost never goes below. */
  double leastCost() {
    IntToDoubleFunction least =
        j -> {
          double cost = stated.terms.get(j).cost;
          return cost * (cost > 0 ? stated.program.least(j) : stated.program.most(j));
        };
    return stated.constant + IntStream.range(0, kwOf.length).mapToDouble(least).sum();
  }

  /** A centre, read as schedules. */
  final class Solution {
    final double lowerBound;
    private final double constant;
    private final double preference;
    private final Centre centre;
    private final boolean found;

    /** Silence would depend on private data, so a search that fails gives way to one at no cost. */
    private Solution(Centre centre, double lowerBound, double constant, double preference) {
      this.preference = preference;
      this.lowerBound = lowerBound;
      this.constant = constant;
      found = centre.isFeasible();
      this.centre = found ? centre : barrier.centre(new double[kwOf.length], 1);
    }

    /** The lower bound at its prices, from a solve with next to no smoothing. */
    double tightBound(PricePoint at) {
      double[] costs = costsAt(at);
      double tight = barrier.centre(costs, TIGHT * at.smoothing()).lowerBound(costs) + constant;
      return tight > lowerBound ? tight : lowerBound;
    }

    double smoothedCost() {
      return found ? centre.smoothedCost() + constant : lowerBound;
    }

    double value(int variable) {
      return centre.value(variable);
    }

    /** How far targets gave way, plus what cars go without at a price. */
    double missed() {
      return gaveWay
          + IntStream.range(0, kwOf.length)
              .filter(j -> stated.terms.get(j).shortfall)
              .mapToDouble(centre::value)
              .sum();
    }

    double ownCost() {
      double cost = stated.constant;
      for (int j = 0; j < kwOf.length; j++) {
        cost += stated.terms.get(j).cost * centre.value(j);
      }
      return cost;
    }

    void addDerivatives(double[][] slope, double[] drift) {
      if (found) {
        centre.addDerivatives(
            periodOf,
            kwOf,
            stated.terms.stream().mapToDouble(term -> preference * term.preference).toArray(),
            slope,
            drift);
      }
    }

    /** Each device's net power. */
    double[][] kw() {
      double[][] kw = new double[home.devices().size()][home.horizon().periods()];
      for (int j = 0; j < kwOf.length; j++) {
        if (kwOf[j] != 0) {
          kw[stated.terms.get(j).device][periodOf[j]] += kwOf[j] * centre.value(j);
        }
      }
      return kw;
    }

    /** The power that one device gives, before it is netted. */
    double[] givenKw(int device) {
      double[] kw = new double[home.horizon().periods()];
      stated
          .variablesOf(device)
          .filter(j -> kwOf[j] < 0)
          .forEach(j -> kw[periodOf[j]] += centre.value(j));
      return kw;
    }

    double[] valuesOf(int device) {
      return stated.variablesOf(device).mapToDouble(centre::value).toArray();
    }
  }
}
