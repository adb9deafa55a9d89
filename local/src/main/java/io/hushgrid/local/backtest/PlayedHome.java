package io.hushgrid.local.backtest;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.agent.rolling.StandingSchedule;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** One household in a back-test: what it tells its host and when, and what it then draws. */
final class PlayedHome {
  final RealHome real;
  final String id;

  private final Horizon span;
  private final boolean offline;
  private final boolean deaf;

  /** Its cars as their drivers state them on arrival. */
  private final Map<String, Ev> stated = new HashMap<>();

  private final Map<String, Device> known = new LinkedHashMap<>();

  /** Something that the host hears of at a time. */
  record Happening(Instant at, BiConsumer<CarriedDevices, Horizon> told) {}

  /**
   * A household before the span begins.
   *
   * @param logged as the fleet file has it
   * @param truth with its cars' true times
   */
  PlayedHome(
      Household logged, Household truth, Horizon span, Mishaps.Chosen chosen, Drawings drawings) {
    id = logged.id();
    this.span = span;
    offline = chosen.offline().contains(id);
    deaf = chosen.deaf().contains(id);
    real = new RealHome(truth, span, drawings);
    for (Device device : offline ? List.<Device>of() : logged.devices()) {
      if (device instanceof Ev car) {
        stated.put(car.id(), car);
      } else {
        known.put(device.id(), device);
      }
    }
  }

  /** The devices that the host knows of by now. */
  List<Device> known(Horizon horizon) {
    return known.values().stream()
        .map(device -> device.withEachSeries(RealHome.part(span, horizon)))
        .toList();
  }

  /** The plug-ins of a period, and the unplugs that come sooner than was said. */
  List<Happening> happenings(int period) {
    List<Happening> all = new ArrayList<>();
    List<Ev> arrivals = real.arrivals(period);
    if (offline) {
      return all;
    }
    for (Ev car : arrivals) {
      Instant at = Collections.max(List.of(car.arrival(), span.start()));
      Ev said = car.until(requireNonNull(stated.get(car.id())).departure());
      if (car.maxKw() > 0 && car.departure().isAfter(at)) {
        all.add(new Happening(at, (host, ahead) -> plugIn(said, at, host, ahead)));
      }
    }
    for (Ev car : real.cars()) {
      if (car.maxKw() > 0
          && car.departure().isAfter(car.arrival())
          && car.departure().isBefore(requireNonNull(stated.get(car.id())).departure())
          && !car.departure().isAfter(span.startOf(period + 1))) {
        all.add(
            new Happening(
                car.departure(),
                (host, ahead) ->
                    host.report(id, car.id(), new DeviceEvent.Unplug(car.departure()), ahead)));
      }
    }
    return all;
  }

  private void plugIn(Ev car, Instant at, CarriedDevices host, Horizon ahead) {
    known.put(car.id(), car);
    host.report(
        id,
        car.id(),
        new DeviceEvent.PlugIn(at, car.energyKwh(), car.departure(), car.maxKw()),
        ahead);
    host.read(
        List.of(
            new DeviceReading(
                id,
                car.id(),
                at,
                new DeviceReading.Values(null, 0.0, 0.0, null, null, null),
                false)),
        ahead);
  }

  /** What its devices try to draw in the first period of a horizon, as that period ends. */
  Map<String, Double> wantedKw(CarriedDevices host, Horizon ahead) {
    Optional<StandingSchedule> told =
        offline || deaf
            ? Optional.empty()
            : host.outlookOf(id, ahead).inOrder().stream()
                .filter(one -> one.runId() != null && one.covers(ahead.start()))
                .reduce((older, newer) -> newer);
    if (told.isEmpty()) {
      return real.usualKw(ahead);
    }
    int period =
        (int) Duration.between(told.get().horizon().start(), ahead.start()).dividedBy(span.step());
    return told.get().schedule().devices().stream()
        .collect(Collectors.toMap(DeviceSchedule::device, own -> own.kw()[period]));
  }

  List<DeviceReading> readings(Instant at) {
    return offline ? List.of() : real.readings(at);
  }

  void endPeriod(int period) {
    real.departures(period).forEach(known::remove);
  }
}
