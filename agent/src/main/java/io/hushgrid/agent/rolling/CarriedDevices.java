package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Agents' stated devices, brought up to date by the schedules that they adopted and by what the
 * devices report. Give it to a host as its device source, and pass it the host's adoptions. Any
 * thread may call it.
 */
public final class CarriedDevices implements DeviceSource {

  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);
  private static final int LONGEST_ID = 200;

  private final DeviceSource stated;
  private final StoredByAgent<?, Track> storedTracks;
  private final StoredByAgent<?, StandingSchedule> storedSchedules;
  private final InstantSource clock;

  /** Keeps what it carries in a vault, which it may share with a host. */
  public CarriedDevices(DeviceSource stated, Vault vault, InstantSource clock) {
    this(stated, vault, AgentShelf.NONE, clock);
  }

  /** The same, but that the households of pools keep theirs on a shelf. */
  public CarriedDevices(DeviceSource stated, Vault vault, AgentShelf shelf, InstantSource clock) {
    this.stated = stated;
    this.storedTracks = StoredByAgent.tracksIn(vault, shelf);
    this.storedSchedules = StoredByAgent.schedulesIn(vault, shelf);
    this.clock = clock;
  }

  /** Does some work during which no other thread reads or changes a track or a schedule. */
  public synchronized <T> T exclusively(Supplier<T> work) {
    return work.get();
  }

  /** Copies to the shelf the tracks and schedules of single agents that move into a pool. */
  public synchronized void shelve(Collection<String> agentIds) {
    storedTracks.shelve(agentIds);
    storedSchedules.shelve(agentIds);
  }

  /** Erases the tracks and schedules that some agents had while they were single. */
  public synchronized void eraseFromVault(Collection<String> agentIds) {
    storedTracks.eraseFromVault(agentIds);
    storedSchedules.eraseFromVault(agentIds);
  }

  @Override
  public List<String> agentsOf(String pool) {
    return stated.agentsOf(pool);
  }

  @Override
  public synchronized List<Device> devicesOf(String agentId, Horizon horizon) {
    Instant now = clock.instant();
    List<Device> devices = stated.devicesOf(agentId, horizon);
    return TrackedDevices.forPlan(devices, storedTracks.of(agentId), horizon, now).devices(now);
  }

  @Override
  public synchronized double[] standingKw(String agentId, Horizon horizon) {
    return Stretch.meanKw(
        timetableOf(agentId)
            .power(device -> true)
            .between(horizon.start().toEpochMilli(), horizon.end().toEpochMilli()),
        horizon);
  }

  /**
   * Has devices follow the schedules that they adopted, and after those the rest of any older ones.
   * A plan for a horizon that is over changes nothing, and nor does hearing of one again.
   *
   * @param planned each agent's devices as the run had them
   */
  public synchronized void adopted(
      String runId,
      Horizon horizon,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> planned) {
    Instant now = clock.instant();
    if (!horizon.end().isAfter(now)) {
      return;
    }
    Map<String, List<Track>> tracks = new HashMap<>();
    List<StandingSchedule> older = new ArrayList<>();
    for (AgentSchedule schedule : schedules) {
      String agentId = schedule.agentId();
      List<Device> devices = usable(agentId, horizon).orElse(null);
      if (devices != null) {
        TrackedDevices home =
            TrackedDevices.forPlan(devices, storedTracks.of(agentId), horizon, now);
        new Adoption(home, horizon.start(), now)
            .adopt(schedule, planned.getOrDefault(agentId, List.of()));
        List<StandingSchedule> rest = timetableOf(agentId).restFrom(horizon.end());
        // The devices of a later horizon need their tracks for as long as its schedule stands.
        tracks.put(agentId, rest.isEmpty() ? home.tracks(now) : home.allTracks(now));
        older.addAll(rest);
      }
    }
    Map<String, List<StandingSchedule>> kept = keep(older, tracks, horizon, now);
    Map<String, List<StandingSchedule>> timetables = new HashMap<>();
    for (AgentSchedule schedule : schedules) {
      String agentId = schedule.agentId();
      StandingSchedule adopted = new StandingSchedule(runId, horizon, schedule);
      List<StandingSchedule> rest = kept.getOrDefault(agentId, List.of());
      timetables.put(agentId, timetableOf(agentId).with(adopted, rest, now).schedules());
    }
    storedTracks.put(tracks);
    storedSchedules.put(timetables);
  }

  /** Fits what is left of older schedules to the tracks, which it brings up to date. */
  private Map<String, List<StandingSchedule>> keep(
      List<StandingSchedule> older, Map<String, List<Track>> tracks, Horizon plan, Instant now) {
    Map<String, List<StandingSchedule>> kept = new HashMap<>();
    // By their horizons, since a fleet file is read once for each.
    for (StandingSchedule rest :
        older.stream().sorted(Comparator.comparing(one -> one.horizon().start())).toList()) {
      String agentId = rest.schedule().agentId();
      List<Device> devices = usable(agentId, rest.horizon()).orElse(null);
      if (devices != null) {
        TrackedDevices home =
            TrackedDevices.forPlan(
                devices, requireNonNull(tracks.get(agentId)), rest.horizon(), now);
        AgentSchedule fitted = new Adoption(home, plan.start(), now).keep(rest.schedule());
        tracks.put(agentId, home.allTracks(now));
        kept.computeIfAbsent(agentId, unused -> new ArrayList<>())
            .add(new StandingSchedule(rest.runId(), rest.horizon(), fitted));
      }
    }
    return kept;
  }

  private Timetable timetableOf(String agentId) {
    return new Timetable(storedSchedules.of(agentId));
  }

  /** Empty if they cannot be read. The host reports that at enrolment, and the tracks wait. */
  private Optional<List<Device>> usable(String agentId, Horizon horizon) {
    try {
      return Optional.of(stated.devicesOf(agentId, horizon));
    } catch (RuntimeException unusable) {
      return Optional.empty();
    }
  }

  /**
   * Stores an event durably. A car's draw follows it at once, and other devices from the next run.
   *
   * @param present a horizon that the stated devices can be read for
   * @return whether it has added a car beside another, as a mistyped id does
   * @throws BadInputException if the event does not fit the device; nothing changes
   */
  public boolean report(String agentId, String deviceId, DeviceEvent event, Horizon present) {
    return report(agentId, deviceId, event, present, household -> {});
  }

  /**
   * The same, with a further check.
   *
   * @param check sees the household as the event would leave it, and throws to refuse the event
   */
  public synchronized boolean report(
      String agentId,
      String deviceId,
      DeviceEvent event,
      Horizon present,
      Consumer<Household> check) {
    // Stations count in whole seconds.
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    if (event.at().isBefore(now.minus(DeviceEvent.LATEST))
        || event.at().isAfter(now.plus(CLOCK_SKEW))) {
      throw new BadInputException(
          "an event lies at most an hour before this service's clock and 5 minutes after it, and that shows "
              + present.format(now));
    }
    if (deviceId.isBlank() || deviceId.length() > LONGEST_ID) {
      throw new BadInputException("a device's id has 1 to " + LONGEST_ID + " characters");
    }
    TrackedDevices home = home(agentId, present, now);
    boolean adds = home.find(deviceId).isEmpty() && !home.cars().isEmpty();
    home.report(deviceId, event, now, timetableOf(agentId));
    Household after = new Household(agentId, home.devices(now));
    try {
      after.check(present);
    } catch (UnusableDeviceException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    check.accept(after);
    // The present horizon may be that of a run which comes to nothing, so it lets no track lapse.
    storedTracks.put(Map.of(agentId, home.allTracks(now)));
    return adds;
  }

  /** The cars that events have added beside another, each as a warning for the agent's owner. */
  public synchronized List<String> doubtsOf(String agentId, Horizon present) {
    TrackedDevices home = home(agentId, present, clock.instant());
    List<String> cars = home.cars().stream().map(Followed::id).toList();
    return home.addedCars().stream()
        .filter(car -> car.device().departure().isAfter(clock.instant()))
        .map(Followed::id)
        .filter(id -> !id.equals(cars.get(0)))
        .map(
            id ->
                "device "
                    + Wording.plain(id)
                    + ": an event added this car beside "
                    + Wording.list(cars.stream().filter(other -> !other.equals(id)).toList())
                    + "; if its id was mistyped, send unplug for it, and the event again with the right id")
        .toList();
  }

  /**
   * What an agent is to do from now on. Where its devices cannot be read, that is what it adopted.
   *
   * @param present the horizon to show if no plan is in force
   */
  public synchronized Outlook outlookOf(String agentId, Horizon present) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    Outlook standing = timetableOf(agentId).outlook(now).orElse(null);
    if (standing == null) {
      CarSchedules unplanned = new CarSchedules(agentId, home(agentId, present, now), now);
      standing = new Outlook(List.of(), unplanned.earliest(), List.of());
    }
    // Each schedule is read for its own horizon, by which the rows of a charging log are numbered.
    return standing.withCars(
        horizon ->
            usable(agentId, horizon)
                .map(
                    devices ->
                        TrackedDevices.atPresent(devices, storedTracks.of(agentId), horizon, now))
                .map(home -> new CarSchedules(agentId, home, now)),
        now);
  }

  /** What a car is to draw. Empty if there is no such car, or it has left. */
  public synchronized Optional<Charge> chargeOf(String agentId, String deviceId, Horizon present) {
    Instant now = clock.instant();
    TrackedDevices home = home(agentId, present, now.truncatedTo(ChronoUnit.SECONDS));
    return home.car(deviceId).flatMap(car -> home.draws().chargeOf(car, now));
  }

  /** The connector that a car has last told of, even if it has left; otherwise the first. */
  public synchronized int connectorOf(String agentId, String deviceId) {
    return storedTracks.of(agentId).stream()
        .filter(track -> track.device().equals(deviceId))
        .flatMap(track -> track.charger().stream())
        .mapToInt(Charger::connector)
        .findFirst()
        .orElse(1);
  }

  private TrackedDevices home(String agentId, Horizon horizon, Instant now) {
    return TrackedDevices.atPresent(
        stated.devicesOf(agentId, horizon), storedTracks.of(agentId), horizon, now);
  }
}
