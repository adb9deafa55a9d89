package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.host.BlobFormat;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One agent's readings, and what it had planned to draw while they were taken.
 *
 * @param agentId The agent's id.
 * @param meters Its devices' readings.
 * @param planned Its total in the last hours by schedules that may since have been replaced, with
 *     no gaps. Its timetable has what follows.
 */
record Meters(String agentId, List<Meter> meters, List<Stretch> planned) {
  static final BlobFormat<AllMeters> FORMAT = new BlobFormat<>(AllMeters.class, "meters", 1);

  /** How late a reading may come, and for how long a silent device's last one is kept. */
  static final Duration LATEST = Duration.ofDays(2);

  /** Energy between readings that are further apart than this belongs to no one period. */
  private static final long LONGEST_MS = Duration.ofHours(1).toMillis();

  /**
   * Readings may leave this share of a period open, as when the last comes just before an unplug.
   */
  private static final double OPEN_SHARE = 0.1;

  record AllMeters(List<Meters> agents) {}

  static StoredByAgent<AllMeters, Meters> in(Vault vault, AgentShelf shelf) {
    return new StoredByAgent<>(
        vault,
        shelf,
        FORMAT,
        64,
        blob -> blob.agents.stream().collect(Collectors.groupingBy(Meters::agentId)),
        lists -> new AllMeters(lists.values().stream().flatMap(List::stream).toList()));
  }

  /**
   * Those of an agent before its first reading. What it had planned is known from its present
   * schedule's start.
   */
  static Meters first(String agentId, Timetable adopted, Instant now) {
    long fromMs =
        adopted
            .at(now)
            .map(standing -> standing.horizon().start())
            .orElse(now.minus(DeviceSource.METERED_FOR))
            .toEpochMilli();
    return new Meters(agentId, List.of(), List.of(new Stretch(fromMs, fromMs, 0)));
  }

  Optional<Meter> of(String device) {
    return meters.stream().filter(meter -> meter.device().equals(device)).findAny();
  }

  /** The same with a device's meter, and without those that have long been silent. */
  Meters with(Meter changed, Instant now) {
    Stream<Meter> others =
        meters.stream()
            .filter(meter -> !meter.device().equals(changed.device()) && isHeard(meter, now));
    return new Meters(agentId, Stream.concat(others, Stream.of(changed)).toList(), planned);
  }

  private static boolean isHeard(Meter meter, Instant now) {
    return meter.readUntilMs() > now.minus(LATEST).toEpochMilli();
  }

  /** The time up to which all its devices that still report have done so. */
  Instant readUntil(Instant now) {
    return Instant.ofEpochMilli(
        meters.stream()
            .filter(meter -> isHeard(meter, now))
            .mapToLong(Meter::readUntilMs)
            .reduce(now.toEpochMilli(), Math::min));
  }

  /** The same, with what a timetable has planned up to a time, before it is replaced. */
  Meters remembering(Timetable adopted, Instant until, Instant now) {
    List<Stretch> kept =
        Stretch.between(
            plannedUntil(adopted, until.toEpochMilli()),
            now.minus(DeviceSource.METERED_FOR).toEpochMilli(),
            Long.MAX_VALUE);
    return kept.isEmpty() ? this : new Meters(agentId, meters, kept);
  }

  private List<Stretch> plannedUntil(Timetable adopted, long untilMs) {
    long fromMs = planned.get(planned.size() - 1).toMs();
    return Stream.concat(
            planned.stream(), adopted.power(device -> true).between(fromMs, untilMs).stream())
        .toList();
  }

  /**
   * What an agent drew in a period, if each device has readings for it or is known to have been
   * idle. One that has never had a reading is never known, or its answers would show when its car
   * is away.
   */
  static Optional<DeviceSource.Drawn> drawn(
      Optional<Meters> stored, TrackedDevices home, Timetable adopted, Horizon period) {
    if (stored.isEmpty()) {
      return home.all().isEmpty()
              && adopted.schedules().stream().allMatch(one -> one.schedule().devices().isEmpty())
          ? Optional.of(new DeviceSource.Drawn(0, 0, false))
          : Optional.empty();
    }
    Meters own = stored.get();
    Stretch whole = Stretch.of(new double[1], period).get(0);
    if (own.planned.get(0).fromMs() > whole.fromMs()
        || !home.all().stream().allMatch(one -> own.covers(one.device(), whole))) {
      return Optional.empty();
    }
    List<Stretch> read = own.meters.stream().flatMap(Meters::known).toList();
    return Optional.of(
        new DeviceSource.Drawn(
            Stretch.meanKw(read, period)[0],
            Stretch.meanKw(own.plannedUntil(adopted, whole.toMs()), period)[0],
            own.meters.stream().anyMatch(meter -> isHeard(meter, period.start()))));
  }

  private boolean covers(Device device, Stretch period) {
    Stretch active = period;
    if (device instanceof Ev car) {
      active = period.within(car.arrival().toEpochMilli(), car.departure().toEpochMilli());
    } else if (device instanceof Appliance appliance) {
      active =
          period.within(appliance.earliest().toEpochMilli(), appliance.latest().toEpochMilli());
    }
    double readHours =
        Stretch.between(
                of(device.id()).stream().flatMap(Meters::known).toList(),
                active.fromMs(),
                active.toMs())
            .stream()
            .mapToDouble(Stretch::hours)
            .sum();
    return device instanceof Fuse || active.hours() - readHours <= OPEN_SHARE * period.hours();
  }

  private static Stream<Stretch> known(Meter meter) {
    return meter.drawn().stream()
        .filter(part -> part.kw() == 0 || part.toMs() - part.fromMs() <= LONGEST_MS);
  }
}
