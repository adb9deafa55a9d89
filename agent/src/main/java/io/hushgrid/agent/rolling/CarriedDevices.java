package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.schemas.message.Drawn;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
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

  static final Duration CLOCK_SKEW = Duration.ofMinutes(5);
  static final int LONGEST_ID = 200;
  private static final int USUAL_PERIODS = 96;

  private final Stores stores;
  private final InstantSource clock;

  /** Keeps what it carries in a vault, which it may share with a host. */
  public CarriedDevices(DeviceSource stated, Vault vault, InstantSource clock) {
    this(stated, vault, AgentShelf.NONE, clock);
  }

  /** The same, but that the households of pools keep theirs on a shelf. */
  public CarriedDevices(DeviceSource stated, Vault vault, AgentShelf shelf, InstantSource clock) {
    stores =
        new Stores(
            stated,
            StoredByAgent.tracksIn(vault, shelf),
            StoredByAgent.schedulesIn(vault, shelf),
            Meters.in(vault, shelf),
            new Headrooms(stated, vault, shelf));
    this.clock = clock;
  }

  /** Lets a car pass its member's headroom where it would otherwise go short. */
  public synchronized CarriedDevices lettingDriversWin() {
    stores.headrooms().letDriversWin();
    return this;
  }

  /** Does some work during which no other thread reads or changes a track or a schedule. */
  public synchronized <T> T exclusively(Supplier<T> work) {
    return work.get();
  }

  /** Copies to the shelf the tracks and schedules of single agents that move into a pool. */
  public synchronized void shelve(Collection<String> agentIds) {
    stores.tracks().shelve(agentIds);
    stores.schedules().shelve(agentIds);
    stores.meters().shelve(agentIds);
  }

  /** Erases the tracks and schedules that some agents had while they were single. */
  public synchronized void eraseFromVault(Collection<String> agentIds) {
    stores.tracks().eraseFromVault(agentIds);
    stores.schedules().eraseFromVault(agentIds);
    stores.meters().eraseFromVault(agentIds);
  }

  @Override
  public List<String> agentsOf(String pool) {
    return stores.stated().agentsOf(pool);
  }

  @Override
  public List<Device> devicesOf(String agentId, Horizon horizon) {
    return devicesFor(agentId, RunConditions.of(horizon));
  }

  @Override
  public synchronized List<Device> devicesFor(String agentId, RunConditions run) {
    Instant now = clock.instant();
    List<Device> devices = stores.stated().devicesOf(agentId, run.horizon());
    return TrackedDevices.forPlan(
            devices,
            stores.tracks().of(agentId),
            stores.headrooms().of(agentId),
            run.horizon(),
            now)
        .devices(now, run.shortfallPricePerKwh() != null);
  }

  @Override
  public synchronized Optional<Drawn> drawnBy(String agentId, Horizon period) {
    Instant now = clock.instant();
    Timetable adopted = stores.timetableOf(agentId);
    Horizon present =
        adopted
            .outlook(now)
            .map(all -> all.latest().horizon())
            .orElse(period.part(0, USUAL_PERIODS));
    return stores
        .usable(agentId, present)
        .map(
            devices ->
                TrackedDevices.atPresent(
                    devices,
                    stores.tracks().of(agentId),
                    stores.headrooms().of(agentId),
                    present,
                    period.start()))
        .flatMap(home -> Meters.drawn(stores.metersOf(agentId), home, adopted, period));
  }

  /**
   * Takes a new plan's headroom. Each agent must then be {@link #adopted} or {@link #planAgain
   * planned again}, and last comes {@link #headroomTakenUp}.
   */
  public synchronized void headroom(Horizon horizon, Map<String, double[]> kw) {
    stores.headrooms().give(horizon, kw, clock.instant());
  }

  /** Takes note that every agent is within the new plan's headroom. */
  public synchronized void headroomTakenUp() {
    stores.headrooms().takenUp();
  }

  @Override
  public synchronized double[] standingKw(String agentId, Horizon horizon) {
    return Stretch.meanKw(
        stores
            .timetableOf(agentId)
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
    if (horizon.end().isAfter(now)) {
      new NewPlan(stores, horizon, now).adopt(runId, schedules, planned);
    }
  }

  /**
   * Has some agents' cars keep to what they had confirmed, over the horizon of a plan that they
   * have no part in.
   */
  public synchronized void planAgain(List<String> agentIds, Horizon horizon) {
    new NewPlan(stores, horizon, clock.instant().truncatedTo(ChronoUnit.SECONDS))
        .planAgain(agentIds);
  }

  /**
   * Changes an agent's stated devices, and plans its cars anew within what they had and the
   * headroom.
   *
   * @param horizon one that the devices can be read for
   */
  public synchronized void restate(String agentId, Horizon horizon, Runnable change) {
    new NewPlan(stores, horizon, clock.instant().truncatedTo(ChronoUnit.SECONDS))
        .restate(agentId, change);
  }

  /**
   * Stores readings durably, and corrects the devices' states by them.
   *
   * @param present a horizon that the stated devices can be read for
   * @return what became of each, in their order
   */
  public synchronized List<DeviceReading.Fate> read(List<DeviceReading> readings, Horizon present) {
    return new ReadingIntake(stores, present, clock.instant().truncatedTo(ChronoUnit.SECONDS))
        .take(readings);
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
    if (!isOnTime(event.at(), now)) {
      throw new BadInputException(
          "an event lies at most an hour before this service's clock and 5 minutes after it, and that shows "
              + present.format(now));
    }
    if (deviceId.isBlank() || deviceId.length() > LONGEST_ID) {
      throw new BadInputException("a device's id has 1 to " + LONGEST_ID + " characters");
    }
    TrackedDevices home = stores.home(agentId, present, now);
    boolean adds = home.find(deviceId).isEmpty() && !home.cars().isEmpty();
    PowerOverTime before = PowerOverTime.sumOf(home.courses());
    home.report(deviceId, event, now, stores.timetableOf(agentId));
    Headrooms.Changes headroom = stores.headrooms().new Changes(now, false);
    headroom.plan(home, before, now, Instant.MAX);
    Household after = new Household(agentId, home.devices(now));
    try {
      after.check(present);
    } catch (UnusableDeviceException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    check.accept(after);
    // The present horizon may be that of a run which comes to nothing, so it lets no track lapse.
    headroom.store(() -> stores.tracks().put(Map.of(agentId, home.allTracks(now))));
    return adds;
  }

  /** Whether a car is known, and an unplug at this time would be its latest event and on time. */
  public synchronized boolean takesUnplug(
      String agentId, String deviceId, Instant at, Horizon present) {
    Instant now = clock.instant();
    return isOnTime(at, now)
        && stores.usable(agentId, present).isPresent()
        && stores
            .home(agentId, present, now)
            .car(deviceId)
            .filter(
                car -> car.track().reportedAt() == null || !at.isBefore(car.track().reportedAt()))
            .isPresent();
  }

  private static boolean isOnTime(Instant at, Instant now) {
    return !at.isBefore(now.minus(DeviceEvent.LATEST)) && !at.isAfter(now.plus(CLOCK_SKEW));
  }

  /** The cars that events have added beside another, each as a warning for the agent's owner. */
  public synchronized List<String> doubtsOf(String agentId, Horizon present) {
    TrackedDevices home = stores.home(agentId, present, clock.instant());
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
    Outlook standing = stores.timetableOf(agentId).outlook(now).orElse(null);
    if (standing == null) {
      CarSchedules unplanned = new CarSchedules(agentId, stores.home(agentId, present, now), now);
      standing = new Outlook(List.of(), unplanned.earliest(), List.of());
    }
    // Each schedule is read for its own horizon, by which the rows of a charging log are numbered.
    return standing.withCars(
        horizon ->
            stores
                .usable(agentId, horizon)
                .map(
                    devices ->
                        TrackedDevices.atPresent(
                            devices,
                            stores.tracks().of(agentId),
                            stores.headrooms().of(agentId),
                            horizon,
                            now))
                .map(home -> new CarSchedules(agentId, home, now)),
        now);
  }

  /** What a car is to draw. Empty if there is no such car, or it has left. */
  public synchronized Optional<Charge> chargeOf(String agentId, String deviceId, Horizon present) {
    Instant now = clock.instant();
    TrackedDevices home = stores.home(agentId, present, now.truncatedTo(ChronoUnit.SECONDS));
    return home.car(deviceId).flatMap(car -> home.draws().chargeOf(car, now));
  }

  /** The connector that a car has last told of, even if it has left; otherwise the first. */
  public synchronized int connectorOf(String agentId, String deviceId) {
    return stores.tracks().of(agentId).stream()
        .filter(track -> track.device().equals(deviceId))
        .flatMap(track -> track.charger().stream())
        .mapToInt(Charger::connector)
        .findFirst()
        .orElse(1);
  }
}
