package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Agents' stated devices, brought up to date by the schedules that they adopted and by what the
 * devices report. Give it to a host as its device source, and pass it the host's adoptions. Any
 * thread may call it.
 */
public final class CarriedDevices implements DeviceSource {
  private static final Duration LATEST_EVENT = Duration.ofHours(1);
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);
  private static final int LONGEST_ID = 200;

  private final DeviceSource stated;
  private final StoredTracks storedTracks;
  private final InstantSource clock;

  /** Keeps what it carries in a vault, which it may share with a host. */
  public CarriedDevices(DeviceSource stated, Vault vault, InstantSource clock) {
    this.stated = stated;
    this.storedTracks = new StoredTracks(vault);
    this.clock = clock;
  }

  @Override
  public synchronized List<Device> devicesOf(String agentId, Horizon horizon) {
    return home(agentId, horizon).devices();
  }

  /**
   * Has devices follow the schedules that they adopted. Hearing of them again changes nothing.
   *
   * @param planned each agent's devices as the run had them
   */
  public synchronized void adopted(
      Horizon horizon, List<AgentSchedule> schedules, Map<String, List<Device>> planned) {
    Instant now = clock.instant();
    Instant settled = Collections.min(List.of(horizon.start(), now.minus(LATEST_EVENT)));
    Map<String, List<Track>> tracks = new HashMap<>();
    for (AgentSchedule schedule : schedules) {
      List<Device> devices;
      try {
        devices = stated.devicesOf(schedule.agentId(), horizon);
      } catch (RuntimeException unusable) {
        // The host reports this at enrolment. The tracks wait until the devices are mended.
        continue;
      }
      TrackedDevices home =
          new TrackedDevices(devices, storedTracks.of(schedule.agentId()), horizon);
      home.adopt(schedule.devices(), planned.getOrDefault(schedule.agentId(), List.of()), settled);
      tracks.put(schedule.agentId(), home.tracks(now));
    }
    storedTracks.put(tracks);
  }

  /**
   * Stores an event durably. It counts from the next run.
   *
   * @param present a horizon that the stated devices can be read for
   * @throws BadInputException if the event does not fit the device; nothing changes
   */
  public synchronized void report(
      String agentId, String deviceId, DeviceEvent event, Horizon present) {
    Instant now = clock.instant();
    if (event.at().isBefore(now.minus(LATEST_EVENT)) || event.at().isAfter(now.plus(CLOCK_SKEW))) {
      throw new BadInputException(
          "an event lies at most an hour before this service's clock and 5 minutes after it, and that shows "
              + present.format(now));
    }
    if (deviceId.isBlank() || deviceId.length() > LONGEST_ID) {
      throw new BadInputException("a device's id has 1 to " + LONGEST_ID + " characters");
    }
    TrackedDevices home = home(agentId, present);
    home.apply(deviceId, event);
    try {
      new Household(agentId, home.devices()).check(present);
    } catch (UnusableDeviceException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    // The present horizon may be that of a run which comes to nothing, so it lets no track lapse.
    storedTracks.put(
        Map.of(agentId, Stream.concat(home.tracks(now).stream(), home.lapsed().stream()).toList()));
  }

  /**
   * What a car is to draw: the adopted schedules, and all it can where there is none. Empty if
   * there is no such car, or it has left.
   */
  public synchronized Optional<Charge> chargeOf(String agentId, String deviceId, Horizon present) {
    long now = clock.millis();
    TrackedDevices.Followed found = home(agentId, present).find(deviceId).orElse(null);
    if (found == null || !(found.device() instanceof Ev car)) {
      return Optional.empty();
    }
    // The stretch under way stays whole, so that asking again does not start a short run again.
    List<Stretch> draw =
        found.track().drawOf(car).stream().filter(stretch -> stretch.toMs() > now).toList();
    Session session = found.track().session();
    Charger charger =
        session == null || session.charger() == null
            ? Charger.usualFor(car.maxKw())
            : session.charger();
    return draw.isEmpty() ? Optional.empty() : Optional.of(new Charge(draw, car.maxKw(), charger));
  }

  /** The connector that a car has last told of, even if it has left; otherwise the first. */
  public synchronized int connectorOf(String agentId, String deviceId) {
    return storedTracks.of(agentId).stream()
        .filter(track -> track.device().equals(deviceId))
        .flatMap(track -> Optional.ofNullable(track.session()).map(Session::charger).stream())
        .mapToInt(Charger::connector)
        .findFirst()
        .orElse(1);
  }

  private TrackedDevices home(String agentId, Horizon horizon) {
    return new TrackedDevices(
        stated.devicesOf(agentId, horizon), storedTracks.of(agentId), horizon);
  }
}
