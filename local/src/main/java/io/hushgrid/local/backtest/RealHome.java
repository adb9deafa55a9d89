package io.hushgrid.local.backtest;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.StorageDevice;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.model.BillModel;
import io.hushgrid.agent.model.ChargingRules;
import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One household's devices as they really are, period by period, whatever its host believes. */
final class RealHome {
  private final Household household;
  private final Horizon span;
  private final Deque<Ev> coming;
  private final Map<String, Present> present = new LinkedHashMap<>();
  private final Drawings drawings;
  private final Optional<BillModel> bill;

  /** A device that is there, with its amount and its meter. */
  private static final class Present {
    final Device device;
    final List<Stretch> firstDraw = new ArrayList<>(1);
    double amount;
    double importKwh;
    double exportKwh;

    Present(Device device) {
      this.device = device;
      amount = Carried.by(device).amount().orElse(0);
    }
  }

  /**
   * A household whose cars come and go at their true times, and which adds what it draws to some
   * totals.
   */
  RealHome(Household household, Horizon span, Drawings drawings) {
    this.household = household;
    this.span = span;
    this.drawings = drawings;
    bill = household.bill(span);
    coming =
        household.devices().stream()
            .filter(Ev.class::isInstance)
            .map(Ev.class::cast)
            .filter(car -> car.departure().isAfter(span.start()))
            .sorted(Comparator.comparing(Ev::arrival))
            .collect(Collectors.toCollection(ArrayDeque::new));
    household.devices().stream()
        .filter(device -> !(device instanceof Ev))
        .forEach(device -> present.put(device.id(), new Present(device)));
  }

  /** What changes a series over the span into one over a part of it. */
  static UnaryOperator<double[]> part(Horizon span, Horizon part) {
    int first = (int) Duration.between(span.start(), part.start()).dividedBy(span.step());
    return values ->
        IntStream.range(first, first + part.periods())
            .mapToDouble(t -> values[Math.min(t, values.length - 1)])
            .toArray();
  }

  /** Plugs in the cars that come before a period's end, and returns them. */
  List<Ev> arrivals(int period) {
    List<Ev> cars = new ArrayList<>();
    while (!coming.isEmpty() && coming.getFirst().arrival().isBefore(span.startOf(period + 1))) {
      Ev car = coming.removeFirst();
      present.put(car.id(), new Present(car));
      cars.add(car);
    }
    return cars;
  }

  /** The cars that are there, or have left within the period. */
  List<Ev> cars() {
    return present.values().stream()
        .map(one -> one.device)
        .filter(Ev.class::isInstance)
        .map(Ev.class::cast)
        .toList();
  }

  boolean isEmpty() {
    return present.isEmpty();
  }

  /** What each device would draw with no plan, in the first period of a horizon. */
  Map<String, Double> usualKw(Horizon ahead) {
    List<Device> devices =
        present.values().stream()
            .map(
                one ->
                    Carried.by(one.device.withEachSeries(part(span, ahead)))
                        .resumed(one.amount, one.firstDraw, ahead))
            // Or a car that stays longer would put its energy off.
            .map(
                device ->
                    device instanceof Ev car && car.departure().isAfter(ahead.end())
                        ? car.until(ahead.end())
                        : device)
            .toList();
    Map<String, Double> kw = new HashMap<>();
    new Household(household.id(), devices)
        .usualKw(RunConditions.of(ahead))
        .forEach((id, all) -> kw.put(id, all[0]));
    return kw;
  }

  /** Has the devices draw through a period as far as they can, and returns what they drew. */
  Map<String, Double> draw(int period, Map<String, Double> wantedKw) {
    Map<String, Double> drawnKw = new LinkedHashMap<>();
    double hours = span.hours();
    present.forEach(
        (id, one) -> {
          Carried carried = Carried.by(one.device);
          double kw = wantedKw.getOrDefault(id, 0.0);
          if (one.device instanceof Ev car && car.battery() == null) {
            kw = Math.min(kw, one.amount / hours);
          }
          one.amount = carried.amountAfter(one.amount, carried.netKw(kw, period, span), hours);
          one.importKwh += Math.max(0, kw) * hours;
          one.exportKwh += Math.max(0, -kw) * hours;
          if (one.firstDraw.isEmpty() && kw > ChargingRules.OFF_KW) {
            one.firstDraw.addAll(Stretch.of(new double[] {kw}, span.part(period, 1)));
          }
          drawings.add(household.node(), period, kw);
          drawnKw.put(id, kw);
        });
    bill.ifPresent(
        own -> drawings.pay(own.in(period, drawnKw.values().stream().mapToDouble(kw -> kw).sum())));
    return drawnKw;
  }

  /** What the devices that are still there read at a time. */
  List<DeviceReading> readings(Instant at) {
    return present.values().stream()
        .filter(
            one ->
                !(one.device instanceof Fuse)
                    && !(one.device instanceof Ev car
                        && (car.arrival().isAfter(at) || !car.departure().isAfter(at))))
        .map(
            one ->
                new DeviceReading(
                    household.id(),
                    one.device.id(),
                    at,
                    new DeviceReading.Values(
                        null,
                        one.importKwh,
                        one.exportKwh,
                        one.device instanceof StorageDevice ? (Double) one.amount : null,
                        null,
                        one.device instanceof HeatPump ? (Double) one.amount : null),
                    false))
        .toList();
  }

  /**
   * Counts the cars that have left by a period's end, or after the last period all devices, and
   * returns their ids.
   */
  List<String> departures(int period) {
    List<Present> gone =
        present.values().stream()
            .filter(
                one ->
                    period == span.periods() - 1
                        || (one.device instanceof Ev car
                            && !car.departure().isAfter(span.startOf(period + 1))))
            .toList();
    for (Present one : gone) {
      present.remove(one.device.id());
      drawings.count(one.device, one.amount, one.exportKwh);
    }
    return gone.stream().map(one -> one.device.id()).toList();
  }
}
