package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Instant;
import java.util.OptionalDouble;
import java.util.function.Function;

/** How an agent's tracks take up a device's event. */
final class Reporting {
  private static final int MAX_SESSIONS = 64;

  private final TrackedDevices home;

  Reporting(TrackedDevices home) {
    this.home = home;
  }

  /** An event from a clock that is ahead counts from now. */
  void apply(String id, DeviceEvent event, Instant now) {
    Instant latest = home.find(id).map(known -> known.track().reportedAt()).orElse(null);
    if (latest != null && event.at().isBefore(latest)) {
      throw new BadInputException(
          "device "
              + Wording.quote(id)
              + " has reported something later, at "
              + home.horizon().format(latest));
    }
    Instant at = event.at().isAfter(now) ? now : event.at();
    String name = Wording.quote(id);
    if (event instanceof DeviceEvent.Level level) {
      String wanted =
          "water heater, battery or car with a capacity "
              + name
              + "; for another car, send plug-in with the energyKwh that it still needs";
      measure(id, event, at, device -> Carried.by(device).amountAtLevel(level.kwh()), wanted);
    } else if (event instanceof DeviceEvent.Temperature room) {
      measure(
          id,
          event,
          at,
          device -> Carried.by(device).amountAtTemperature(room.celsius()),
          "heat pump " + name);
    } else {
      changeStay(id, event, at, now);
    }
  }

  private void measure(
      String id,
      DeviceEvent event,
      Instant at,
      Function<Device, OptionalDouble> reading,
      String wanted) {
    Followed<?> known = home.find(id).orElseThrow(() -> lacks(wanted));
    double amount = reading.apply(known.device()).orElseThrow(() -> lacks(wanted));
    home.put(known.with(known.track().reported(event.at(), at, amount)));
  }

  private void changeStay(String id, DeviceEvent event, Instant at, Instant now) {
    Followed<Ev> known = home.car(id).orElse(null);
    if (known == null
        && (home.find(id).isPresent()
            || event instanceof DeviceEvent.Unplug
            || event instanceof DeviceEvent.ChargeNow)) {
      throw lacks("car " + Wording.quote(id));
    }
    if (known == null && home.addedCars().size() >= MAX_SESSIONS) {
      throw new BadInputException(
          "this agent has the limit of "
              + MAX_SESSIONS
              + " cars that are known from events alone; use one id for each connector");
    }
    new Stays(id, known, home.statedCar(id).map(Ev::maxKw).orElse(null), now)
        .after(event, at)
        .ifPresent(home::stay);
  }

  private static BadInputException lacks(String wanted) {
    return new BadInputException("this agent has no " + wanted);
  }
}
