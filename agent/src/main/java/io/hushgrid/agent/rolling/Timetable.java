package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Stretch;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The adopted schedules that an agent has yet to finish. Where several cover a time, the last in
 * the list counts. The very last is the one that was adopted last.
 *
 * @param schedules Those that begin before the last one, then those that follow it, and then it.
 */
record Timetable(List<StandingSchedule> schedules) {
  /** The schedule that counts at a time. */
  Optional<StandingSchedule> at(Instant time) {
    return schedules.stream().filter(one -> one.covers(time)).reduce((older, newer) -> newer);
  }

  /** The schedules as they were adopted, if any has yet to end. */
  Optional<Outlook> outlook(Instant now) {
    return schedules.stream()
        .filter(one -> one.horizon().end().isAfter(now))
        .reduce((older, newer) -> newer)
        .map(
            latest ->
                new Outlook(
                    between(now, latest.horizon().start()),
                    latest,
                    restFrom(latest.horizon().end())));
  }

  /** The first time after another at which a schedule begins or ends. */
  private Optional<Instant> changeAfter(Instant time) {
    return schedules.stream()
        .flatMap(one -> Stream.of(one.horizon().start(), one.horizon().end()))
        .filter(time::isBefore)
        .min(Comparator.naturalOrder());
  }

  /** The schedules that count between two times, in order. */
  private List<StandingSchedule> between(Instant from, Instant to) {
    List<StandingSchedule> found = new ArrayList<>();
    for (Instant time = from; time.isBefore(to); time = changeAfter(time).orElse(to)) {
      at(time).filter(one -> !found.contains(one)).ifPresent(found::add);
    }
    return found;
  }

  /** What counts from a time on, in order, as schedules that do not overlap. */
  List<StandingSchedule> restFrom(Instant start) {
    List<StandingSchedule> rest = new ArrayList<>();
    Instant time = start;
    while (changeAfter(time).isPresent()) {
      Optional<StandingSchedule> counting = at(time);
      Instant until = changeAfter(time).orElseThrow();
      while (counting.isPresent() && at(until).equals(counting)) {
        until = changeAfter(until).orElseThrow();
      }
      if (counting.isPresent()) {
        rest.add(counting.get().between(time, until));
        until = rest.get(rest.size() - 1).horizon().end();
      }
      time = until;
    }
    return rest;
  }

  /**
   * The timetable once a schedule is adopted.
   *
   * @param rest what follows it, in order
   */
  Timetable with(StandingSchedule adopted, List<StandingSchedule> rest, Instant now) {
    List<StandingSchedule> next = new ArrayList<>(between(now, adopted.horizon().start()));
    IntStream.range(0, rest.size()).forEach(i -> next.add(rest.get(rest.size() - 1 - i)));
    next.add(adopted);
    return new Timetable(next);
  }

  /** The power of some of its devices together. */
  PowerOverTime power(Predicate<String> devices) {
    PowerOverTime total = new PowerOverTime(0);
    for (StandingSchedule one : schedules) {
      double[] kw = new double[one.horizon().periods()];
      one.schedule().devices().stream()
          .filter(own -> devices.test(own.device()))
          .forEach(own -> Arrays.setAll(kw, t -> kw[t] + own.kw()[t]));
      total.set(Stretch.of(kw, one.horizon()));
    }
    return total;
  }
}
