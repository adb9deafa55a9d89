package io.hushgrid.system.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.operator.rolling.Cadence;
import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.series.TelemetryResolver;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The day on which Berlin's clocks go back, re-planned every hour. The test meters each device
 * itself.
 */
class RollingDayTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final Instant MIDNIGHT =
      LocalDate.of(2025, 10, 26).atStartOfDay(BERLIN).toInstant();
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Duration LEAD = Duration.ofMinutes(5);
  private static final String TEMPLATE =
      """
      baseLoadKw: 20
      connection: {importPricePerKwh: PRICES, importLimitKw: LIMIT, quadraticCost: 0.001}
      generators:
        - {name: gas, minKw: 15, segments: [{upToKw: 18, costPerKwh: 0.3}], minUpHours: 3, minDownHours: 2}
      """;

  private final RollingSite world = new RollingSite(MIDNIGHT.minus(LEAD));
  private final Map<String, Double> metered = new HashMap<>();
  private final StringBuilder generator = new StringBuilder();

  private static Instant hour(double hours) {
    return MIDNIGHT.plusSeconds((long) (hours * 3600));
  }

  /**
   * Prices spike for one hour in six. The grid for hour 8 cannot be served, and that for hour 14
   * cannot be read.
   */
  private static Grid grid(Horizon horizon) {
    long first = Duration.between(MIDNIGHT, horizon.start()).toHours();
    List<Double> prices =
        LongStream.range(first, first + horizon.periods())
            .mapToObj(h -> h % 6 == 1 ? 2 : 0.05 + 0.01 * (double) (h % 5))
            .toList();
    String document =
        TEMPLATE
            .replace("PRICES", first == 14 ? "{telemetry: price}" : prices.toString())
            .replace("LIMIT", first == 8 ? "0" : "100");
    return GridFile.parse(
        "grid", document.getBytes(StandardCharsets.UTF_8), TelemetryResolver.NONE, horizon);
  }

  @Test
  void everyCarIsFullAndTheGeneratorKeepsItsTimesThroughFailuresAndChanges() {
    world.stated.put("night", List.of(new Ev("car", hour(0.5), hour(7.25), 20, 7)));
    world.stated.put("long", List.of(new Ev("car", hour(2), hour(20), 60, 7)));
    world.stated.put(
        "store", List.of(new Battery("battery", 3, 3, 1, 1, new Storage(8, 4, 1, 4, 0))));
    world.stated.put("newcomer", List.of(new Ev("car", hour(11), hour(19), 25, 11)));
    world.join(List.of("night", "leaver"));
    world.join(List.of("long", "store"));
    metered.put("store", 4.0);
    Replanner replanner =
        new Replanner(
            new Cadence(HOUR, LEAD, HOUR, 6, BERLIN), RollingDayTest::grid, world, () -> world.now);
    for (int h = 0; h < 25; h++) {
      world.now = hour(h).minus(LEAD).minusSeconds(h == 0 ? 0 : 600);
      happen(h);
      replanner.tick();
      world.now = Collections.max(List.of(world.now, hour(h).minus(LEAD)));
      replanner.tick();
      assertThat(replanner.problem().isPresent()).isEqualTo(h == 14);
      assertThat(world.inForce().orElseThrow().grid().horizon().start())
          .isEqualTo(hour(h == 8 || h == 14 ? h - 1 : h));
      meter(h);
      assertThat(metered.get("store")).isBetween(1 - 1e-6, 8 + 1e-6);
    }
    assertThat(hour(25).atZone(BERLIN).getHour()).isZero();
    assertThat(world.outcomes).hasSize(24);
    assertThat(world.outcomes.get(8).status()).isEqualTo(Status.INFEASIBLE);
    assertThat(List.of(2, 3, 10, 23))
        .map(run -> world.outcomes.get(run).turnout().agents())
        .containsExactly(4, 2, 6, 4);
    assertThat(metered.get("night")).isCloseTo(20, within(1e-5));
    assertThat(metered.get("long")).isCloseTo(60, within(1e-5));
    assertThat(metered.get("newcomer")).isCloseTo(25, within(1e-5));
    assertThat(metered.get("mate")).isCloseTo(9, within(1e-5));
    // Were its state not carried, it would stop straight after each spike.
    assertThat(generator.toString()).matches("-*(#{3}--+){4}#*");
  }

  private void happen(int h) {
    switch (h) {
      case 3 -> world.absent.add("store");
      case 4 -> world.absent.clear();
      case 10 -> world.join(List.of("newcomer", "mate"));
      case 12 ->
          world
              .devices()
              .report(
                  "mate",
                  "car",
                  new DeviceEvent.PlugIn(world.now, 10.0, hour(18), 4.0),
                  world.inForce().orElseThrow().grid().horizon());
      case 16 -> world.agents.keySet().removeAll(List.of("night", "leaver"));
      default -> {}
    }
  }

  /** The reported car drew 1 kWh of its 10 in the quarter hour before its first plan began. */
  private void meter(int h) {
    world.standing.forEach(
        (agent, standing) -> {
          int period = (int) Duration.between(standing.horizon().start(), hour(h)).toHours();
          if (period < standing.horizon().periods()) {
            standing
                .schedule()
                .devices()
                .forEach(device -> metered.merge(agent, device.kw()[period], Double::sum));
          }
        });
    PlanInForce plan = world.inForce().orElseThrow();
    generator.append(
        plan.plan()
                .generators()
                .get(0)
                .on()[(int) Duration.between(plan.grid().horizon().start(), hour(h)).toHours()]
            ? '#'
            : '-');
  }

  @Test
  void daysOfChangingClocksHaveTheirOwnNumberOfQuarterHours() {
    Duration quarter = Duration.ofMinutes(15);
    Cadence cadence = new Cadence(quarter, LEAD, quarter, 96, BERLIN);
    Map.of("2025-03-30", 92L, "2025-10-26", 100L)
        .forEach(
            (text, runs) -> {
              LocalDate day = LocalDate.parse(text);
              assertThat(
                      Stream.iterate(
                              day.atStartOfDay(BERLIN).toInstant(),
                              start -> cadence.after(start).start())
                          .takeWhile(start -> LocalDate.ofInstant(start, BERLIN).equals(day))
                          .count())
                  .isEqualTo(runs);
            });
  }
}
