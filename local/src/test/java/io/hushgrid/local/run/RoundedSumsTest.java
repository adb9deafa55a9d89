package io.hushgrid.local.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Total;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a stay step guarantees of a run's sums, and where it gives way to a device's needs. */
class RoundedSumsTest {
  private static final Duration STEP = Duration.ofHours(1);
  private static final int PERIODS = 24;
  private static final int PERIODS_A_STEP = 4;
  private static final Instant START = Instant.parse("2030-01-01T18:00:00Z");
  private static final Horizon EVENING =
      new Horizon(START, Duration.ofMinutes(15), PERIODS, ZoneOffset.UTC);
  private static final Grid GRID =
      new Grid(
          EVENING,
          each(20),
          each(0),
          each(0),
          new Connection(
              new SplittableRandom(1).doubles(PERIODS, 0.1, 0.4).toArray(),
              each(1000),
              each(0),
              each(0),
              0.5,
              0),
          List.of());

  private record Played(List<Bytes> sums, List<AgentSchedule> schedules) {}

  @ParameterizedTest
  @EnumSource(names = {"CHAIN", "NEWTON"})
  void fleetsThatRoundAlikeGiveTheSameSumsToTheBit(Method method) throws InterruptedException {
    Played one = play(fleet(1), method, STEP);

    assertThat(one.sums).hasSizeGreaterThan(1);
    for (int minutes = 2; minutes <= 3; minutes++) {
      Played other = play(fleet(minutes), method, STEP);
      assertThat(other.sums).isEqualTo(one.sums);
      assertServed(fleet(minutes), other);
    }
    assertThat(play(fleet(1), method, Duration.ZERO).sums.get(0))
        .isNotEqualTo(play(fleet(2), method, Duration.ZERO).sums.get(0));
  }

  /** Homes that rounding would leave short, by a number of minutes that it would hide. */
  static Stream<Named<IntFunction<List<Device>>>> exceptions() {
    return Stream.of(
        Named.of(
            "a car that lacks the time",
            minutes -> List.of(new Ev("car", at(minutes), at(150), 20, 11))),
        Named.of(
            "a car that lacks the time to reach its least level",
            minutes ->
                List.of(
                    new Ev(
                        "car",
                        at(minutes),
                        at(150),
                        0,
                        11,
                        new CarBattery(50, 0, 20, 0, 1, 1, 0),
                        null))),
        Named.of(
            "a car that lacks the time behind its fuse",
            minutes ->
                List.of(
                    new Ev("car", at(minutes), at(150), 10, 11),
                    new Fuse(each(5), each(0), each(0)))),
        Named.of(
            "an appliance whose run no longer fits",
            minutes ->
                List.of(
                    new Appliance(
                        "washer", new double[] {2, 1, 1, 1, 2}, at(minutes), at(150), null))),
        Named.of(
            "a tank that cannot hold a step's draws",
            minutes -> {
              double[] drawKwh = each(0);
              drawKwh[4 + minutes / 15] = 1.5;
              drawKwh[7] = 1.5;
              return List.of(new WaterHeater("tank", 6, drawKwh, new Storage(2, 2, 0, 0, 0)));
            }));
  }

  @ParameterizedTest
  @MethodSource("exceptions")
  void aDeviceThatRoundingWouldLeaveShortKeepsItsTimesAndTheyShow(IntFunction<List<Device>> home)
      throws InterruptedException {
    List<Household> early = withANeighbour(home.apply(5));
    List<Household> late = withANeighbour(home.apply(20));

    Played one = play(early, Method.NEWTON, STEP);
    Played other = play(late, Method.NEWTON, STEP);

    assertThat(one.sums).isNotEqualTo(other.sums);
    assertServed(early, one);
    assertServed(late, other);
  }

  /** The same devices for any seed, at times that differ within their steps. */
  private static List<Household> fleet(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IntFunction<Instant> before = hour -> at(60 * hour).minusSeconds(random.nextInt(3600));
    IntFunction<Instant> after = hour -> at(60 * hour).plusSeconds(random.nextInt(3600));
    CarBattery cells = new CarBattery(60, 30, 10, 7, 0.92, 0.9, 0.02);
    return households(
        Stream.of(
            List.of(new Ev("car", before.apply(1), after.apply(4), 17, 11)),
            List.of(new Ev("stays on", before.apply(2), after.apply(8), 30, 7)),
            List.of(new Ev("full", before.apply(3), after.apply(2).plusSeconds(3600), 0, 11)),
            List.of(new Ev("calls by", at(130 + random.nextInt(9)), at(170), 0, 11)),
            List.of(new Ev("two-way", before.apply(1), after.apply(5), 9, 11, cells, null)),
            List.of(
                new Ev(
                    "car", before.apply(1), after.apply(5), 12, 11, null, ChargerRules.of(4.1, 2)),
                new Appliance(
                    "washer", new double[] {2, 0.3, 1.5}, before.apply(2), after.apply(5), null),
                new Fuse(each(12), each(0), each(0.5))),
            List.of(new WaterHeater("tank", 3, draws(random), new Storage(6, 3, 1, 3, 0))),
            List.of(new WaterHeater("leaks", 3, draws(random), new Storage(6, 6, 1, 3, 0.1)))));
  }

  /** Each step's total is the same for any seed, and falls on two periods by chance. */
  private static double[] draws(SplittableRandom random) {
    double[] totalsKwh = {0.7, 2.3, 0, 1.1, 2.9, 0.4};
    double[] drawKwh = each(0);
    for (int step = 0; step < totalsKwh.length; step++) {
      double part = random.nextDouble() * totalsKwh[step];
      drawKwh[PERIODS_A_STEP * step + random.nextInt(PERIODS_A_STEP)] += part;
      drawKwh[PERIODS_A_STEP * step + random.nextInt(PERIODS_A_STEP)] += totalsKwh[step] - part;
    }
    return drawKwh;
  }

  /** No device is short, and each tank keeps its levels under its true draws. */
  private static void assertServed(List<Household> fleet, Played played) {
    for (int n = 0; n < fleet.size(); n++) {
      AgentSchedule own = played.schedules.get(n);
      Device device = fleet.get(n).devices().get(0);
      double[] kw = own.devices().get(0).kw();
      if (device instanceof WaterHeater tank) {
        assertLevels(tank, kw);
      } else if (device instanceof Ev car && car.battery() == null) {
        double laterKwh = car.maxKw() * Math.max(0, hoursBetween(EVENING.end(), car.departure()));
        assertThat(Arrays.stream(kw).sum() * EVENING.hours())
            .isCloseTo(car.energyKwh(), within(laterKwh + 1e-5));
      } else if (device instanceof Ev car) {
        assertThat(car.battery().initialKwh() + Arrays.stream(kw).sum() * EVENING.hours())
            .isGreaterThan(car.battery().minKwh() - 1e-5);
      }
      assertThat(own.shortfalls()).allMatch(missed -> missed.kwh() == 0);
    }
  }

  private static void assertLevels(WaterHeater tank, double[] kw) {
    Storage store = tank.store();
    double kwh = store.initialKwh();
    for (int t = 0; t < PERIODS; t++) {
      kwh *= Math.pow(1 - store.lossPerHour(), EVENING.hours());
      kwh += kw[t] * EVENING.hours() - tank.drawKwh()[t];
      assertThat(kwh).isBetween(store.minKwh() - 1e-6, store.capacityKwh() + 1e-6);
    }
    assertThat(kwh).isGreaterThan(store.finalKwh() - 1e-6);
  }

  private static Played play(List<Household> fleet, Method method, Duration step)
      throws InterruptedException {
    LocalRun run =
        new LocalRun(
            GRID, fleet, LocalRun.defaultTerms(method), Authority.DEFAULT_GROUP_SIZE, step);
    Map<Integer, Bytes> sums = new ConcurrentSkipListMap<>();
    run.tap(
        record -> {
          if (record.topic().equals(Topic.SUMS) && record.peek(Topic.SUMS).round() > 0) {
            Sum sum = record.peek(Topic.SUMS);
            sums.put(sum.round(), ((Total) sum.tally()).entries());
          }
        });
    assertThat(run.play(new MemoryTransport()).plan()).isPresent();
    return new Played(List.copyOf(sums.values()), run.schedules());
  }

  private static List<Household> withANeighbour(List<Device> devices) {
    return households(Stream.of(devices, List.of(new Ev("car", START, at(300), 10, 11))));
  }

  private static List<Household> households(Stream<List<Device>> homes) {
    List<List<Device>> all = homes.toList();
    return IntStream.range(0, all.size())
        .mapToObj(n -> new Household("home-" + n, all.get(n)))
        .toList();
  }

  private static double hoursBetween(Instant from, Instant to) {
    return (double) Duration.between(from, to).toSeconds() / 3600;
  }

  private static Instant at(int minutes) {
    return START.plus(Duration.ofMinutes(minutes));
  }

  private static double[] each(double value) {
    return DoubleStream.generate(() -> value).limit(PERIODS).toArray();
  }
}
