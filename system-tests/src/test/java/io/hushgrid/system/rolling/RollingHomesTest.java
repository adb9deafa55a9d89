package io.hushgrid.system.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.operator.rolling.Cadence;
import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.TelemetryResolver;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Real homes, re-planned every hour under prices that keep changing their minds. The test meters
 * each device itself.
 */
class RollingHomesTest {
  private static final Instant START = Instant.parse("2030-01-31T14:00:00Z");
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Duration LEAD = Duration.ofMinutes(5);
  private static final int PERIODS = 6;

  private final RollingSite world = new RollingSite(START.minus(LEAD));
  private final Map<String, List<Double>> metered = new HashMap<>();
  private final List<PlanInForce> plans = new ArrayList<>();

  private static Instant hour(int hours) {
    return START.plus(HOUR.multipliedBy(hours));
  }

  private static double[] each(double value) {
    return DoubleStream.generate(() -> value).limit(PERIODS).toArray();
  }

  private void play(int hours, Function<Horizon, String> grid, IntConsumer before) {
    world.join(List.copyOf(new TreeSet<>(world.stated.keySet())));
    Replanner replanner =
        new Replanner(
            new Cadence(HOUR, LEAD, HOUR, PERIODS, ZoneOffset.UTC),
            horizon ->
                GridFile.parse(
                    "grid",
                    grid.apply(horizon).getBytes(StandardCharsets.UTF_8),
                    TelemetryResolver.NONE,
                    horizon),
            world,
            () -> world.now);
    for (int h = 0; h < hours; h++) {
      world.now = hour(h).minus(LEAD);
      before.accept(h);
      replanner.tick();
      plans.add(world.inForce().orElseThrow());
      assertThat(plans.get(h).grid().horizon().start())
          .as(world.outcomes.get(h).reason())
          .isEqualTo(hour(h));
      world.standing.forEach(
          (agent, standing) ->
              metered
                  .computeIfAbsent(agent, id -> new ArrayList<>())
                  .add(
                      standing.schedule().devices().stream()
                          .mapToDouble(device -> device.kw()[0])
                          .sum()));
    }
  }

  private static String fickle(Horizon horizon) {
    return "connection: {peakPricePerKw: 0.01, importPricePerKwh: "
        + Arrays.toString(
            new Random(horizon.start().getEpochSecond()).doubles(PERIODS, 0.1, 0.4).toArray())
        + "}";
  }

  private String onAndOff(String agent) {
    return metered.get(agent).stream()
        .map(kw -> kw > 1e-6 ? "#" : "-")
        .collect(Collectors.joining());
  }

  private double kwh(String agent) {
    return metered.get(agent).stream().mapToDouble(kw -> kw).sum();
  }

  @Test
  void rulesHoldAcrossRunsAndAHouseStaysWarm() {
    world.stated.put(
        "car", List.of(new Ev("car", hour(0), hour(9), 14, 4, null, ChargerRules.of(1.4, 1))));
    world.stated.put(
        "twice", List.of(new Ev("car", hour(1), hour(12), 19, 4, null, ChargerRules.of(2, 2))));
    world.stated.put(
        "washer",
        List.of(new Appliance("washer", new double[] {2, 0.5, 1}, hour(1), hour(9), null)));
    world.stated.put(
        "house",
        List.of(new HeatPump("pump", 3, each(3), each(0), 0.2, 4, 21, each(20), each(23), 21)));
    world.stated.put(
        "van",
        List.of(
            new Ev(
                "car", hour(0), hour(10), 9, 4, new CarBattery(40, 15, 10, 4, 0.9, 0.9, 0), null)));

    play(
        12,
        RollingHomesTest::fickle,
        h -> {
          if (h == 6) {
            world
                .devices()
                .report(
                    "house",
                    "pump",
                    new DeviceEvent.Temperature(world.now, 19.5),
                    plans.get(5).grid().horizon());
          }
        });

    assertThat(onAndOff("car")).matches("-*#+-+");
    assertThat(onAndOff("twice")).matches("-+(#+-*){1,2}").doesNotMatch(".*#-+#+-+#.*");
    assertThat(List.of(kwh("car"), kwh("twice")))
        .usingElementComparator(new org.assertj.core.util.DoubleComparator(1e-4))
        .containsExactly(14.0, 19.0);
    assertThat(metered.get("washer")).containsSequence(2.0, 0.5, 1.0);
    assertThat(kwh("washer")).isEqualTo(3.5);
    assertThat(metered.get("van").stream().mapToDouble(kw -> kw > 0 ? 0.9 * kw : kw / 0.9).sum())
        .isGreaterThan(9 - 1e-4);
    double celsius = 21;
    for (int h = 0; h < 12; h++) {
      double before = h == 6 ? warmed(19.5, metered.get("house").get(5), 5 / 60.0) : celsius;
      celsius = warmed(before, metered.get("house").get(h), 1);
      assertThat(celsius).as("after hour %d", h).isBetween(20 - 1e-4, 23 + 1e-4);
    }
  }

  private static double warmed(double celsius, double kw, double hours) {
    double kept = Math.exp(-0.2 * hours / 4);
    return kept * celsius + (1 - kept) * 3 * kw / 0.2;
  }

  @Test
  void thePeakIsCarriedUntilTheMonthEnds() {
    world.stated.put("early", List.of(new Ev("car", hour(0), hour(1), 9, 11)));
    world.stated.put("late", List.of(new Ev("car", hour(10), hour(11), 2, 11)));

    play(12, RollingHomesTest::fickle, h -> {});

    assertThat(plans.stream().mapToDouble(plan -> plan.grid().connection().peakSoFarKw()).toArray())
        .containsExactly(new double[] {0, 9, 9, 9, 9, 9, 9, 9, 9, 9, 0, 2}, within(1e-5));
  }

  @Test
  void energyThatIsPutOffLeavesTheNextHorizonPossible() {
    // Either car alone could wait for the last six hours, but not both behind this connection.
    world.stated.put("one", List.of(new Ev("car", hour(0), hour(14), 40, 7)));
    world.stated.put("other", List.of(new Ev("car", hour(0), hour(14), 40, 7)));

    play(
        14,
        horizon -> "connection: {importPricePerKwh: [6, 5, 4, 3, 2, 1], importLimitKw: 7}",
        h -> {});

    assertThat(kwh("one") + kwh("other")).isCloseTo(80, within(1e-4));
  }

  @Test
  void aPlanDoesNotMoveADeviceForNoGain() {
    world.stated.put(
        "washer", List.of(new Appliance("washer", new double[] {2, 1}, hour(0), hour(6), null)));
    world.stated.put(
        "car", List.of(new Ev("car", hour(0), hour(6), 6, 4, null, ChargerRules.of(1.4, 1))));

    play(
        6,
        horizon ->
            "connection: {importPricePerKwh: "
                + IntStream.range(0, PERIODS)
                    .mapToObj(t -> horizon.startOf(t).isBefore(hour(2)) ? 0.5 : 0.2)
                    .toList()
                + "}",
        h -> {});

    assertThat(plans.stream().mapToDouble(plan -> plan.plan().aggregateKw()[0]).toArray())
        .containsExactly(plans.get(0).plan().aggregateKw(), within(0.3));
  }
}
