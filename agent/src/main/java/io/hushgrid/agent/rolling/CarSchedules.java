package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Shows an agent's schedules with each car as it really draws, which is what its profile gives. */
final class CarSchedules {
  private static final Duration QUARTER_HOUR = Duration.ofMinutes(15);
  private static final long QUARTERS_IN_A_WEEK = 7 * 96;
  private static final String FUSE = "fuse";
  private static final String ENERGY = "energy";
  private static final Set<String> OF_A_CARS_NEED =
      Set.of(ENERGY, "final level", Shortfall.OF_THE_GRID);

  /** A schedule that is this close to the adopted one, in kW, is shown as it was adopted. */
  private static final double SAME_KW = 1e-4;

  private final String agentId;
  private final TrackedDevices home;
  private final Instant now;
  private final CarDraws draws;

  CarSchedules(String agentId, TrackedDevices home, Instant now) {
    this.agentId = agentId;
    this.home = home;
    this.now = now;
    draws = home.draws();
  }

  /** With no plan, the other devices draw as early as they can, in the room that the cars leave. */
  StandingSchedule earliest() {
    Horizon horizon = home.horizon();
    PowerOverTime cars = PowerOverTime.sumOf(draws.all());
    Household all = new Household(agentId, home.devices(now));
    all.check(horizon);
    List<Device> others =
        all.devices().stream()
            .filter(device -> !(device instanceof Ev))
            .map(device -> device instanceof Fuse fuse ? fuse.beside(cars.peakKw(horizon)) : device)
            .toList();
    Flexibility flexibility =
        new Household(agentId, others).flexibility(horizon, FixedPoint.FINEST);
    Iterator<DeviceSchedule> earliest = flexibility.earliest().iterator();
    List<DeviceSchedule> devices = new ArrayList<>();
    for (Device device : all.scheduled()) {
      devices.add(
          device instanceof Ev
              ? new DeviceSchedule(device.id(), new double[horizon.periods()])
              : earliest.next());
    }
    List<Shortfall> shortfalls =
        flexibility.shortfalls().stream().filter(missed -> !missed.isOfMethod()).toList();
    return new StandingSchedule(null, horizon, new AgentSchedule(agentId, devices, shortfalls));
  }

  /** The cars alone, from one time until they have their energy, but no further than another. */
  Optional<StandingSchedule> unplanned(Instant from, Instant to) {
    long untilMs =
        Stretch.between(draws.all(), from.toEpochMilli(), to.toEpochMilli()).stream()
            .filter(part -> part.kw() != 0)
            .mapToLong(Stretch::toMs)
            .max()
            .orElse(Long.MIN_VALUE);
    if (untilMs == Long.MIN_VALUE) {
      return Optional.empty();
    }
    long quarterMs = QUARTER_HOUR.toMillis();
    long startMs = from.toEpochMilli() - (from.equals(now) ? now.toEpochMilli() % quarterMs : 0);
    long quarters = (untilMs - startMs + quarterMs - 1) / quarterMs;
    long each =
        Math.min(QUARTERS_IN_A_WEEK, (quarters + Horizon.MAX_PERIODS - 1) / Horizon.MAX_PERIODS);
    Horizon horizon =
        new Horizon(
            Instant.ofEpochMilli(startMs),
            QUARTER_HOUR.multipliedBy(each),
            (int) Math.min(Horizon.MAX_PERIODS, (quarters + each - 1) / each),
            home.horizon().zone());
    return Optional.of(
        withCars(
            new StandingSchedule(null, horizon, new AgentSchedule(agentId, List.of(), List.of())),
            horizon.end()));
  }

  /** The same schedule, with the cars as they draw for as long as it counts. */
  StandingSchedule withCars(StandingSchedule standing, Instant until) {
    Horizon horizon = standing.horizon();
    Map<String, double[]> shown = new LinkedHashMap<>();
    standing.schedule().devices().forEach(own -> shown.put(own.device(), own.kw()));
    List<Shortfall> shortfalls = new ArrayList<>(standing.schedule().shortfalls());
    for (Followed<Ev> one : home.cars()) {
      Ev car = one.device();
      if (shown.containsKey(car.id())
          || (car.arrival().isBefore(until) && car.departure().isAfter(horizon.start()))) {
        double[] adopted = shown.get(car.id());
        double[] kw = kwOf(one, horizon, adopted);
        Arrays.setAll(
            kw, t -> horizon.startOf(t).isBefore(until) ? kw[t] : adopted == null ? 0 : adopted[t]);
        shown.put(car.id(), kw);
        replaceShortfall(one, shortfalls);
      }
    }
    double pastFuseKwh = draws.pastFuseKwh(Collections.max(List.of(now, horizon.start())), until);
    if (pastFuseKwh > CarDraw.NEGLIGIBLE_KWH * horizon.periods()
        && shortfalls.stream().noneMatch(missed -> missed.what().equals(FUSE))) {
      shortfalls.add(new Shortfall("", FUSE, pastFuseKwh));
    }
    List<DeviceSchedule> devices =
        shown.entrySet().stream()
            .map(own -> new DeviceSchedule(own.getKey(), own.getValue()))
            .toList();
    return new StandingSchedule(
        standing.runId(), horizon, new AgentSchedule(agentId, devices, shortfalls));
  }

  private double[] kwOf(Followed<Ev> car, Horizon horizon, double @Nullable [] adopted) {
    Track track = car.track();
    long leavesMs = car.device().departure().toEpochMilli();
    double[] kw =
        Stretch.meanKw(
            Stretch.joined(draws.wholeStayOf(car), leavesMs, home.laterCourseOf(car.id())),
            horizon);
    if (adopted == null) {
      return kw;
    }
    // A track forgets its past once a later plan's horizon is all that it needs to show.
    long knownFromMs =
        track.isAsStated() || track.course().isEmpty()
            ? Long.MIN_VALUE
            : Math.min(track.at().toEpochMilli(), track.course().get(0).fromMs());
    for (int t = 0; t < kw.length; t++) {
      boolean forgotten =
          horizon.startOf(t + 1).toEpochMilli() <= Math.min(knownFromMs, now.toEpochMilli());
      kw[t] = forgotten || Math.abs(kw[t] - adopted[t]) <= SAME_KW ? adopted[t] : kw[t];
    }
    return kw;
  }

  /** What the plan said of a car's need stands only while it is still true. */
  private void replaceShortfall(Followed<Ev> one, List<Shortfall> shortfalls) {
    Ev car = one.device();
    Track track = one.track();
    if (track.isAsStated() && !car.departure().isAfter(track.at())) {
      return;
    }
    double shortKwh = one.amountAt(draws.of(one), car.departure());
    List<Shortfall> said =
        shortfalls.stream()
            .filter(
                missed ->
                    missed.device().equals(car.id()) && OF_A_CARS_NEED.contains(missed.what()))
            .toList();
    if (Math.abs(said.stream().mapToDouble(Shortfall::kwh).sum() - Math.max(0, shortKwh))
        > 2 * CarDraw.NEGLIGIBLE_KWH) {
      double chosenKwh = Math.max(0, Math.min(shortKwh, track.plannedShortKwh()));
      shortfalls.removeAll(said);
      Shortfall.note(shortfalls, car.id(), Shortfall.OF_THE_GRID, chosenKwh);
      if (shortKwh - chosenKwh > CarDraw.NEGLIGIBLE_KWH) {
        shortfalls.add(new Shortfall(car.id(), ENERGY, shortKwh - chosenKwh));
      }
    }
  }
}
