package io.hushgrid.agent.device.ev;

import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.model.ChargingRules;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.document.Value;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a car's charger needs, and what earlier plans have used of that.
 *
 * @param minKw The least power that it charges at, but for its last period.
 * @param maxStarts How many more unbroken runs of charging it may begin; negative for no limit.
 * @param charging Whether it is charging as the horizon begins.
 * @param plannedKw What the last adopted schedule has it draw in each period; empty if there is
 *     none.
 * @param optional Whether a method without rules may pass over them, since the station's profile
 *     makes up for it.
 */
public record ChargerRules(
    double minKw, int maxStarts, boolean charging, double[] plannedKw, boolean optional) {
  /** The rules as a file or an event states them; null if there is neither. */
  public static @Nullable ChargerRules of(double minKw, int maxStarts) {
    return minKw == 0 && maxStarts < 0
        ? null
        : new ChargerRules(minKw, maxStarts, false, new double[0], false);
  }

  static @Nullable ChargerRules read(DeviceEntry entry) {
    Value starts = entry.get("maxStarts");
    if (!starts.isLeftOut()
        && (starts.number() < 1 || starts.number() != Math.rint(starts.number()))) {
      throw starts.expected("a whole number from 1");
    }
    return of(entry.get("minKw").number(0), (int) starts.number(-1));
  }

  /** A car that has used up its starts and still needs energy gets one more. */
  ChargerRules knowing(List<Stretch> course, Instant arrival, Horizon horizon) {
    int made = 0;
    long onUntil = Long.MIN_VALUE;
    for (Stretch whole : course) {
      Stretch part = whole.within(arrival.toEpochMilli(), horizon.start().toEpochMilli());
      if (part.hours() > 0 && part.kw() > ChargingRules.OFF_KW) {
        made += part.fromMs() == onUntil ? 0 : 1;
        onUntil = part.toMs();
      }
    }
    boolean on = onUntil == horizon.start().toEpochMilli();
    double[] planned = Stretch.meanKw(course, horizon);
    return new ChargerRules(
        minKw,
        maxStarts < 0 ? maxStarts : Math.max(on ? 0 : 1, maxStarts - made),
        on,
        Arrays.stream(planned).anyMatch(kw -> kw > ChargingRules.OFF_KW) ? planned : new double[0],
        optional);
  }

  /** The rules in the model of a car of some power, which can draw at most these kW. */
  ChargingRules model(double maxKw, double[] mostKw) {
    ChargingRules.Kind kind = optional ? ChargingRules.Kind.OPTIONAL : ChargingRules.Kind.BINDING;
    return maxKw == 0
        ? new ChargingRules(kind, mostKw, 0, -1, charging, plannedKw)
        : new ChargingRules(kind, mostKw, minKw / maxKw, maxStarts, charging, plannedKw);
  }

  /** The same rules for a charger of some power, which may be below their least. */
  public ChargerRules upTo(double maxKw) {
    return new ChargerRules(Math.min(minKw, maxKw), maxStarts, charging, plannedKw, optional);
  }
}
