package io.hushgrid.agent.billing;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.model.BillModel;
import io.hushgrid.agent.model.CostAlone;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan whose followed periods are not all booked yet.
 *
 * <p>Plans overlap, and a car that was pushed out of its cheap hour has a dearer best of its own in
 * the next run. So a stretch is owed its cost, plus the cost alone after it, less the cost alone
 * before it, all on this plan's forecasts.
 *
 * @param devices As the run had them.
 * @param kw Each device's power, but for the fuse.
 * @param from The start of what is not booked.
 * @param until When a later plan takes over.
 */
record FollowedPlan(
    Horizon horizon,
    @Nullable Double shortfallPricePerKwh,
    boolean paced,
    List<Device> devices,
    double[][] kw,
    Instant from,
    Instant until) {
  /** What is left of it before and after the time in which another plan counts. */
  Stream<FollowedPlan> replacedBetween(Instant start, Instant end) {
    return Stream.of(
            between(from, Collections.min(List.of(until, start))),
            between(Collections.max(List.of(from, end)), until))
        .filter(FollowedPlan::isOpen);
  }

  /** What is left of it once the past is booked. */
  FollowedPlan after(Instant now) {
    return between(Collections.max(List.of(from, bookedUntil(now))), until);
  }

  boolean isOpen() {
    return from.isBefore(until);
  }

  private FollowedPlan between(Instant start, Instant end) {
    return new FollowedPlan(horizon, shortfallPricePerKwh, paced, devices, kw, start, end);
  }

  /** A period waits for its end, or for that of this plan. */
  private Instant bookedUntil(Instant now) {
    return until.isAfter(now)
        ? horizon.startOf((int) Math.max(0, Math.floor(position(now))))
        : until;
  }

  /** How many periods after the start a time is. */
  private double position(Instant time) {
    return (double) Duration.between(horizon.start(), time).toMillis()
        / (double) horizon.step().toMillis();
  }

  /** What its past comes to, day by day. A part of a period counts by its length. */
  List<BookedDay> pastDays(Instant now) {
    double first = position(from);
    double end = position(bookedUntil(now));
    if (end <= first) {
      return List.of();
    }
    Household home = new Household("", devices);
    BillModel bill = home.bill(horizon).orElseThrow();
    CostAlone alone = home.costAlone(RunConditions.alone(horizon, shortfallPricePerKwh, paced));
    Map<Integer, Double> costs = new HashMap<>();
    IntToDoubleFunction costAfter =
        periods -> costs.computeIfAbsent(periods, unsolved -> costAfter(alone, periods));
    List<BookedDay> parts = new ArrayList<>();
    IntStream.range((int) first, (int) Math.ceil(end))
        .boxed()
        .collect(
            Collectors.groupingBy(
                t -> LocalDate.ofInstant(horizon.startOf(t), horizon.zone()).toEpochDay()))
        .forEach(
            (day, periods) -> {
              double start = Math.max(first, periods.get(0));
              double stop = Math.min(end, periods.get(periods.size() - 1) + 1);
              double paid =
                  periods.stream()
                      .mapToDouble(
                          t ->
                              (Math.min(stop, t + 1) - Math.max(start, t))
                                  * bill.in(t, Stream.of(kw).mapToDouble(own -> own[t]).sum()))
                      .sum();
              parts.add(
                  new BookedDay(
                      day, paid, Math.max(0, at(stop, costAfter) - at(start, costAfter))));
            });
    return parts;
  }

  private static double at(double position, IntToDoubleFunction atEdge) {
    double part = position - Math.floor(position);
    return (1 - part) * atEdge.applyAsDouble((int) position)
        + part * atEdge.applyAsDouble((int) Math.ceil(position));
  }

  /**
   * A schedule that the devices' limits do not allow is owed its even share of the whole plan's.
   */
  private double costAfter(CostAlone alone, int periods) {
    return alone
        .after(kw, periods)
        .orElseGet(
            () -> {
              double whole = alone.under(kw);
              double least = alone.after(kw, 0).orElse(whole);
              return least + (whole - least) * periods / horizon.periods();
            });
  }

  @Override
  public String toString() {
    return "FollowedPlan[hidden]";
  }
}
