package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.agent.ocpp.ChargingSchedule;
import io.hushgrid.agent.ocpp.RateUnit;
import io.hushgrid.series.BadInputException;
import java.util.List;

/**
 * What a car is to draw from now until it leaves.
 *
 * @param draw At least one stretch, each beginning where the last ends.
 * @param maxKw The most that it can draw.
 * @param charger What is known of its station, or else the usual.
 * @param room What its fuse leaves it from now on; empty if there is no fuse.
 */
public record Charge(List<Stretch> draw, double maxKw, Charger charger, List<Stretch> room) {
  /** A station's limits are rounded up to 0.1 A, which is 0.07 kW on three phases. */
  private static final double ROUNDING_KW = 0.1;

  /** A station's times are rounded to whole seconds. */
  private static final long ROUNDING_MS = 1000;

  /** The most by which some other draw would pass the fuse, beyond a station's rounding; or 0. */
  public double kwPastFuse(List<Stretch> instead) {
    return new PowerOverTime(Double.POSITIVE_INFINITY)
        .set(room).less(instead).between(Long.MIN_VALUE, Long.MAX_VALUE).stream()
            .filter(part -> -part.kw() > ROUNDING_KW && part.toMs() - part.fromMs() > ROUNDING_MS)
            .mapToDouble(part -> -part.kw())
            .max()
            .orElse(0);
  }

  Charge within(List<Stretch> left) {
    return new Charge(draw, maxKw, charger, left);
  }

  /** What the car draws if it takes all that its usual profile allows. */
  List<Stretch> underItsProfile() {
    try {
      return ChargingSchedule.of(draw, maxKw, charger, RateUnit.W).allowed(maxKw, charger);
    } catch (BadInputException noProfile) {
      // A request for this car's own profile gives the reason.
      return draw;
    }
  }
}
