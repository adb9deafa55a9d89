package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceType;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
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
 * @param course What the adopted schedules have it do, in order: a store's net gain, or another
 *     device's draw.
 */
record Track(
    String device,
    String statement,
    @Nullable Session session,
    @Nullable Instant reportedAt,
    Instant at,
    double kwh,
    List<Stretch> course) {
  /** A device's track before anything has happened to it. */
  static Track asStated(Device device, Instant start) {
    return new Track(
        device.id(), statementOf(device), null, null, start, device.amount().orElse(0), List.of());
  }

  /** Stored tracks are matched by these words, so they never change. */
  static String statementOf(Device device) {
    String type = DeviceType.of(device).label();
    return Character.toUpperCase(type.charAt(0))
        + type.substring(1)
        + " "
        + device.identity()
        + " "
        + Double.toHexString(device.amount().orElse(0));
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
              device.netKw(kw[t], t, horizon));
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

  /** Where the adopted schedules end. */
  long plannedUntilMs() {
    return course.isEmpty() ? Long.MIN_VALUE : course.get(course.size() - 1).toMs();
  }

  /**
   * The amount at a time. Where no schedule covers it, a car draws all it can and any other
   * device's amount holds.
   */
  double amountAt(Device of, Instant time) {
    long toMs = time.toEpochMilli();

    double amount = kwh;
    for (Stretch whole : of instanceof Ev car ? drawOf(car) : course) {
      Stretch part = whole.within(at.toEpochMilli(), toMs);
      amount = of.amountAfter(amount, part.kw(), part.hours());
    }
    return amount;
  }

  /** A car's draw with no gaps, from the time of the amount until it leaves. */
  List<Stretch> drawOf(Ev car) {
    long end = car.departure().toEpochMilli();
    long reached = Math.max(at.toEpochMilli(), car.arrival().toEpochMilli());
    double needed = kwh;
    List<Stretch> draw = new ArrayList<>();
    List<Stretch> planned = new ArrayList<>(course);
    planned.add(new Stretch(end, end, 0));
    for (Stretch whole : planned) {
      Stretch part = whole.within(reached, end);
      long gapEnd = Math.min(part.fromMs(), end);
      long fullAt =
          reached
              + (needed <= 1e-7
                  ? 0
                  : (long)
                      Math.min(
                          (double) (gapEnd - reached),
                          Math.ceil(car.hoursFor(needed) * 3_600_000)));
      for (Stretch next :
          List.of(
              new Stretch(reached, fullAt, car.maxKw()),
              new Stretch(fullAt, gapEnd, 0),
              new Stretch(part.fromMs(), part.toMs(), Math.min(part.kw(), car.maxKw())))) {
        if (next.toMs() > next.fromMs()) {
          draw.add(next);
          needed = car.amountAfter(needed, next.kw(), next.hours());
          reached = next.toMs();
        }
      }
    }
    return draw;
  }

  /** The same track, with a measured amount. */
  Track reported(Instant time, double amount) {
    return new Track(device, statement, session, time, time, amount, course);
  }

  /** Follows a new schedule from its horizon's start, and sums up what lies before a time. */
  Track adopting(Device of, Instant start, List<Stretch> schedule, Instant settled) {
    // A stated amount is for the first horizon, whichever run was the first to plan one.
    Instant known = reportedAt == null && start.isBefore(at) ? start : at;
    Instant from = settled.isAfter(known) ? settled : known;
    Stream<Stretch> before =
        course.stream()
            .map(
                old ->
                    old.within(
                        of.needsItsPast() ? Long.MIN_VALUE : settled.toEpochMilli(),
                        start.toEpochMilli()))
            .filter(part -> part.hours() > 0);
    return new Track(
        of.id(),
        statement,
        session,
        reportedAt,
        from,
        amountAt(of, from),
        Stream.concat(before, schedule.stream()).toList());
  }
}
