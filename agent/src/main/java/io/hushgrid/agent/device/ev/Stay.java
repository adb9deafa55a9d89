package io.hushgrid.agent.device.ev;

import io.hushgrid.agent.device.RunConditions;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * When a car can be planned.
 *
 * @param plugged The fraction of each period in which it is plugged in.
 * @param later For how many periods it stays after the horizon.
 * @param paced Whether it takes its even part of energy within the horizon.
 */
record Stay(double[] plugged, double later, boolean paced) {
  /** What rounding can leave of the need of a car that was planned to finish just in time. */
  private static final double NEGLIGIBLE_HOURS = 1e-9;

  /** A stay, rounded inwards to the agent's step if that leaves the hours that the car needs. */
  static Stay of(Instant arrival, Instant departure, double neededHours, RunConditions run) {
    if (!run.stayStep().isZero()) {
      Instant from = run.roundedUp(arrival);
      Instant to = run.roundedDown(departure);
      double hours = (double) Math.max(0, Duration.between(from, to).toMillis()) / 3_600_000;
      if (hours >= neededHours - NEGLIGIBLE_HOURS) {
        return between(from, to, run);
      }
    }
    return between(arrival, departure, run);
  }

  private static Stay between(Instant arrival, Instant departure, RunConditions run) {
    double from = run.periodsUntil(arrival);
    double to = run.periodsUntil(departure);
    double[] plugged = new double[run.horizon().periods()];
    Arrays.setAll(plugged, t -> Math.max(0, Math.min(to, t + 1) - Math.max(from, t)));
    return new Stay(plugged, Math.max(0, to - Math.max(from, plugged.length)), run.paced());
  }

  /** How much of a need, in kW summed over periods, may wait until after the horizon. */
  double putOff(double need, double maxKw) {
    double flatOut = maxKw * later;
    return paced && later > 0
        ? Math.min(flatOut, Math.max(0, need) * later / (later + Arrays.stream(plugged).sum()))
        : flatOut;
  }
}
