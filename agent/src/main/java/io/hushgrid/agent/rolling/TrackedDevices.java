package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One agent's stated devices for a horizon, each matched with its track. */
final class TrackedDevices {
  private static final Duration SESSIONS_KEPT = Duration.ofDays(2);

  private final Horizon horizon;
  private final Headroom headroom;
  private final Map<String, Device> stated = new LinkedHashMap<>();
  private final Map<String, Followed<?>> followed = new LinkedHashMap<>();
  private final List<Track> overSessions = new ArrayList<>();
  private final List<Track> lapsed = new ArrayList<>();

  /** The tracks of stated stays that come after the reported one of the same car. */
  private final Map<String, Track> waiting = new HashMap<>();

  /** The devices as they are now. A car that nothing has happened to still needs all its energy. */
  static TrackedDevices atPresent(
      List<Device> devices, List<Track> tracks, Headroom headroom, Horizon horizon, Instant now) {
    return new TrackedDevices(devices, tracks, headroom, horizon, now, now);
  }

  /** The devices for a plan, whose horizon's start is what their stated amounts are for. */
  static TrackedDevices forPlan(
      List<Device> devices, List<Track> tracks, Headroom headroom, Horizon horizon, Instant now) {
    Instant firstOpen = Collections.max(List.of(now, horizon.start()));
    return new TrackedDevices(devices, tracks, headroom, horizon, firstOpen, horizon.start());
  }

  /** A reported stay that is over as of some time gives way to a later stated one. */
  private TrackedDevices(
      List<Device> devices,
      List<Track> tracks,
      Headroom headroom,
      Horizon horizon,
      Instant asOf,
      Instant carsStatedAt) {
    this.horizon = horizon;
    this.headroom = headroom;
    List<Track> unclaimed = new ArrayList<>(tracks);
    for (Device device : devices) {
      stated.put(device.id(), device);
      Instant statedAt = device instanceof Ev ? carsStatedAt : horizon.start();
      Track track = claim(device, unclaimed).orElseGet(() -> Track.asStated(device, statedAt));
      put(new Followed<>(device, track));
    }
    for (Track track : unclaimed) {
      Session session = track.session();
      if (session == null) {
        lapsed.add(track);
      } else if (standsIn(session, stated.get(track.device()), asOf)) {
        follow(track, session);
      } else {
        overSessions.add(track);
      }
    }
  }

  private Optional<Track> claim(Device device, List<Track> unclaimed) {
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
            .min(
                Comparator.comparing((Track track) -> !track.device().equals(device.id()))
                    .thenComparingLong(Track::plannedUntilMs));
    found.ifPresent(unclaimed::remove);
    return found;
  }

  /** A stay that is over still hides the stated charge that it was, but not a later one. */
  private static boolean standsIn(Session session, @Nullable Device device, Instant asOf) {
    return device == null
        || (device instanceof Ev car
            && (session.departure().isAfter(asOf) || car.arrival().isBefore(session.departure())));
  }

  private void follow(Track track, Session session) {
    Ev car =
        stated.get(track.device()) instanceof Ev known
            ? known
            : new Ev(track.device(), session.arrival(), session.departure(), 0, 0);
    Followed<?> before = followed.get(track.device());
    if (before != null && before.track().session() == null) {
      waiting.put(track.device(), before.track());
    }
    if (car.arrival().isBefore(session.departure())) {
      waiting.remove(track.device());
    }
    double leastKw = track.charger().map(Charger::leastKw).orElse(0.0);
    Ev staying =
        car.staying(session.arrival(), session.departure(), track.kwh(), session.maxKw(), leastKw);
    put(new Followed<>(staying, track));
  }

  Horizon horizon() {
    return horizon;
  }

  Headroom headroom() {
    return headroom;
  }

  /** Has a car follow a stay that an event has told of. */
  void stay(Track track) {
    overSessions.removeIf(over -> over.device().equals(track.device()));
    follow(track, requireNonNull(track.session()));
  }

  Optional<Ev> statedCar(String id) {
    return stated.get(id) instanceof Ev car ? Optional.of(car) : Optional.empty();
  }

  Collection<Followed<?>> all() {
    return followed.values();
  }

  /** What the cars have been told, on their present stays and on later ones. */
  List<Stretch> courses() {
    return Stream.concat(cars().stream().map(Followed::track), waiting.values().stream())
        .flatMap(track -> track.course().stream())
        .toList();
  }

  Optional<Followed<?>> find(String device) {
    return Optional.ofNullable(followed.get(device));
  }

  Optional<Followed<Ev>> car(String id) {
    return find(id).flatMap(one -> one.as(Ev.class));
  }

  void put(Followed<?> one) {
    followed.put(one.id(), one);
  }

  List<Followed<Ev>> cars() {
    return followed.values().stream().flatMap(one -> one.as(Ev.class).stream()).toList();
  }

  Optional<Followed<Fuse>> fuse() {
    return followed.values().stream().flatMap(one -> one.as(Fuse.class).stream()).findFirst();
  }

  /** What is planned for a car's stated stay, if that comes after the one that it has reported. */
  List<Stretch> laterCourseOf(String car) {
    return waiting.containsKey(car) ? waiting.get(car).course() : List.of();
  }

  /** The cars that are known from events alone. */
  List<Followed<Ev>> addedCars() {
    return cars().stream().filter(car -> !stated.containsKey(car.id())).toList();
  }

  CarDraws draws() {
    return draws(headroom::limitOn, false, Long.MIN_VALUE);
  }

  private CarDraws draws(
      UnaryOperator<PowerOverTime> limitOn, boolean driverWins, long notBeforeMs) {
    List<Followed<Ev>> cars = cars();
    PowerOverTime limit =
        headroom.spare().isEmpty() || cars.isEmpty()
            ? null
            : limitOn.apply(
                PowerOverTime.sumOf(
                    cars.stream().flatMap(car -> car.track().course().stream()).toList()));
    return new CarDraws(
        cars,
        fuse().map(fuse -> statedRoom().set(fuse.track().course())).orElse(null),
        limit,
        driverWins,
        notBeforeMs);
  }

  /**
   * Makes what the cars are to draw between two times their courses, under a limit that follows
   * from their present ones.
   */
  void tell(
      UnaryOperator<PowerOverTime> limitOn,
      boolean driverWins,
      Instant from,
      Instant now,
      Instant until) {
    cars().stream()
        .filter(
            car -> car.device().arrival().isBefore(until) && car.device().departure().isAfter(from))
        .forEach(car -> put(car.with(car.track().pinned(now))));
    note(draws(limitOn, driverWins, from.toEpochMilli()), now, until);
  }

  /** What the fuse leaves for all devices in each period; infinite if there is none. */
  double[] statedRoomKw() {
    return fuse()
        .map(fuse -> fuse.device().room().mostKw())
        .orElseGet(() -> RunConditions.of(horizon).each(Double.POSITIVE_INFINITY));
  }

  /** The same at all times. Outside the horizon, it is what the fuse usually leaves. */
  private PowerOverTime statedRoom() {
    double[] kw = statedRoomKw();
    double medianKw = Arrays.stream(kw).sorted().toArray()[(kw.length - 1) / 2];
    return new PowerOverTime(medianKw).set(Stretch.of(kw, horizon));
  }

  /** Whether a device is there, and takes its room under the fuse before the cars do. */
  boolean goesBeforeCars(String id) {
    return followed.containsKey(id) && car(id).isEmpty();
  }

  /**
   * Takes an event. What the cars were told until now stands, so that the event cannot alter what
   * they are reckoned to have drawn.
   */
  void report(String id, DeviceEvent event, Instant now, Timetable adopted) {
    note(Long.MIN_VALUE, now, now);
    fuse().ifPresent(fuse -> pinDown(fuse, now, adopted));
    new Reporting(this).apply(id, event, now);
    note(now.toEpochMilli(), now, now);
  }

  /**
   * A car behind a fuse is reckoned by the room there and by the other cars, so neither may move
   * with the horizon any more. The room is taken afresh, since the fuse may have been restated.
   */
  private void pinDown(Followed<Fuse> fuse, Instant now, Timetable adopted) {
    Instant oldest = now.minus(DeviceEvent.LATEST);
    cars().forEach(car -> put(car.with(car.track().pinned(now))));
    long nowMs = now.toEpochMilli();
    long fromMs = Math.max(nowMs, horizon.start().toEpochMilli());
    long toMs = horizon.end().toEpochMilli();
    PowerOverTime fresh =
        statedRoom().less(adopted.power(this::goesBeforeCars).between(nowMs, Long.MAX_VALUE));
    // Outside this horizon, an earlier one knew the fuse better.
    fresh.set(Stretch.between(fuse.track().course(), Long.MIN_VALUE, fromMs));
    fresh.set(Stretch.between(fuse.track().course(), toMs, Long.MAX_VALUE));
    long endMs = Math.max(toMs, fuse.track().plannedUntilMs());
    put(fuse.with(fuse.track().following(fresh.between(oldest.toEpochMilli(), endMs))));
  }

  /**
   * Makes the cars' draws their courses up to some time, and reckons their amounts from now. A car
   * that is as stated keeps its amount for the first plan.
   *
   * @param notBeforeMs no car adds to its course before then
   */
  void note(long notBeforeMs, Instant now, Instant until) {
    note(draws(headroom::limitOn, false, notBeforeMs), now, until);
  }

  private void note(CarDraws draws, Instant now, Instant until) {
    for (Followed<Ev> car : cars()) {
      Track track = car.track();
      if (!track.isAsStated()) {
        List<Stretch> told = draws.wholeStayOf(car);
        Track noted = track.following(Stretch.joined(told, until.toEpochMilli(), track.course()));
        boolean begun = track.hasBegun(now);
        put(car.with(begun ? noted.from(now, car.amountAt(draws.of(car), now)) : noted));
      }
    }
  }

  /**
   * The devices as they will stand at the horizon's start. Cars that have left by then are no
   * longer among them. If it has begun, a car that is being followed can be planned only from now.
   */
  List<Device> devices(Instant now) {
    return devices(now, false);
  }

  /**
   * The same, for a run.
   *
   * @param mayGoShort whether the run has a plan even if a hurried car cannot charge flat out. If
   *     not, such a car only asks to be done as soon as its headroom has let it
   */
  List<Device> devices(Instant now, boolean mayGoShort) {
    boolean reckoned = cars().stream().anyMatch(car -> !car.track().isAsStated());
    CarDraws draws = reckoned ? draws() : null;
    List<Device> devices = new ArrayList<>();
    for (Followed<?> one : followed.values()) {
      Track track = one.track();
      boolean isCar = !goesBeforeCars(one.id());
      boolean late = isCar && track.hasBegun(now) && now.isAfter(horizon.start());
      Instant start = late ? now : horizon.start();
      List<Stretch> doing = isCar && draws != null ? draws.of(one) : track.course();
      Device device =
          Carried.by(one.device()).resumed(one.amountAt(doing, start), track.course(), horizon);
      if (!(device instanceof Ev car)) {
        devices.add(device);
      } else if (car.departure().isAfter(start)) {
        Ev present = late ? car.from(now) : car;
        devices.add(
            track.hurried() ? CarDraw.hurried(present, start, mayGoShort ? null : doing) : present);
      }
    }
    return devices;
  }

  /** The tracks that are worth keeping: a device that nothing has happened to needs none. */
  List<Track> tracks(Instant now) {
    Stream<Track> over =
        overSessions.stream()
            .filter(track -> requireNonNull(track.session()).departure().isAfter(now));
    // A charging log lists no car that has left by the horizon's start, though it may be there now.
    Stream<Track> earlier =
        lapsed.stream()
            .filter(track -> track.plannedUntilMs() > now.toEpochMilli())
            .filter(track -> track.plannedUntilMs() <= horizon.start().toEpochMilli());
    Stream<Track> current =
        Stream.concat(
            Stream.concat(earlier, waiting.values().stream()),
            followed.values().stream().map(Followed::track));
    return Stream.concat(over, current.filter(track -> isOfUse(track, now))).toList();
  }

  private boolean isOfUse(Track track, Instant now) {
    Session session = track.session();
    if (session == null) {
      return !track.isAsStated();
    }
    return stated.containsKey(track.device())
        || session.departure().plus(SESSIONS_KEPT).isAfter(now);
  }

  /** Those tracks, and the stored ones that no device has a use for in this horizon. */
  List<Track> allTracks(Instant now) {
    return Stream.concat(tracks(now).stream(), lapsed.stream()).distinct().toList();
  }
}
