package io.hushgrid.agent.device.ev;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.model.ChargingRules;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.EnergyModel;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One charge. The energy is what the car still needs at its arrival or the horizon's start,
 * whichever is later. With a battery, that is what its level must gain, and it is negative once the
 * level is above the target.
 *
 * @param battery What makes it a store; null for a car that only charges.
 * @param rules What its charger needs; null for no rule.
 */
public record Ev(
    String id,
    Instant arrival,
    Instant departure,
    double energyKwh,
    double maxKw,
    @Nullable CarBattery battery,
    @Nullable ChargerRules rules)
    implements Device, Carried {
  private static final double LIKELY_KW = 1000;
  private static final double LIKELY_KWH = 2000;

  /**
   * What a full target is raised by where a shortfall has a price, so that rounding leaves none.
   */
  private static final double SPARE_KW = 0x1p-25;

  /** A car that only charges, at any power. */
  public Ev(String id, Instant arrival, Instant departure, double energyKwh, double maxKw) {
    this(id, arrival, departure, energyKwh, maxKw, null, null);
  }

  /** Reads its entry. */
  public static Ev read(DeviceEntry entry) {
    entry.allow("arrival departure energyKwh maxKw minKw maxStarts", CarBattery.FIELDS);
    return new Ev(
        entry.id(),
        entry.time("arrival"),
        entry.time("departure"),
        entry.get("energyKwh").nonNegative(),
        entry.get("maxKw").number(),
        CarBattery.read(entry),
        ChargerRules.read(entry));
  }

  @Override
  public void check(FieldRules fields) {
    fields.require(
        !departure.isBefore(arrival),
        "departure",
        () -> "expected a time after the arrival, " + fields.horizon().format(arrival));
    fields.amount("energyKwh", battery == null ? energyKwh : Math.abs(energyKwh));
    fields.amount("maxKw", maxKw);
    if (battery != null) {
      battery.check(fields);
    }
    if (rules != null) {
      fields.expect(
          rules.minKw() >= 0 && rules.minKw() <= maxKw,
          "minKw",
          rules.minKw(),
          "a power from 0 to maxKw");
    }
  }

  @Override
  public Optional<String> doubt() {
    return maxKw > LIKELY_KW
            || Math.max(energyKwh, battery == null ? 0 : battery.capacityKwh()) > LIKELY_KWH
        ? Optional.of(
            "a car of more than 1,000 kW or 2,000 kWh is unlikely; check that the unit is not W or Wh")
        : Optional.empty();
  }

  @Override
  public DeviceModel model(RunConditions run) {
    double kwh =
        battery == null ? energyKwh : Math.max(energyKwh, battery.minKwh() - battery.initialKwh());
    Stay stay = Stay.of(arrival, departure, hoursFor(kwh), run);
    EnergyModel oneWay = oneWay(kwh, stay, run);
    if (battery == null) {
      return oneWay;
    }
    double hours = run.horizon().hours();
    double laterKwh = stay.putOff(energyKwh / hours, maxKw * battery.chargeEfficiency()) * hours;
    return battery.model(oneWay, stay.plugged(), energyKwh - laterKwh, run);
  }

  /**
   * The car as one that only charges. With a battery it first reaches its least level, which it
   * does by charging at once.
   */
  private EnergyModel oneWay(double wantedKwh, Stay stay, RunConditions run) {
    double hours = run.horizon().hours();
    double[] mostKw = Arrays.stream(stay.plugged()).map(part -> maxKw * part).toArray();
    double[] leastKw = new double[mostKw.length];
    double efficiency = battery == null ? 1 : battery.chargeEfficiency();
    double gainKwh =
        battery == null
            ? energyKwh
            : Math.max(0, Math.min(battery.capacityKwh() - battery.initialKwh(), wantedKwh));
    double urgent =
        battery == null ? 0 : (battery.minKwh() - battery.initialKwh()) / efficiency / hours;
    for (int t = 0; t < leastKw.length && urgent > 0; t++) {
      leastKw[t] = Math.min(urgent, mostKw[t]);
      urgent -= leastKw[t];
    }
    boolean spare = run.fullTargetsFirst() && run.shortfallPricePerKwh() == null && gainKwh > 0;
    double needed = gainKwh / efficiency / hours + (spare ? SPARE_KW : 0);
    double most = Math.min(needed, Arrays.stream(mostKw).sum());
    double least =
        Math.min(most, Math.max(Arrays.stream(leastKw).sum(), needed - stay.putOff(needed, maxKw)));
    double tooLateKwh = Math.max(0, needed - most - maxKw * stay.later()) * hours * efficiency;
    List<Shortfall> shortfalls = new ArrayList<>();
    Shortfall.note(shortfalls, id, "energy", Math.max(0, energyKwh - gainKwh) + tooLateKwh);
    return new EnergyModel(
        id,
        new BoxLimits(leastKw, mostKw, least, most),
        hours,
        run.shortfallPricePerKwh(),
        rules == null ? ChargingRules.none(mostKw) : rules.model(maxKw, mostKw),
        shortfalls);
  }

  @Override
  public OptionalDouble amount() {
    return OptionalDouble.of(energyKwh);
  }

  @Override
  public Ev withAmount(double kwh) {
    return new Ev(id, arrival, departure, kwh, maxKw, batteryNeeding(kwh), rules);
  }

  private @Nullable CarBattery batteryNeeding(double kwh) {
    return battery == null ? null : battery.at(battery.initialKwh() + energyKwh - kwh);
  }

  /**
   * The same car on another stay, with the same level to reach. Its rules hold as far as its new
   * power allows.
   */
  public Ev staying(Instant from, Instant to, double kwh, double mostKw, double leastKw) {
    double minKw = Math.min(mostKw, Math.max(leastKw, rules == null ? 0 : rules.minKw()));
    int maxStarts = rules == null ? -1 : rules.maxStarts();
    ChargerRules anew =
        rules == null && minKw == 0
            ? null
            : new ChargerRules(minKw, maxStarts, false, new double[0], rules == null);
    return new Ev(id, from, to, kwh, mostKw, batteryNeeding(kwh), anew);
  }

  @Override
  public double amountAfter(double kwh, double netKw, double hours) {
    return Math.max(
        battery == null ? 0 : needAtLevel(battery.capacityKwh()), kwh - gainKw(netKw) * hours);
  }

  /** The rate at which a power at the plug lessens what it needs. */
  public double gainKw(double kw) {
    if (battery == null) {
      return kw;
    }
    return kw > 0 ? kw * battery.chargeEfficiency() : kw / battery.dischargeEfficiency();
  }

  /** What a car with a battery needs when that is at some level. */
  public double needAtLevel(double levelKwh) {
    return requireNonNull(battery).initialKwh() + energyKwh - levelKwh;
  }

  /** The same car, which can be planned only from some time on. */
  public Ev from(Instant time) {
    return time.isAfter(arrival)
        ? new Ev(id, time, departure, energyKwh, maxKw, battery, rules)
        : this;
  }

  /** The same car, which is to be done by some time. */
  public Ev until(Instant time) {
    return new Ev(id, arrival, time, energyKwh, maxKw, battery, rules);
  }

  @Override
  public OptionalDouble amountRate(double kw) {
    return OptionalDouble.of(-gainKw(kw));
  }

  @Override
  public OptionalDouble capacityKwh() {
    return battery == null ? OptionalDouble.empty() : OptionalDouble.of(battery.capacityKwh());
  }

  @Override
  public OptionalDouble amountAtLevel(double kwh) {
    return battery == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            needAtLevel(Storage.reported(kwh, battery.capacityKwh()).orElseThrow()));
  }

  @Override
  public Ev resumed(double kwh, List<Stretch> course, Horizon horizon) {
    ChargerRules left = rules == null ? null : rules.knowing(course, arrival, horizon);
    return new Ev(id, arrival, departure, kwh, maxKw, batteryNeeding(kwh), left);
  }

  @Override
  public boolean needsItsPast() {
    return rules != null;
  }

  /** For how long it must charge flat out to gain some energy. */
  public double hoursFor(double kwh) {
    return maxKw == 0 ? 0 : kwh / maxKw / (battery == null ? 1 : battery.chargeEfficiency());
  }

  /**
   * It leaves out the id, since the rows of a charging log are numbered afresh for each horizon.
   */
  @Override
  public String identity() {
    return arrival + " " + departure;
  }
}
