package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.ocpp.Charger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One car's draw, as it is put together from its plan and from what that leaves missing. */
final class CarDraw {
  /** Less energy than this is a solver's rounding, and is neither made up for nor reported. */
  static final double NEGLIGIBLE_KWH = 1e-4;

  private static final double NEGLIGIBLE_KW = 1e-4;
  private static final double MS_PER_HOUR = 3_600_000;

  final Ev car;
  private final Track track;
  private final long fromMs;
  private final long toMs;
  private final long notBeforeMs;
  private final List<Stretch> plan;
  private final PowerOverTime drawn = new PowerOverTime(0);
  private CarRoom room;

  /** What it has yet to gain, counting all that it will feed in. */
  private double missingKwh;

  /**
   * A car that feeds in as planned, and draws nothing yet.
   *
   * @param kept which parts of its course it is to follow
   * @param room what it shares with the agent's other cars
   * @param notBeforeMs until then it only follows its course
   */
  CarDraw(Followed<Ev> one, UnaryOperator<List<Stretch>> kept, CarRoom room, long notBeforeMs) {
    car = one.device();
    track = one.track();
    this.notBeforeMs = notBeforeMs;
    this.room = room;
    fromMs = Math.max(track.at().toEpochMilli(), car.arrival().toEpochMilli());
    toMs = car.departure().toEpochMilli();
    List<Stretch> whole = Stretch.between(track.course(), fromMs, toMs);
    plan = kept.apply(whole);
    // What a plan has left out for the grid's sake is not made up for, but what it gives may be
    // had.
    double wanted =
        Math.max(track.kwh() - track.plannedShortKwh(), Math.min(track.kwh(), gainKwh(car, whole)));
    CarBattery battery = car.battery();
    missingKwh =
        battery == null
            ? wanted
            : Math.min(
                track.kwh() - car.needAtLevel(battery.capacityKwh()),
                Math.max(wanted, track.kwh() - car.needAtLevel(battery.minKwh())));
    plan.stream().filter(part -> part.kw() < 0).forEach(this::take);
  }

  /** For how many hours it could idle, and still get its energy. */
  double spareHours() {
    return track.hurried() ? 0 : (toMs - fromMs) / MS_PER_HOUR - car.hoursFor(track.kwh());
  }

  /** Charges as planned, until it has its energy. */
  void followPlan() {
    for (Stretch part : plan) {
      // Each period stays a stretch of its own, so that a station gives it its own energy.
      drawn.add(new Stretch(part.fromMs(), part.toMs(), 0));
      if (part.kw() > 0) {
        charge(part.fromMs(), part.toMs(), Math.min(part.kw(), car.maxKw()), 0);
      }
    }
  }

  /** Draws what is missing as early as it can, where no plan has a say. */
  void fillGaps() {
    long from = Math.max(fromMs, notBeforeMs);
    for (Stretch part : plan) {
      // Charging before a plan that feeds in could find the battery full.
      if (!feedsIn()) {
        charge(from, part.fromMs(), car.maxKw(), NEGLIGIBLE_KWH);
      }
      from = Math.max(from, part.toMs());
    }
    charge(from, toMs, car.maxKw(), NEGLIGIBLE_KWH);
  }

  /** Draws what is still missing on top of its plan, as early as it can. */
  void topUp() {
    if (!feedsIn()) {
      charge(Math.max(fromMs, notBeforeMs), toMs, car.maxKw(), NEGLIGIBLE_KWH);
    }
  }

  /**
   * Draws what is still missing past the grid's limit. Unless it is hurried, it does so as late as
   * it can, since a later run may yet find room.
   */
  void passLimit() {
    room = room.pastLimit();
    List<Stretch> parts = new ArrayList<>(drawn.between(Math.max(fromMs, notBeforeMs), toMs));
    if (!track.hurried()) {
      Collections.reverse(parts);
    }
    for (Stretch part : feedsIn() ? List.<Stretch>of() : parts) {
      long neededMs =
          (long) Math.ceil(missingKwh / car.gainKw(car.maxKw() - part.kw()) * MS_PER_HOUR);
      if (!track.hurried() && neededMs > 0 && neededMs < part.toMs() - part.fromMs()) {
        charge(part.toMs() - neededMs, part.toMs(), car.maxKw(), NEGLIGIBLE_KWH);
      }
      charge(part.fromMs(), part.toMs(), car.maxKw(), NEGLIGIBLE_KWH);
    }
  }

  /** Raises its power towards a value, until no more than some energy is missing. */
  private void charge(long startMs, long endMs, double wantedKw, double enoughKwh) {
    for (Stretch before : drawn.between(startMs, endMs)) {
      for (Stretch free : room.between(before.fromMs(), before.toMs())) {
        double kw =
            before.kw() + free.kw() < wantedKw - NEGLIGIBLE_KW ? before.kw() + free.kw() : wantedKw;
        // A station gives less than its least power as a shorter run. That keeps the headroom,
        // which is a mean, but must fit the fuse.
        boolean tooLittle = kw < wantedKw && before.kw() + room.fuse().meanKw(free) < leastKw();
        if (missingKwh <= Math.max(enoughKwh, 1e-9) || tooLittle || kw <= before.kw()) {
          continue;
        }
        double gainKw = car.gainKw(kw - before.kw());
        long until =
            gainKw * free.hours() <= missingKwh + NEGLIGIBLE_KWH / 100
                ? free.toMs()
                : free.fromMs() + (long) Math.ceil(missingKwh / gainKw * MS_PER_HOUR - 1e-6);
        take(new Stretch(free.fromMs(), until, kw - before.kw()));
      }
    }
  }

  private void take(Stretch more) {
    drawn.add(more);
    room.subtract(more);
    missingKwh -= car.gainKw(more.kw()) * more.hours();
  }

  private double leastKw() {
    return Math.max(car.rules() == null ? 0 : car.rules().minKw(), chargerOf(car, track).leastKw());
  }

  /** What is known of a car's station, or else the usual. */
  static Charger chargerOf(Ev car, Track track) {
    return track.charger().orElseGet(() -> Charger.usualFor(car.maxKw()));
  }

  private boolean feedsIn() {
    return plan.stream().anyMatch(part -> part.kw() < 0 && part.toMs() > notBeforeMs);
  }

  /**
   * Whether a car that feeds in is never above its capacity, nor feeds in below its least level.
   */
  boolean keepsItsLevels() {
    CarBattery battery = car.battery();
    if (battery == null || !feedsIn()) {
      return !feedsIn();
    }
    double need = track.kwh();
    for (Stretch part : stretches()) {
      need -= car.gainKw(part.kw()) * part.hours();
      boolean overfull = need < car.needAtLevel(battery.capacityKwh()) - NEGLIGIBLE_KWH;
      boolean drained = part.kw() < 0 && need > car.needAtLevel(battery.minKwh()) + NEGLIGIBLE_KWH;
      if (part.toMs() > notBeforeMs && (overfull || drained)) {
        return false;
      }
    }
    return true;
  }

  /** What it goes without, beyond what its plan chose. */
  double missingKwh() {
    return Math.max(0, missingKwh);
  }

  /** Its draw with no gaps, from the time of its track's amount until it leaves. */
  List<Stretch> stretches() {
    return drawn.between(fromMs, toMs);
  }

  /** By how much a course lessens what a car needs. */
  static double gainKwh(Ev car, List<Stretch> course) {
    return course.stream().mapToDouble(part -> car.gainKw(part.kw()) * part.hours()).sum();
  }

  /**
   * A car that leaves as soon as it can have its energy.
   *
   * @param draw what it has been told, which it need not beat; null to have it charge flat out
   */
  static Ev hurried(Ev car, Instant start, @Nullable List<Stretch> draw) {
    long doneMs =
        start.toEpochMilli()
            + (long) Math.ceil(Math.max(0, car.hoursFor(car.energyKwh())) * MS_PER_HOUR)
            + 1;
    if (draw != null) {
      List<Stretch> ahead = Stretch.between(draw, start.toEpochMilli(), Long.MAX_VALUE);
      doneMs =
          gainKwh(car, ahead) < car.energyKwh() - NEGLIGIBLE_KWH
              ? Long.MAX_VALUE
              : ahead.stream()
                  .filter(part -> part.kw() > 0)
                  .mapToLong(Stretch::toMs)
                  .reduce(doneMs, Math::max);
    }
    return doneMs < car.departure().toEpochMilli() ? car.until(Instant.ofEpochMilli(doneMs)) : car;
  }
}
