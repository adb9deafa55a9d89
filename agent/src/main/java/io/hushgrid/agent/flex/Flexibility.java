package io.hushgrid.agent.flex;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.SurveyLayout;
import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One agent's frozen devices, and its plain answer to every question. Each device's part is rounded
 * on its own and added in integers, so a sum does not depend on how devices divide among agents.
 *
 * <p>Projections change its state, and one thread at a time may use it.
 */
public final class Flexibility {
  private final List<String> ids;
  private final List<DeviceSet> sets;
  private final List<Shortfall> shortfalls;
  private final int periods;
  private final FixedPoint unit;

  /** Each device's iterate in kW. There are none before the first projection. */
  private final List<double[]> iterates = new ArrayList<>();

  private Flexibility(Household household, Horizon horizon, FixedPoint unit) {
    List<Shortfall> found = new ArrayList<>();
    this.ids = household.devices().stream().map(Device::id).toList();
    this.sets =
        limits(household, horizon, found).stream()
            .map(limits -> limits.rounded().apply(unit))
            .toList();
    this.shortfalls = List.copyOf(found);
    this.periods = horizon.periods();
    this.unit = unit;
  }

  /**
   * Rounds a household's limits to a cohort's unit.
   *
   * @throws UnusableDeviceException where {@link #check} would
   */
  public static Flexibility of(Household household, Horizon horizon, FixedPoint unit) {
    return new Flexibility(household, horizon, unit);
  }

  /**
   * Checks that a household can answer every question.
   *
   * @throws UnusableDeviceException for numbers that make no sense, an empty or unbounded
   *     polyhedron, or an agent too large for the sum
   */
  public static void check(Household household, Horizon horizon) {
    limits(household, horizon, new ArrayList<>());
  }

  private static List<Limits> limits(
      Household household, Horizon horizon, List<Shortfall> shortfalls) {
    List<Limits> all = new ArrayList<>();
    double sizeKw = 0;
    for (Device device : household.devices()) {
      Limits limits = Limits.of(device, horizon, shortfalls);
      sizeKw += limits.sizeKw();
      UnusableDeviceException.require(
          sizeKw < FixedPoint.MAX_AGENT_SIZE_KW,
          device,
          limits.sizeField(),
          "one agent's greatest power, summed over its devices and the periods, must stay below "
              + (long) FixedPoint.MAX_AGENT_SIZE_KW
              + " kW; check the unit, or divide the devices among several agents");
      all.add(limits);
    }
    return all;
  }

  /** The answer, laid out as its question says. A projection also moves the iterates on. */
  public long[] answer(Ask ask) {
    if (ask.periods != periods) {
      throw new IllegalArgumentException("the question is for another horizon");
    }
    long[] sum = new long[ask.length];
    Scratch scratch = new Scratch(periods);
    if (ask.kind == Ask.Kind.PROJECTION) {
      sum[periods] = project(ask.numbers) >= ask.epsCvg ? 1 : 0;
    }
    for (int device = 0; device < sets.size(); device++) {
      add(device, ask, sum, scratch);
    }
    return sum;
  }

  /** Each device's part of a settlement. They add up to exactly what {@link #answer} confirms. */
  public List<DeviceSchedule> schedules(Ask settlement) {
    if (settlement.kind != Ask.Kind.MIX && settlement.kind != Ask.Kind.ITERATE) {
      throw new IllegalArgumentException("only a settlement gives schedules");
    }
    List<DeviceSchedule> schedules = new ArrayList<>();
    Scratch scratch = new Scratch(periods);
    for (int device = 0; device < sets.size(); device++) {
      long[] entries = new long[periods];
      add(device, settlement, entries, scratch);
      schedules.add(new DeviceSchedule(ids.get(device), unit.kw(entries, 0, periods)));
    }
    return schedules;
  }

  /** What each device does with no plan: no more energy than it needs, as early as it can. */
  public List<DeviceSchedule> earliest() {
    return schedules(Ask.earliest(periods));
  }

  /** The targets that are out of reach. */
  public List<Shortfall> shortfalls() {
    return shortfalls;
  }

  private void add(int device, Ask ask, long[] sum, Scratch scratch) {
    DeviceSet set = sets.get(device);
    switch (ask.kind) {
      case SURVEY, STATED_SURVEY -> {
        SurveyLayout layout = new SurveyLayout(periods);
        set.addSurvey(ask.kind == Ask.Kind.STATED_SURVEY, layout, sum);
        addPoints(set, ask, sum, layout.point(0), scratch);
      }
      case POINTS -> addPoints(set, ask, sum, 0, scratch);
      case POINTS_AND_VALUES -> {
        for (int i = 0; i < ask.probes.size(); i++) {
          int offset = i * (periods + 1);
          sum[offset + periods] += set.support(ask.probes.get(i), scratch);
          for (int t = set.from(); t < set.to(); t++) {
            sum[offset + t] += scratch.point[t];
          }
        }
      }
      case VALUE -> sum[0] += set.support(ask.probes.get(0), scratch);
      case MIX -> addMix(set, ask, sum, scratch);
      case PROJECTION, ITERATE -> {
        for (int t = set.from(); t < set.to() && !iterates.isEmpty(); t++) {
          sum[t] += unit.nearest(iterates.get(device)[t]);
        }
      }
    }
  }

  private void addPoints(DeviceSet set, Ask ask, long[] sum, int offset, Scratch scratch) {
    for (int i = 0; i < ask.probes.size(); i++) {
      set.addPoint(ask.probes.get(i), sum, offset + i * periods, scratch);
    }
  }

  private void addMix(DeviceSet set, Ask mix, long[] sum, Scratch scratch) {
    double[] mixed = new double[periods];
    Arrays.fill(scratch.point, 0);
    for (int i = 0; i < mix.probes.size(); i++) {
      set.addPoint(mix.probes.get(i), scratch.point, 0, scratch);
      for (int t = set.from(); t < set.to(); t++) {
        mixed[t] += mix.numbers[i] * (double) scratch.point[t];
        scratch.point[t] = 0;
      }
    }
    for (int t = set.from(); t < set.to(); t++) {
      sum[t] += Math.round(mixed[t]);
    }
  }

  /** Gives each device an equal part of the shift, and returns how far they moved in all. */
  private double project(double[] shiftKw) {
    while (iterates.size() < sets.size()) {
      iterates.add(new double[periods]);
    }
    double movedKw = 0;
    for (int device = 0; device < sets.size(); device++) {
      double[] before = iterates.get(device);
      double[] target = new double[periods];
      Arrays.setAll(target, t -> before[t] + shiftKw[t] / sets.size());
      double[] after = sets.get(device).project(target);
      for (int t = 0; t < periods; t++) {
        movedKw += Math.abs(after[t] - before[t]);
      }
      iterates.set(device, after);
    }
    return movedKw;
  }
}
