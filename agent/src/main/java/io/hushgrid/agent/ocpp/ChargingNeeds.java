package io.hushgrid.agent.ocpp;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a car asks for in NotifyEVChargingNeedsRequest of OCPP 2.0.1.
 *
 * @param energyKwh The energy that it still needs.
 * @param maxKw The most that it can draw.
 * @param departure When it leaves; null if it does not say.
 * @param charger What its station can be told.
 * @param basis What the energy rests on.
 */
public record ChargingNeeds(
    double energyKwh,
    double maxKw,
    @Nullable Instant departure,
    Charger charger,
    ChargingNeeds.Basis basis) {
  /**
   * The battery that a car is taken to have if it does not say. A car stops when it is full, so too
   * large does less harm than too small.
   */
  public static final double ASSUMED_KWH = 100;

  /** How much a car has said about its energy. */
  public enum Basis {
    /** The energy itself, or its capacity and its state of charge. */
    STATED,
    /** Its state of charge alone, which is applied to {@link #ASSUMED_KWH}. */
    STATE_OF_CHARGE,
    /** Nothing, so it needs all of {@link #ASSUMED_KWH}. */
    NOTHING
  }

  private static final List<String> MODES =
      List.of("DC", "AC_single_phase", "AC_two_phase", "AC_three_phase");

  /**
   * Reads the request's payload.
   *
   * @param volts the supply's voltage from a phase to neutral; a car states only the most that it
   *     bears
   * @throws BadInputException with the field at fault
   */
  public static ChargingNeeds parse(byte[] payload, double volts) {
    Value root =
        Document.read(TextSource.posted("the charging needs", payload))
            .allow("evseId", "maxScheduleTuples", "chargingNeeds", "customData");
    Value needs = root.get("chargingNeeds");
    if (!needs.isObject()) {
      throw needs.expected("an object");
    }
    needs.allow(
        "requestedEnergyTransfer",
        "departureTime",
        "acChargingParameters",
        "dcChargingParameters",
        "customData");
    Value mode = needs.get("requestedEnergyTransfer");
    int phases = mode.isPresent() ? MODES.indexOf(mode.text()) : -1;
    if (phases < 0) {
      throw mode.expected("one of " + String.join(", ", MODES));
    }
    Value car = needs.get(phases == 0 ? "dcChargingParameters" : "acChargingParameters");
    if (!car.isObject()) {
      throw car.expected("the car's parameters for " + mode.text());
    }
    Value leaves = needs.get("departureTime");
    Instant departure = leaves.isLeftOut() ? null : leaves.time(null).toInstant();
    Value tuples = root.get("maxScheduleTuples");
    int maxPeriods =
        tuples.isLeftOut() ? Charger.MOST_PERIODS : Math.min(Charger.MOST_PERIODS, count(tuples));
    int evse = count(root.get("evseId"));
    int amps = count(car.get("evMaxCurrent"));
    int bearsVolts = count(car.get("evMaxVoltage"));
    Basis basis = basis(car, phases);
    if (phases == 0) {
      double watts = (double) amps * bearsVolts;
      Value power = car.get("evMaxPower");
      return new ChargingNeeds(
          energyKwh(car, basis),
          (power.isLeftOut() ? watts : Math.min(watts, count(power))) / 1000,
          departure,
          new Charger(evse, 0, volts, 0, maxPeriods),
          basis);
    }
    double minAmps = car.get("evMinCurrent").nonNegative();
    if (minAmps > amps) {
      throw car.get("evMinCurrent").expected("at most evMaxCurrent");
    }
    Charger charger =
        new Charger(
            evse,
            phases,
            Math.min(volts, bearsVolts),
            Math.max(Charger.LEAST_AMPS, minAmps),
            maxPeriods);
    return new ChargingNeeds(
        energyKwh(car, basis), amps * charger.wattsPerAmp() / 1000, departure, charger, basis);
  }

  /**
   * An amount of 0 is what a car sends when it does not know, since AC parameters cannot leave it
   * out.
   */
  private static Basis basis(Value car, int phases) {
    if ((phases == 0
            ? car.get("energyAmount").nonNegative(0)
            : car.get("energyAmount").nonNegative())
        > 0) {
      return Basis.STATED;
    }
    if (car.get("stateOfCharge").isLeftOut()) {
      return Basis.NOTHING;
    }
    return car.get("evEnergyCapacity").nonNegative(0) > 0 ? Basis.STATED : Basis.STATE_OF_CHARGE;
  }

  private static double energyKwh(Value car, Basis basis) {
    double askedWh = car.get("energyAmount").nonNegative(0);
    if (askedWh > 0 || basis == Basis.NOTHING) {
      return askedWh > 0 ? askedWh / 1000 : ASSUMED_KWH;
    }
    double capacityKwh =
        basis == Basis.STATED ? car.get("evEnergyCapacity").nonNegative() / 1000 : ASSUMED_KWH;
    return capacityKwh
        * Math.max(0, percent(car.get("fullSoC")) - percent(car.get("stateOfCharge")))
        / 100;
  }

  private static double percent(Value value) {
    double percent = value.nonNegative(100);
    if (percent > 100) {
      throw value.expected("a percentage from 0 to 100");
    }
    return percent;
  }

  private static int count(Value value) {
    double number = value.number();
    if (number < 1 || number > Integer.MAX_VALUE || number != Math.rint(number)) {
      throw value.expected("a whole number from 1");
    }
    return (int) number;
  }
}
