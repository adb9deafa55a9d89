package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One agent's stated devices for a horizon, each matched with its track. */
final class TrackedDevices {
  private static final Duration SESSIONS_KEPT = Duration.ofDays(2);
  private static final int MAX_SESSIONS = 64;

  private final Horizon horizon;
  private final Map<String, Device> stated = new LinkedHashMap<>();
  private final Map<String, Followed> followed = new LinkedHashMap<>();
  private final List<Track> overSessions = new ArrayList<>();

  private final List<Track> lapsed = new ArrayList<>();

  /** A device with its times and limits as they now stand. Its amount is the track's. */
  record Followed(Device device, Track track) {}

  TrackedDevices(List<Device> devices, List<Track> tracks, Horizon horizon) {
    this.horizon = horizon;
    List<Track> unclaimed = new ArrayList<>(tracks);
    for (Device device : devices) {
      stated.put(device.id(), device);
      followed.put(device.id(), new Followed(device, claim(device, unclaimed)));
    }
    for (Track track : unclaimed) {
      Session session = track.session();
      if (session == null) {
        lapsed.add(track);
      } else if (standsIn(session, stated.get(track.device()))) {
        follow(track, session);
      } else {
        overSessions.add(track);
      }
    }
  }

  private Track claim(Device device, List<Track> unclaimed) {
    String statement = Track.statementOf(device);
    Optional<Track> found =
        unclaimed.stream()
            .filter(track -> track.statement().equals(statement))
            // A flexible device's energy is owed anew in a horizon that no adopted schedule reaches
            // into.
            .filter(
                track ->
                    !(device instanceof Flexible)
                        || track.plannedUntilMs() > horizon.start().toEpochMilli())
            .min(Comparator.comparing(track -> !track.device().equals(device.id())));
    found.ifPresent(unclaimed::remove);
    return found.orElseGet(() -> Track.asStated(device, horizon.start()));
  }

  /** A stay that is over still hides the stated charge that it was, but not a later one. */
  private boolean standsIn(Session session, @Nullable Device device) {
    return device == null
        || (device instanceof Ev car
            && (session.departure().isAfter(horizon.start())
                || car.arrival().isBefore(session.departure())));
  }

  private void follow(Track track, Session session) {
    Ev car =
        stated.get(track.device()) instanceof Ev known
            ? known
            : new Ev(track.device(), session.arrival(), session.departure(), 0, 0);
    Charger charger = session.charger();
    followed.put(
        track.device(),
        new Followed(
            car.staying(
                session.arrival(),
                session.departure(),
                track.kwh(),
                session.maxKw(),
                charger == null ? 0 : charger.leastKw()),
            track));
  }

  Optional<Followed> find(String device) {
    return Optional.ofNullable(followed.get(device));
  }

  /**
   * The devices as they will stand at the horizon's start. Cars that have left by then are no
   * longer among them.
   */
  List<Device> devices() {
    return followed.values().stream()
        .filter(one -> !(one.device instanceof Ev car) || car.departure().isAfter(horizon.start()))
        .map(
            one ->
                one.device
                    .withAmount(one.track.amountAt(one.device, horizon.start()))
                    .knowing(one.track.course(), horizon))
        .toList();
  }

  /** The tracks that are worth keeping: a device that nothing has happened to needs none. */
  List<Track> tracks(Instant now) {
    Stream<Track> over =
        overSessions.stream()
            .filter(track -> requireNonNull(track.session()).departure().isAfter(now));
    return Stream.concat(
            over,
            followed.values().stream().map(Followed::track).filter(track -> isOfUse(track, now)))
        .toList();
  }

  private boolean isOfUse(Track track, Instant now) {
    Session session = track.session();
    if (session == null) {
      return track.reportedAt() != null || !track.course().isEmpty();
    }
    return stated.containsKey(track.device())
        || session.departure().plus(SESSIONS_KEPT).isAfter(now);
  }

  /** The stored tracks that no device has a use for in this horizon. */
  List<Track> lapsed() {
    return lapsed;
  }

  /**
   * A car that came after the run froze its devices must not take the schedule of the one before.
   */
  private static boolean isAsPlanned(Device device, List<Device> planned) {
    return planned.stream()
        .filter(then -> then.id().equals(device.id()) && then.getClass() == device.getClass())
        .anyMatch(
            then ->
                !(device instanceof Ev car && then instanceof Ev was)
                    || (car.arrival().toEpochMilli() == was.arrival().toEpochMilli()
                        && car.departure().toEpochMilli() == was.departure().toEpochMilli()));
  }

  void adopt(List<DeviceSchedule> schedules, List<Device> planned, Instant settled) {
    for (DeviceSchedule schedule : schedules) {
      find(schedule.device())
          .filter(one -> one.device.amount().isPresent() && isAsPlanned(one.device, planned))
          .ifPresent(
              one ->
                  followed.put(
                      schedule.device(),
                      new Followed(
                          one.device,
                          one.track.adopting(
                              one.device,
                              horizon.start(),
                              Track.courseOf(one.device, horizon, schedule.kw()),
                              settled))));
    }
  }

  void apply(String id, DeviceEvent event) {
    Followed known = followed.get(id);
    Instant latest = known == null ? null : known.track.reportedAt();
    if (latest != null && event.at().isBefore(latest)) {
      throw new BadInputException(
          "device "
              + Wording.quote(id)
              + " has reported something later, at "
              + horizon.format(latest));
    }
    if (event instanceof DeviceEvent.Level level) {
      measure(
          id,
          event.at(),
          device -> device.amountAtLevel(level.kwh()),
          "water heater, battery or car with a capacity "
              + Wording.quote(id)
              + "; for another car, send plug-in with the energyKwh that it still needs");
      return;
    }
    if (event instanceof DeviceEvent.Temperature room) {
      measure(
          id,
          event.at(),
          device -> device.amountAtTemperature(room.celsius()),
          "heat pump " + Wording.quote(id));
      return;
    }
    if (known == null ? event instanceof DeviceEvent.Unplug : !(known.device instanceof Ev)) {
      throw new BadInputException("this agent has no car " + Wording.quote(id));
    }
    if (known == null && followed.size() - stated.size() >= MAX_SESSIONS) {
      throw new BadInputException(
          "this agent has the limit of "
              + MAX_SESSIONS
              + " cars that are known from events alone; use one id for each connector");
    }
    Double statedKw = stated.get(id) instanceof Ev car ? car.maxKw() : null;
    new Stays(id, known, statedKw)
        .after(event)
        .ifPresent(
            track -> {
              overSessions.removeIf(over -> over.device().equals(id));
              follow(track, requireNonNull(track.session()));
            });
  }

  private void measure(
      String id, Instant at, Function<Device, OptionalDouble> reading, String wanted) {
    Followed known = followed.get(id);
    OptionalDouble amount = known == null ? OptionalDouble.empty() : reading.apply(known.device);
    if (known == null || amount.isEmpty()) {
      throw new BadInputException("this agent has no " + wanted);
    }
    followed.put(id, new Followed(known.device, known.track.reported(at, amount.getAsDouble())));
  }
}
