package io.hushgrid.agent.rolling;

import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What an agent is to do from now on. Each schedule counts until the next one begins.
 *
 * @param before The schedules that count until the latest begins, in order.
 * @param latest The last adopted schedule until its horizon ends, then the rest of an older one, or
 *     else drawing as early as possible.
 * @param after Those that follow it, in order.
 */
public record Outlook(
    List<StandingSchedule> before, StandingSchedule latest, List<StandingSchedule> after) {

  /** The same, with the cars as they draw: in each schedule, and in the times that none covers. */
  Outlook withCars(Function<Horizon, Optional<CarSchedules>> carsFor, Instant now) {
    Optional<CarSchedules> usual = carsFor.apply(latest.horizon());
    BiFunction<Instant, Instant, Optional<StandingSchedule>> between =
        (from, to) -> usual.flatMap(cars -> cars.unplanned(from, to));
    List<StandingSchedule> all = new ArrayList<>();
    int place = 0;
    Instant reached = now;
    List<StandingSchedule> own = inOrder();
    for (int i = 0; i < own.size(); i++) {
      StandingSchedule one = own.get(i);
      Instant next = i + 1 < own.size() ? own.get(i + 1).horizon().start() : Instant.MAX;
      between.apply(reached, one.horizon().start()).ifPresent(all::add);
      place = one.equals(latest) ? all.size() : place;
      Instant until = Collections.min(List.of(next, one.horizon().end()));
      all.add(carsFor.apply(one.horizon()).map(cars -> cars.withCars(one, until)).orElse(one));
      reached = one.horizon().end();
    }
    between.apply(reached, Instant.ofEpochMilli(Long.MAX_VALUE)).ifPresent(all::add);
    return new Outlook(all.subList(0, place), all.get(place), all.subList(place + 1, all.size()));
  }

  /** All its schedules, in order. */
  public List<StandingSchedule> inOrder() {
    return Stream.of(before, List.of(latest), after).flatMap(List::stream).toList();
  }
}
