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
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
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
 * @param first The first period that is not booked.
 * @param until The first period that a later plan has taken over.
 */
record FollowedPlan(
    Horizon horizon,
    @Nullable Double shortfallPricePerKwh,
    boolean paced,
    List<Device> devices,
    double[][] kw,
    int first,
    int until) {
  /** How many periods of a horizon are over by some time. */
  static int passed(Horizon horizon, Instant time) {
    return (int)
        Math.max(
            0,
            Math.min(
                horizon.periods(),
                Duration.between(horizon.start(), time).dividedBy(horizon.step())));
  }

  /** What is left of it once another plan counts between two times. */
  FollowedPlan replacedBetween(Instant from, Instant to) {
    return to.isAfter(horizon.startOf(first))
        ? between(first, Math.min(until, passed(horizon, from)))
        : this;
  }

  /** What is left of it once the past is booked. */
  FollowedPlan after(Instant now) {
    return between(Math.max(first, passed(horizon, now)), until);
  }

  boolean isOpen() {
    return first < until;
  }

  private FollowedPlan between(int from, int to) {
    return new FollowedPlan(horizon, shortfallPricePerKwh, paced, devices, kw, from, to);
  }

  /** What its periods that are over come to, day by day. */
  List<BookedDay> pastDays(Instant now) {
    Map<Long, List<Integer>> byDay =
        IntStream.range(first, Math.min(until, passed(horizon, now)))
            .boxed()
            .collect(
                Collectors.groupingBy(
                    t -> LocalDate.ofInstant(horizon.startOf(t), horizon.zone()).toEpochDay(),
                    TreeMap::new,
                    Collectors.toList()));
    if (byDay.isEmpty()) {
      return List.of();
    }
    Household home = new Household("", devices);
    BillModel bill = home.bill(horizon).orElseThrow();
    CostAlone alone = home.costAlone(RunConditions.alone(horizon, shortfallPricePerKwh, paced));
    return byDay.entrySet().stream()
        .map(
            day ->
                new BookedDay(
                    day.getKey(),
                    day.getValue().stream()
                        .mapToDouble(
                            t -> bill.in(t, Stream.of(kw).mapToDouble(own -> own[t]).sum()))
                        .sum(),
                    owed(alone, day.getValue().get(0), day.getValue().size())))
        .toList();
  }

  /**
   * A schedule that the devices' limits do not allow is owed its even share of the whole plan's.
   */
  private double owed(CostAlone alone, int from, int periods) {
    OptionalDouble before = alone.after(kw, from);
    OptionalDouble after = alone.after(kw, from + periods);
    double whole = alone.under(kw);
    return Math.max(
        0,
        before.isPresent() && after.isPresent()
            ? after.getAsDouble() - before.getAsDouble()
            : (whole - alone.after(kw, 0).orElse(whole)) * periods / horizon.periods());
  }

  @Override
  public String toString() {
    return "FollowedPlan[hidden]";
  }
}
