package io.hushgrid.agent.model;

import io.hushgrid.agent.flex.AnswerSum;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.PlannedSchedules;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.model.DeviceModel.Followed;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.protocol.query.WindowsCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One agent's devices under the newton method. No answer depends on an earlier one. */
public final class PricedHome {

  private static final double NEGLIGIBLE_KWH = 1e-4;

  final List<Circuit> circuits;

  /** Each circuit's schedule after candidates; empty before any. */
  private final List<HeldCircuit> held;

  private final boolean needsPrices;
  private final int periods;
  private final FixedPoint unit;

  PricedHome(List<Circuit> circuits, boolean needsPrices, int periods, FixedPoint unit) {
    this(circuits, List.of(), needsPrices, periods, unit);
  }

  private PricedHome(
      List<Circuit> circuits,
      List<HeldCircuit> held,
      boolean needsPrices,
      int periods,
      FixedPoint unit) {
    this.held = held;
    this.circuits = circuits;
    this.needsPrices = needsPrices;
    this.periods = periods;
    this.unit = unit;
  }

  /** The same devices, each in a pattern. */
  public PricedHome committed(Commitment commitment) {
    List<Circuit> committed = new ArrayList<>();
    for (Circuit circuit : circuits) {
      committed.add(commitment.withSeedPlus(16L * committed.size()).apply(circuit));
    }
    return new PricedHome(committed, needsPrices, periods, unit);
  }

  /** The same devices as one circuit, so that a battery can make room for a car's pattern. */
  PricedHome joined() {
    if (circuits.size() < 2) {
      return this;
    }
    Circuit whole = new Circuit(circuits.get(0).home.with(devices()), true);
    return new PricedHome(List.of(whole), needsPrices, periods, unit);
  }

  /** The same devices, in the patterns of some schedules. */
  PricedHome holding(List<HeldCircuit> schedules) {
    return new PricedHome(
        schedules.stream().map(HeldCircuit::patterns).toList(),
        List.copyOf(schedules),
        needsPrices,
        periods,
        unit);
  }

  /** Whether only newton can plan these devices as they are. */
  public boolean needsPrices() {
    return needsPrices;
  }

  boolean hasRule() {
    return devices().stream().anyMatch(DeviceModel::hasRule)
        || circuits.stream().anyMatch(circuit -> !circuit.stated.undirected.isEmpty());
  }

  private List<DeviceModel> devices() {
    return circuits.stream().flatMap(circuit -> circuit.home.devices().stream()).toList();
  }

  /** Adds the limits that begin a survey, and the earliest schedule as each of its points. */
  public void addLimitsAndEarliest(SurveyCodec survey, long[] sum) {
    for (Circuit circuit : circuits) {
      PowerRange range = circuit.range;
      for (int t = 0; t < periods; t++) {
        survey.addPower(sum, t, unit.floor(range.leastKw()[t]), unit.ceil(range.mostKw()[t]));
      }
      for (double[] kw : circuit.earliest().kw()) {
        IntStream.range(0, survey.points()).forEach(point -> add(kw, sum, survey.point(point)));
      }
    }
    PowerRange totals = windowsFrom(0);
    int last = periods - 1;
    survey.addTotal(sum, unit.floor(totals.leastKw()[last]), unit.ceil(totals.mostKw()[last]));
  }

  /** What a priced survey adds. */
  public SurveyCodec.ForNewton forNewton() {
    return new SurveyCodec.ForNewton(
        needsPrices ? 1 : 0,
        hasRule() ? 1 : 0,
        circuits.stream().mapToLong(Circuit::inequalities).sum(),
        circuits.stream().mapToDouble(Circuit::leastCost).sum(),
        needsPrices
            ? circuits.stream().mapToDouble(circuit -> circuit.earliest().ownCost()).sum()
            : 0);
  }

  /**
   * Adds the smoothed schedule, and what follows it.
   *
   * @param tight whether the bound is to be the very least cost at the prices
   */
  public void addPrices(PricesCodec codec, AnswerSum sum, boolean tight) {
    List<Circuit.Solution> solutions =
        circuits.stream().map(circuit -> circuit.at(codec.question().at())).toList();
    double[] drift = new double[periods];
    sum.addCurvature(slope -> solutions.forEach(solution -> solution.addDerivatives(slope, drift)));
    double ownCost = 0;
    double lowerBound = 0;
    double smoothed = 0;
    for (Circuit.Solution solution : solutions) {
      Stream.of(solution.kw()).forEach(kw -> add(kw, sum.entries(), codec.point(0)));
      ownCost += solution.ownCost();
      lowerBound += tight ? solution.tightBound(codec.question().at()) : solution.lowerBound;
      smoothed += solution.smoothedCost();
    }
    codec.add(sum.entries(), unit, new PricesCodec.Amounts(ownCost, lowerBound, smoothed), drift);
  }

  /** Adds the limits on each stretch of periods. */
  public void addWindows(WindowsCodec codec, long[] sum) {
    for (int first = 0; first < periods; first++) {
      PowerRange windows = windowsFrom(first);
      for (int last = first; last < periods; last++) {
        codec.add(sum, unit, first, last, windows.leastKw()[last], windows.mostKw()[last]);
      }
    }
  }

  private PowerRange windowsFrom(int first) {
    // The devices' own limits count on targets that have given way.
    return circuits.stream()
        .flatMap(
            circuit ->
                circuit.gaveWay > 0
                    ? Stream.of(circuit.range.summedFrom(first))
                    : circuit.home.devices().stream().map(device -> device.windowsFrom(first)))
        .reduce(PowerRange.zero(periods), PowerRange::plus);
  }

  /** Adds the schedule under a mix, and what follows it. */
  public void addConfirmation(ConfirmationCodec codec, Mix mix, long[] sum) {
    List<Followed> all = follow(mix);
    for (Followed device : all) {
      long[] units = rounded(device.kw(), unit);
      IntStream.range(0, periods).forEach(t -> sum[t] += units[t]);
    }
    // A home with a bill is one circuit.
    double ownCost =
        all.stream().mapToDouble(Followed::ownCost).sum()
            + circuits.stream()
                .limit(1)
                .mapToDouble(
                    whole ->
                        whole.home.billOf(
                            whole.home.totalOf(
                                all.stream().map(Followed::kw).toArray(double[][]::new))))
                .sum();
    double shortKwh = all.stream().mapToDouble(Followed::shortKwh).sum();
    int unfollowable = all.stream().allMatch(Followed::keepsRules) ? 0 : 1;
    codec.add(sum, unit, new ConfirmationCodec.Consequences(ownCost, shortKwh, unfollowable));
  }

  /** Each device's part of a mix. They add up to exactly what is confirmed. */
  public PlannedSchedules plan(Mix mix) {
    List<Followed> all = follow(mix);
    List<DeviceSchedule> schedules = new ArrayList<>();
    List<Shortfall> shortfalls = new ArrayList<>();
    devices().forEach(device -> shortfalls.addAll(device.shortfalls()));
    circuits.forEach(circuit -> shortfalls.addAll(circuit.shortfalls));
    for (DeviceModel device : devices()) {
      Followed own = all.get(schedules.size());
      double[] roundedKw = unit.kw(rounded(own.kw(), unit), 0, periods);
      schedules.add(new DeviceSchedule(device.id(), roundedKw));
      if (own.shortKwh() > NEGLIGIBLE_KWH) {
        shortfalls.add(new Shortfall(device.id(), Shortfall.OF_THE_GRID, own.shortKwh()));
      }
    }
    return new PlannedSchedules(schedules, shortfalls, all.stream().allMatch(Followed::keepsRules));
  }

  private List<Followed> follow(Mix mix) {
    List<Followed> all = new ArrayList<>();
    for (int i = 0; i < circuits.size(); i++) {
      Circuit circuit = circuits.get(i);
      double[][] mixed = mix.prices().isEmpty() ? held.get(i).kw() : circuit.mixed(mix);
      all.addAll(circuit.follow(mixed));
    }
    return all;
  }

  /** Each period's error is carried on, so that rounding takes nothing off a device's energy. */
  static long[] rounded(double[] kw, FixedPoint unit) {
    long[] units = new long[kw.length];
    double owedKw = 0;
    for (int t = 0; t < kw.length; t++) {
      units[t] = unit.nearest(kw[t]) == 0 ? 0 : unit.ceil(kw[t] + owedKw);
      owedKw += kw[t] - unit.kw(units[t]);
    }
    return units;
  }

  private void add(double[] kw, long[] sum, int at) {
    for (int t = 0; t < kw.length; t++) {
      sum[at + t] += unit.nearest(kw[t]);
    }
  }
}
