package io.hushgrid.problems;

import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shapes of a day in a street of homes, from noon to noon in quarter hours. */
final class HomeDay {
  private static final int NOON = 12;

  private final Horizon horizon;
  private final Sampler sampler;

  HomeDay(LocalDate day, Sampler sampler) {
    // A fixed offset, since the shapes below count 24 hours even on a day when clocks change.
    ZoneOffset zone = ZoneId.of("Europe/Paris").getRules().getOffset(day.atTime(NOON, 0));
    this.horizon =
        new Horizon(day.atTime(NOON, 0).atZone(zone).toInstant(), Duration.ofMinutes(15), 96, zone);
    this.sampler = sampler;
  }

  Horizon horizon() {
    return horizon;
  }

  double[] constant(double value) {
    return Sampler.series(horizon, t -> value);
  }

  /** Hourly prices with a morning and an evening peak, and a dip under the sun. */
  double[] pricePerKwh() {
    double[] hourly =
        IntStream.range(0, 24)
            .mapToDouble(
                h ->
                    0.15
                        + 0.17 * bump(4 * h + 2, 19.5, 2)
                        + 0.08 * bump(4 * h + 2, 8, 1.5)
                        - 0.07 * bump(4 * h + 2, 13.5, 2.5)
                        - 0.04 * bump(4 * h + 2, 3.5, 2)
                        + sampler.between(-0.008, 0.008))
            .toArray();
    return Sampler.series(horizon, t -> hourly[t / 4]);
  }

  double[] baseLoadKw(int homes) {
    return Sampler.series(
        horizon,
        t ->
            homes
                * (0.25
                    + 0.6 * bump(t, 19.5, 2)
                    + 0.3 * bump(t, 7.5, 1.2)
                    + 0.15 * bump(t, 13, 3)));
  }

  double[] pvKw(double peakKw) {
    return Sampler.series(
        horizon,
        t -> peakKw * Math.max(0, bump(t, 13.5, 3.2) - 0.1) / 0.9 * sampler.between(0.93, 1));
  }

  /** A street's transformer, with the same limit each way. */
  Connection connection(double limitKw) {
    double[] limit = constant(limitKw);
    return new Connection(pricePerKwh(), limit, constant(0.04), limit, 0.25, 0);
  }

  /** The grid of some homes, with no network. */
  Grid grid(int homes, double[] pvKw, @Nullable Connection connection, List<Generator> generators) {
    return new Grid(horizon, baseLoadKw(homes), pvKw, constant(0), connection, generators);
  }

  /** A cool day, warmest in the afternoon. */
  double[] outdoorC() {
    return Sampler.series(horizon, t -> 5 + 8 * bump(t, 15, 4.5));
  }

  /** A car that comes home in the afternoon or evening, and leaves in the morning. */
  Ev car() {
    Instant arrival =
        sampler.chance(0.15) ? sampler.time(horizon, 0.5, 4) : sampler.time(horizon, 4.5, 9);
    return new Ev(
        "car",
        arrival,
        sampler.time(horizon, 18, 21),
        sampler.between(5, 28),
        sampler.oneOf(3.7, 7.4, 7.4, 11));
  }

  /** A tank from which hot water is drawn in the evening and in the morning. */
  WaterHeater tank(boolean losses) {
    double capacityKwh = sampler.oneOf(8, 10, 12);
    double[] drawKwh = new double[horizon.periods()];
    for (double hour : new double[] {sampler.between(6, 10), sampler.between(18, 20.5)}) {
      int first = (int) (4 * hour);
      Arrays.fill(drawKwh, first, first + 3, sampler.between(0.5, 1.1));
    }
    double levelKwh = Sampler.round(capacityKwh * sampler.between(0.4, 0.7));
    return new WaterHeater(
        "tank",
        sampler.oneOf(2, 2.4, 3),
        drawKwh,
        new Storage(capacityKwh, levelKwh, 1, levelKwh, losses ? 0.01 : 0));
  }

  Battery battery(boolean losses, double wearCostPerKwh) {
    double capacityKwh = sampler.oneOf(5, 10, 13.5);
    double kw = Math.min(5, capacityKwh / 2);
    double efficiency = losses ? 0.95 : 1;
    double levelKwh = Sampler.round(capacityKwh * sampler.between(0.3, 0.6));
    return new Battery(
        "battery",
        kw,
        kw,
        efficiency,
        efficiency,
        new Storage(capacityKwh, levelKwh, Sampler.round(capacityKwh / 10), levelKwh, 0),
        wearCostPerKwh);
  }

  /** A bell of height 1 around an hour of the day. */
  private static double bump(int period, double hour, double widthHours) {
    double away = Math.IEEEremainder(NOON + period / 4.0 - hour, 24) / widthHours;
    return StrictMath.exp(-away * away / 2);
  }
}
