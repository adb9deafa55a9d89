package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What an agent's cars draw, whatever has happened since their plan was made. The schedule, the
 * charging profile and the next run all take it from here, so they cannot disagree.
 *
 * <p>Each car follows its plan until it has its energy. It draws what the plan leaves missing as
 * early as it can, within the fuse.
 */
final class CarDraws {
  private final List<Followed<Ev>> cars;
  private final @Nullable PowerOverTime room;
  private final long notBeforeMs;
  private final Map<String, List<Stretch>> draws = new HashMap<>();

  /**
   * Works out each car's draw.
   *
   * @param room what the fuse leaves for all of them; null if there is no fuse
   * @param notBeforeMs until then a car only follows its course
   */
  CarDraws(List<Followed<Ev>> cars, @Nullable PowerOverTime room, long notBeforeMs) {
    this.cars = cars;
    this.room = room;
    this.notBeforeMs = notBeforeMs;
    if (room == null) {
      cars.forEach(car -> fit(List.of(car), new PowerOverTime(Double.POSITIVE_INFINITY)));
    } else {
      fit(cars, room);
    }
  }

  /** Keeps as much of the plan as leaves the cars least short. */
  private void fit(List<Followed<Ev>> together, PowerOverTime free) {
    UnaryOperator<List<Stretch>> chargingOnly =
        course ->
            course.stream()
                .map(part -> new Stretch(part.fromMs(), part.toMs(), Math.max(0, part.kw())))
                .toList();
    List<UnaryOperator<List<Stretch>>> choices =
        List.of(
            course -> course,
            course -> Stretch.joined(course, notBeforeMs, chargingOnly.apply(course)),
            course -> Stretch.between(course, Long.MIN_VALUE, notBeforeMs));
    double leastMissingKwh = Double.POSITIVE_INFINITY;
    double negligibleKwh = CarDraw.NEGLIGIBLE_KWH * together.size();
    for (int choice = 0; choice < choices.size() && leastMissingKwh > negligibleKwh; choice++) {
      List<CarDraw> tried = drawn(together, choices.get(choice), free.copy());
      double missingKwh = tried.stream().mapToDouble(CarDraw::missingKwh).sum();
      if (missingKwh < leastMissingKwh - negligibleKwh
          && tried.stream().allMatch(CarDraw::keepsItsLevels)) {
        leastMissingKwh = missingKwh;
        tried.forEach(draw -> draws.put(draw.car.id(), draw.stretches()));
      }
    }
  }

  private List<CarDraw> drawn(
      List<Followed<Ev>> together, UnaryOperator<List<Stretch>> kept, PowerOverTime free) {
    List<CarDraw> all =
        together.stream().map(car -> new CarDraw(car, kept, free, notBeforeMs)).toList();
    List<CarDraw> urgentFirst =
        all.stream().sorted(Comparator.comparingDouble(CarDraw::spareHours)).toList();
    urgentFirst.forEach(CarDraw::followPlan);
    for (CarDraw draw : urgentFirst) {
      draw.fillGaps();
      draw.topUp();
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
