package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What an agent's cars draw, whatever has happened since their plan was made. The schedule, the
 * charging profile and the next run all take it from here, so they cannot disagree.
 *
 * <p>Each car follows its plan until it has its energy. It draws what the plan leaves missing as
 * early as it can, within the fuse and its member's headroom.
 */
final class CarDraws {
  private final List<Followed<Ev>> cars;
  private final @Nullable PowerOverTime room;
  private final long notBeforeMs;
  private final boolean driverWins;
  private final Map<String, List<Stretch>> draws = new HashMap<>();

  /**
   * Works out each car's draw.
   *
   * @param room what the fuse leaves for all of them; null if there is no fuse
   * @param limit what the plan and the headroom leave for them; null if no limit is known
   * @param driverWins whether a car passes that limit rather than go short
   * @param notBeforeMs until then a car only follows its course
   */
  CarDraws(
      List<Followed<Ev>> cars,
      @Nullable PowerOverTime room,
      @Nullable PowerOverTime limit,
      boolean driverWins,
      long notBeforeMs) {
    this.cars = cars;
    this.room = room;
    this.driverWins = driverWins;
    this.notBeforeMs = notBeforeMs;
    PowerOverTime any = new PowerOverTime(Double.POSITIVE_INFINITY);
    CarRoom free = new CarRoom(room == null ? any : room, limit == null ? any : limit);
    if (room == null && limit == null) {
      cars.forEach(car -> fit(List.of(car), free));
    } else {
      fit(cars, free);
    }
  }

  /** Keeps as much of the plan as leaves the cars least short, but for a car that is hurried. */
  private void fit(List<Followed<Ev>> together, CarRoom free) {
    UnaryOperator<List<Stretch>> chargingOnly =
        course ->
            course.stream()
                .map(part -> new Stretch(part.fromMs(), part.toMs(), Math.max(0, part.kw())))
                .toList();
    UnaryOperator<List<Stretch>> whole = course -> course;
    UnaryOperator<List<Stretch>> past =
        course -> Stretch.between(course, Long.MIN_VALUE, notBeforeMs);
    List<Function<Track, UnaryOperator<List<Stretch>>>> choices = new ArrayList<>();
    if (together.stream().anyMatch(car -> car.track().hurried())) {
      choices.add(track -> track.hurried() ? past : whole);
    }
    choices.add(track -> whole);
    choices.add(track -> course -> Stretch.joined(course, notBeforeMs, chargingOnly.apply(course)));
    choices.add(track -> past);
    double leastMissingKwh = Double.POSITIVE_INFINITY;
    double pastLimitKwh = Double.POSITIVE_INFINITY;
    double negligibleKwh = CarDraw.NEGLIGIBLE_KWH * together.size();
    for (int choice = 0;
        choice < choices.size() && Math.max(leastMissingKwh, pastLimitKwh) > negligibleKwh;
        choice++) {
      CarRoom left = free.copy();
      List<CarDraw> tried = drawn(together, choices.get(choice), left);
      double missingKwh = tried.stream().mapToDouble(CarDraw::missingKwh).sum();
      double overKwh = driverWins ? 0 : left.pastLimitKwh(notBeforeMs);
      boolean better =
          overKwh < pastLimitKwh - negligibleKwh
              || (overKwh <= pastLimitKwh + negligibleKwh
                  && missingKwh < leastMissingKwh - negligibleKwh);
      if (better && tried.stream().allMatch(CarDraw::keepsItsLevels)) {
        leastMissingKwh = missingKwh;
        pastLimitKwh = overKwh;
        tried.forEach(draw -> draws.put(draw.car.id(), draw.stretches()));
      }
    }
  }

  private List<CarDraw> drawn(
      List<Followed<Ev>> together,
      Function<Track, UnaryOperator<List<Stretch>>> kept,
      CarRoom free) {
    List<CarDraw> all =
        together.stream()
            .map(car -> new CarDraw(car, kept.apply(car.track()), free, notBeforeMs))
            .toList();
    List<CarDraw> urgentFirst =
        all.stream().sorted(Comparator.comparingDouble(CarDraw::spareHours)).toList();
    urgentFirst.forEach(CarDraw::followPlan);
    for (CarDraw draw : urgentFirst) {
      draw.fillGaps();
      draw.topUp();
    }
    if (driverWins) {
      urgentFirst.forEach(CarDraw::passLimit);
    }
    return all;
  }

  /** What a car draws, from the time of its track's amount until it leaves. */
  List<Stretch> of(Followed<?> car) {
    return requireNonNull(draws.get(car.id()));
  }

  /** What a car was told before that time, and its draw from then. */
  List<Stretch> wholeStayOf(Followed<Ev> car) {
    return Stretch.joined(car.track().course(), car.track().at().toEpochMilli(), of(car));
  }

  /** The stretches of them all. */
  List<Stretch> all() {
    return draws.values().stream().flatMap(List::stream).toList();
  }

  /** The fuse is passed where the house counted on a car that no longer feeds in. */
  double pastFuseKwh(Instant from, Instant to) {
    return room == null
        ? 0
        : room.less(all()).between(from.toEpochMilli(), to.toEpochMilli()).stream()
            .filter(part -> part.kw() < 0)
            .mapToDouble(part -> -part.kw() * part.hours())
            .sum();
  }

  /** A car as its station is to charge it from now on. Empty if it has left. */
  Optional<Charge> chargeOf(Followed<Ev> car, Instant now) {
    return alone(car, now)
        .map(charge -> room == null ? charge : charge.within(roomOf(car, room, now)));
  }

  /** The stretch under way stays whole, so that asking again does not start a short run again. */
  private Optional<Charge> alone(Followed<Ev> one, Instant now) {
    Ev car = one.device();
    List<Stretch> ahead =
        one.track().resumed(of(one)).stream()
            .filter(part -> part.toMs() > now.toEpochMilli())
            .toList();
    return ahead.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Charge(ahead, car.maxKw(), CarDraw.chargerOf(car, one.track()), List.of()));
  }

  private List<Stretch> roomOf(Followed<Ev> car, PowerOverTime shared, Instant now) {
    List<Stretch> others =
        cars.stream()
            .filter(other -> !other.id().equals(car.id()))
            .flatMap(other -> alone(other, now).stream())
            .flatMap(charge -> charge.underItsProfile().stream())
            .toList();
    return shared.less(others).between(now.toEpochMilli(), car.device().departure().toEpochMilli());
  }
}
