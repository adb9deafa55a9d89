package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.flex.Flexibility;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.util.function.Function;

/** Refuses, as it is loaded, an agent that could not answer every question. */
final class Usability {
  private Usability() {}

  /** The refusal is made from the device, the field and the mend. */
  static Household require(
      Household household, Horizon horizon, Function<String, BadInputException> refusal) {
    try {
      Flexibility.check(household, horizon);
      return household;
    } catch (UnusableDeviceException e) {
      throw refusal.apply(
          "device " + Wording.plain(e.deviceId()) + ", " + e.field() + ": " + e.mend());
    }
  }
}
