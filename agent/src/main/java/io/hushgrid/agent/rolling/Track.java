package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceType;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One device's amount over time: a store's level, or the energy that any other still needs.
 *
 * @param device The device's id.
 * @param statement The stated figures that it began from; it lapses when they change. Empty for a
 *     session.
 * @param session A car's stay, if events have told of it.
 * @param reportedAt When its latest event happened; null if it has had none.
 * @param at The time from which the amount is reckoned.
 * @param kwh The amount then.
 * @param course What the adopted schedules have it do, in order: a store's net gain, another
 *     device's draw, or the room that a fuse leaves for cars. A car's past is what it was told.
 * @param plannedShortKwh What the last plan chose to leave a car short by; negative if it fills a
 *     two-way car past its target.
 * @param hurried Whether its driver has asked for a car to charge now.
 */
record Track(
    String device,
    String statement,
    @Nullable Session session,
    @Nullable Instant reportedAt,
    Instant at,
    double kwh,
    List<Stretch> course,
    double plannedShortKwh,
    boolean hurried) {

  /** A device's track before anything has happened to it. */
  static Track asStated(Device device, Instant start) {
    return new Track(
        device.id(),
        statementOf(device),
        null,
        null,
        start,
        Carried.by(device).amount().orElse(0),
        List.of(),
        0,
        false);
  }

  /** Stored tracks are matched by these words, so they never change. */
  static String statementOf(Device device) {
    String type = DeviceType.of(device).label();
    return Character.toUpperCase(type.charAt(0))
        + type.substring(1)
        + " "
        + Carried.by(device).identity()
        + " "
        + Double.toHexString(Carried.by(device).amount().orElse(0));
  }

  /**
   * A schedule as a course. A car takes a period's energy in the part for which it is plugged in.
   */
  static List<Stretch> courseOf(Device device, Horizon horizon, double[] kw) {
    List<Stretch> course = new ArrayList<>();
    for (int t = 0; t < kw.length; t++) {
      Stretch next =
          new Stretch(
              horizon.startOf(t).toEpochMilli(),
              horizon.startOf(t + 1).toEpochMilli(),
              Carried.by(device).netKw(kw[t], t, horizon));
      if (device instanceof Ev car) {
        Stretch plugged = next.within(car.arrival().toEpochMilli(), car.departure().toEpochMilli());
        if (plugged.hours() == 0) {
          continue;
        }
        next =
            new Stretch(
                plugged.fromMs(), plugged.toMs(), kw[t] * horizon.hours() / plugged.hours());
      }
      if (next.kw() == 0 && !course.isEmpty() && course.get(course.size() - 1).kw() == 0) {
        next = new Stretch(course.remove(course.size() - 1).fromMs(), next.toMs(), 0);
      }
      course.add(next);
    }
    return course;
  }

  /** Whether neither an event nor a plan has touched it. */
  boolean isAsStated() {
    return reportedAt == null && course.isEmpty();
  }

  /** Whether its amount has begun to follow what the device does. */
  boolean hasBegun(Instant now) {
    return !isAsStated() && !at.isAfter(now);
  }

  /** Where the adopted schedules end. */
  long plannedUntilMs() {
    return course.isEmpty() ? Long.MIN_VALUE : course.get(course.size() - 1).toMs();
  }

  /** What a car has said of its station, if anything. */
  Optional<Charger> charger() {
    return Optional.ofNullable(session).map(Session::charger);
  }

  /** A draw from the time of the amount, with its first stretch as far back as it was told so. */
  List<Stretch> resumed(List<Stretch> draw) {
    if (draw.isEmpty()) {
      return draw;
    }
    Stretch first = draw.get(0);
    long sinceMs = reportedAt == null ? Long.MIN_VALUE : reportedAt.toEpochMilli();
    long fromMs =
        Stretch.between(course, sinceMs, Long.MAX_VALUE).stream()
            .filter(told -> told.fromMs() < first.fromMs() && told.toMs() >= first.fromMs())
            .filter(told -> told.kw() == first.kw())
            .filter(told -> told.toMs() > first.fromMs() || told.fromMs() == sinceMs)
            .mapToLong(Stretch::fromMs)
            .findFirst()
            .orElse(first.fromMs());
    List<Stretch> whole = new ArrayList<>(draw);
    whole.set(0, new Stretch(fromMs, first.toMs(), first.kw()));
    return whole;
  }

  /** The same track, with a measured amount. */
  Track reported(Instant reported, Instant time, double amount) {
    return new Track(
        device, statement, session, reported, time, amount, course, plannedShortKwh, hurried);
  }

  /** The same track, reckoned from another time. */
  Track from(Instant time, double amount) {
    return new Track(
        device, statement, session, reportedAt, time, amount, course, plannedShortKwh, hurried);
  }

  Track following(List<Stretch> other) {
    return new Track(
        device, statement, session, reportedAt, at, kwh, other, plannedShortKwh, hurried);
  }

  /** The same track, as a plan has left it for a device of this id. */
  Track planned(String id, double shortKwh) {
    return new Track(id, statement, session, reportedAt, at, kwh, course, shortKwh, hurried);
  }

  /** The same track, whose car is to get all its energy as soon as it can. */
  Track hurrying() {
    return new Track(device, statement, session, reportedAt, at, kwh, course, 0, true);
  }

  /** The same track, whose amount no longer moves with the horizon. Any event may still follow. */
  Track pinned(Instant now) {
    return isAsStated() ? reported(now.minus(DeviceEvent.LATEST), at, kwh) : this;
  }
}
