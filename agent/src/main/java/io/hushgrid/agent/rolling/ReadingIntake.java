package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Wording;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Takes in some readings: checks each, stores it, and corrects its device's amount by it. */
final class ReadingIntake {
  /** A reading may lie this far above a device's stated power, which is often a round figure. */
  private static final double ABOVE_STATED = 2;

  /** The most that a charger is taken to give a car that is not known. */
  private static final double CHARGER_KW = 2000;

  private static final int MOST_METERS = 256;

  /**
   * A car that is short of less than this waits for the next run, so that its profile stays as it
   * is.
   */
  private static final double WORTH_PLANNING_KWH = 0.1;

  private final Stores stores;
  private final Horizon present;
  private final Instant now;
  private final Map<String, Agent> agents = new LinkedHashMap<>();

  /** One agent, as its readings so far have left it. */
  private final class Agent {
    final TrackedDevices home;
    final PowerOverTime told;

    Meters meters;

    Agent(String id) {
      home = stores.home(id, present, now);
      home.note(Long.MIN_VALUE, now, now);
      told = PowerOverTime.sumOf(home.courses());

      meters = stores.metersOf(id).orElseGet(() -> Meters.first(id, stores.timetableOf(id), now));
    }
  }

  ReadingIntake(Stores stores, Horizon present, Instant now) {
    this.stores = stores;
    this.present = present;
    this.now = now;
  }

  List<DeviceReading.Fate> take(List<DeviceReading> readings) {
    List<DeviceReading.Fate> fates = readings.stream().map(this::fateOf).toList();
    Headrooms.Changes headroom = stores.headrooms().new Changes(now, false);
    Map<String, List<Track>> tracks = new HashMap<>();
    Map<String, List<Meters>> meters = new HashMap<>();
    agents.forEach(
        (id, agent) -> {
          if (isShort(agent.home)) {
            headroom.plan(agent.home, agent.told, now, Instant.MAX);
          }
          tracks.put(id, agent.home.allTracks(now));
          meters.put(id, List.of(agent.meters));
        });
    // After a crash in between, a reading that is sent again corrects nothing twice.
    stores.meters().put(meters);
    headroom.store(() -> stores.tracks().put(tracks));
    return fates;
  }

  private boolean isShort(TrackedDevices home) {
    CarDraws draws = home.draws();
    return home.cars().stream()
        .anyMatch(
            car ->
                car.device().departure().isAfter(now)
                    && car.amountAt(draws.of(car), car.device().departure())
                            - Math.max(0, car.track().plannedShortKwh())
                        > WORTH_PLANNING_KWH);
  }

  private DeviceReading.Fate fateOf(DeviceReading reading) {
    try {
      take(reading);
      return DeviceReading.Fate.TAKEN;
    } catch (DeviceReading.Refused e) {
      return new DeviceReading.Fate(e.fault, String.valueOf(e.getMessage()));
    }
  }

  private void take(DeviceReading reading) {
    DeviceReading.require(
        !reading.values().isEmpty(), DeviceReading.Fault.UNREADABLE, "it has no value");
    DeviceReading.require(
        !reading.at().isAfter(now.plus(CarriedDevices.CLOCK_SKEW)),
        DeviceReading.Fault.IN_THE_FUTURE,
        "it lies more than 5 minutes after this service's clock");
    DeviceReading.require(
        reading.at().isAfter(now.minus(Meters.LATEST)),
        DeviceReading.Fault.TOO_LATE,
        "it is more than two days old");
    DeviceReading.require(
        agents.containsKey(reading.agent()) || stores.usable(reading.agent(), present).isPresent(),
        DeviceReading.Fault.UNUSABLE_DEVICES,
        "the agent's devices cannot be used; GET /api/agents/ID says why");
    Agent agent =
        Objects.requireNonNullElseGet(
            agents.get(reading.agent()), () -> new Agent(reading.agent()));
    Optional<Device> device =
        agent
            .home
            .find(reading.device())
            .<Device>map(Followed::device)
            .filter(known -> !(known instanceof Fuse));
    Optional<Meter> known = agent.meters.of(reading.device());
    DeviceReading.require(
        device.isPresent()
            || known.isPresent()
            || (reading.ofCharger()
                && agent.meters.meters().size() < MOST_METERS
                && reading.device().length() <= CarriedDevices.LONGEST_ID),
        DeviceReading.Fault.UNKNOWN_DEVICE,
        "the agent has no device of this id");
    double mostKw = device.map(this::mostKwOf).orElse(CHARGER_KW);
    check(reading.values(), mostKw);
    OptionalDouble measured =
        device
            .map(one -> measured(reading.values(), Carried.by(one)))
            .orElse(OptionalDouble.empty());
    Meter.Sample sample = Meter.Sample.of(reading, now);
    if (!sample.isEmpty()) {
      Meter before =
          known.orElse(
              new Meter(reading.device(), now.minus(DeviceEvent.LATEST).toEpochMilli(), List.of()));
      Meter after = before.with(sample, mostKw, now);
      agent.home.find(reading.device()).ifPresent(one -> correct(agent.home, one, before, after));
      agent.meters = agent.meters.with(after, now);
    }
    measured.ifPresent(amount -> set(agent.home, reading, amount));
    agents.put(reading.agent(), agent);
  }

  private double mostKwOf(Device device) {
    double kw =
        device instanceof Ev car
            ? Math.max(car.maxKw(), car.battery() == null ? 0 : car.battery().dischargeKw())
            : device instanceof Appliance run
                ? Arrays.stream(run.profileKw()).max().orElse(0)
                : device.model(RunConditions.of(present)).range().peakKw();
    return ABOVE_STATED * kw + 1;
  }

  private static void check(DeviceReading.Values values, double mostKw) {
    requireWithin(
        values.powerKw(), -mostKw, mostKw, DeviceReading.Fault.IMPOSSIBLE_POWER, "powerKw");
    requireWithin(
        values.importKwh(),
        0,
        InputLimits.MAX_MAGNITUDE,
        DeviceReading.Fault.IMPOSSIBLE_TOTAL,
        "importKwh");
    requireWithin(
        values.exportKwh(),
        0,
        InputLimits.MAX_MAGNITUDE,
        DeviceReading.Fault.IMPOSSIBLE_TOTAL,
        "exportKwh");
    requireWithin(values.socPercent(), 0, 100, DeviceReading.Fault.IMPOSSIBLE_LEVEL, "socPercent");
    requireWithin(
        values.temperatureC(),
        -90,
        100,
        DeviceReading.Fault.IMPOSSIBLE_TEMPERATURE,
        "temperatureC");
  }

  private static void requireWithin(
      @Nullable Double value, double least, double most, DeviceReading.Fault fault, String field) {
    if (value != null && !(value >= least && value <= most)) {
      throw new DeviceReading.Refused(
          fault,
          field
              + " is from "
              + Wording.number(least)
              + " to "
              + Wording.number(most)
              + ", not "
              + value);
    }
  }

  /**
   * The amount that a level or a temperature gives. A car with no capacity has no use for its state
   * of charge.
   */
  private static OptionalDouble measured(DeviceReading.Values values, Carried device) {
    Double levelKwh = values.levelKwh();
    if (levelKwh != null) {
      DeviceReading.require(
          device.capacityKwh().isPresent(),
          DeviceReading.Fault.IMPOSSIBLE_LEVEL,
          "the device has no capacity");
      requireWithin(
          levelKwh,
          0,
          device.capacityKwh().orElseThrow(),
          DeviceReading.Fault.IMPOSSIBLE_LEVEL,
          "levelKwh");
      return device.amountAtLevel(levelKwh);
    }
    if (values.socPercent() != null && device.capacityKwh().isPresent()) {
      return device.amountAtLevel(device.capacityKwh().getAsDouble() * (values.socPercent() / 100));
    }
    return values.temperatureC() == null
        ? OptionalDouble.empty()
        : device.amountAtTemperature(values.temperatureC());
  }

  /**
   * A measured amount counts unless something newer is known, or it is too old to reckon on from.
   */
  private void set(TrackedDevices home, DeviceReading reading, double amount) {
    Followed<?> one = home.find(reading.device()).orElseThrow();
    Instant at = Collections.min(List.of(reading.at(), now));
    Instant latest = one.track().reportedAt();
    if (!at.isBefore(now.minus(DeviceEvent.LATEST)) && (latest == null || !at.isBefore(latest))) {
      home.put(one.with(one.track().reported(at, at, amount)));
      home.note(now.toEpochMilli(), now, now);
    }
  }

  /**
   * Changes a device's amount by what it has drawn since its last reading, less what it was told.
   */
  private void correct(TrackedDevices home, Followed<?> one, Meter before, Meter after) {
    Carried device = Carried.by(one.device());
    Track track = one.track();
    if (device.amountRate(0).isEmpty() || track.isAsStated()) {
      return;
    }
    long statedMs =
        Math.max(
            before.toldFromMs(),
            track.reportedAt() == null ? Long.MIN_VALUE : track.reportedAt().toEpochMilli());
    if (one.device() instanceof Ev car) {
      statedMs = Math.max(statedMs, car.arrival().toEpochMilli());
    }
    double change = 0;
    for (Stretch read : Stretch.between(after.drawn(), before.readUntilMs(), Long.MAX_VALUE)) {
      Stretch since = read.within(statedMs, Long.MAX_VALUE);
      if (since.hours() > 0) {
        double drawn =
            device.amountRate(device.netKw(read.kw(), 0, present)).orElseThrow() * read.hours();
        // What was drawn before the amount was stated cannot be told apart. A car then gets the
        // benefit of the doubt.
        boolean whole = since.fromMs() - read.fromMs() <= CarriedDevices.CLOCK_SKEW.toMillis();
        double off = drawn - told(device, track, whole ? read : since);
        change += whole || (one.device() instanceof Ev && off > 0) ? off : 0;
      }
    }
    home.put(one.with(track.from(track.at(), device.amountAfter(track.kwh() + change, 0, 0))));
  }

  private static double told(Carried device, Track track, Stretch time) {
    return Stretch.between(track.course(), time.fromMs(), time.toMs()).stream()
        .mapToDouble(part -> device.amountRate(part.kw()).orElseThrow() * part.hours())
        .sum();
  }
}
