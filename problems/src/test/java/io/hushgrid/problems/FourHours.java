package io.hushgrid.problems;

import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;

/** Problems that are small enough to work out by hand. */
public final class FourHours {
  public static final Horizon HORIZON =
      new Horizon(Instant.EPOCH, Duration.ofHours(1), 4, ZoneOffset.UTC);

  private FourHours() {}

  public static double[] each(double value) {
    return new double[] {value, value, value, value};
  }

  public static Grid grid(double limitKw, double... prices) {
    return new Grid(
        HORIZON,
        each(0),
        each(0),
        each(0),
        new Connection(prices, each(limitKw), each(0), each(0), 0, 0),
        List.of());
  }

  /** A car of 4 kW that is there throughout. */
  public static Ev car(double kwh, double minKw, int maxStarts) {
    return new Ev(
        "it", HORIZON.start(), HORIZON.end(), kwh, 4, null, ChargerRules.of(minKw, maxStarts));
  }

  public static Appliance appliance(double... profileKw) {
    return new Appliance("it", profileKw, HORIZON.start(), HORIZON.end(), null);
  }
}
