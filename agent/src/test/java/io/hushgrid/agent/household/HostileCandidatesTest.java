package io.hushgrid.agent.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.PlannedSchedules;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.PriceSteps;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An operator asks any candidates that the rules allow. {@code -Dcandidates.seeds=N} tries more.
 */
class HostileCandidatesTest {
  private static final int PERIODS = 8;
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
  private static final Horizon DAY =
      new Horizon(START, Duration.ofHours(1), PERIODS, ZoneOffset.UTC);
  private static final double SLACK = 1e-4;
  private static final Ev CAR = new Ev("car", START, DAY.end(), 13, 7, null, ChargerRules.of(4, 2));
  private static final Appliance WASH =
      new Appliance("wash", new double[] {2, 0.5}, START, DAY.end(), null);
  private static final Battery STORE =
      new Battery("store", 3, 3, 0.9, 0.9, new Storage(5, 2, 0, 2, 0), 0.01);
  private static final Fuse FUSE = new Fuse(each(7.5), each(1), each(0));
  private static final List<List<Device>> HOMES =
      List.of(
          List.of(),
          List.of(FUSE),
          List.of(CAR),
          List.of(WASH),
          List.of(STORE),
          List.of(new Flexible("load", each(0), each(2), 5)),
          List.of(
              new Ev(
                  "two-way",
                  START,
                  DAY.end(),
                  10,
                  7,
                  new CarBattery(30, 10, 5, 5, 0.9, 0.9, 0.01),
                  ChargerRules.of(4, 2))),
          List.of(FUSE, CAR, WASH, STORE));

  private static double[] each(double value) {
    return DoubleStream.generate(() -> value).limit(PERIODS).toArray();
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("candidates.seeds", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyHomeAnswersAndAdoptsOnlyWhatKeepsItsRules(int seed) {
    for (List<Device> devices : HOMES) {
      RandomGenerator random = new SplittableRandom(seed);
      Wave wave = new Wave(0, random.nextInt(Waves.MOST_ATTEMPTS), point(random));
      Flexibility home =
          new Household("home", devices)
              .flexibility(
                  RunConditions.of(DAY),
                  FixedPoint.FINEST,
                  new Commitment(wave, random.nextBoolean(), seed));
      Candidates last = null;
      for (int round = 1; round <= 6; round++) {
        last = candidates(last, random);
        assertThat(home.answer(UnpackedQuestion.of(last, PERIODS))).isNotEmpty();
        for (Disaggregation settled : List.of(new HeldSchedules(round), mix(random))) {
          PlannedSchedules plan = home.plan(UnpackedQuestion.of(settled, PERIODS));
          // Under the last attempt, a home that cannot follow costs its group the run.
          assertThat(plan.followable() || wave.attempt() < Waves.MOST_ATTEMPTS - 1).isTrue();
          if (plan.followable()) {
            String name =
                devices.stream().map(Device::id).toList()
                    + " in round "
                    + round
                    + " under "
                    + settled.getClass().getSimpleName();
            assertThatCode(() -> check(plan, devices.contains(FUSE)))
                .as(name)
                .doesNotThrowAnyException();
          }
        }
      }
    }
  }

  private static void check(PlannedSchedules plan, boolean fused) {
    double[] totalKw = new double[PERIODS];
    for (DeviceSchedule device : plan.schedules()) {
      double[] kw = device.kw();
      Arrays.setAll(totalKw, t -> totalKw[t] + kw[t]);
      double shortKwh = plan.shortfalls().stream().mapToDouble(Shortfall::kwh).sum();
      switch (device.device()) {
        case "car" -> {
          checkCharger(kw);
          assertThat(Arrays.stream(kw).sum()).isBetween(13 - shortKwh - SLACK, 13 + SLACK);
        }
        case "two-way" -> {
          checkCharger(kw);
          checkLevels(kw, 10, 5, 30);
        }
        case "store" -> checkLevels(kw, 2, 0, 5);
        case "wash" ->
            assertThat(Arrays.stream(kw).dropWhile(own -> own == 0).toArray()).startsWith(2, 0.5);
        default -> assertThat(Arrays.stream(kw).sum()).isCloseTo(5, within(SLACK));
      }
    }
    if (fused) {
      assertThat(Arrays.stream(totalKw))
          .allSatisfy(kw -> assertThat(kw).isBetween(-1 - SLACK, 7.5 + SLACK));
    }
  }

  /** It has at most two runs, and 4 to 7 kW in all but its last period. */
  private static void checkCharger(double[] kw) {
    int[] on = IntStream.range(0, PERIODS).filter(t -> kw[t] > SLACK).toArray();
    assertThat(IntStream.of(on).filter(t -> t == 0 || kw[t - 1] <= SLACK))
        .hasSizeLessThanOrEqualTo(2);
    for (int t : on) {
      assertThat(kw[t]).isBetween(t == on[on.length - 1] ? 0 : 4 - SLACK, 7 + SLACK);
    }
  }

  private static void checkLevels(double[] kw, double firstKwh, double leastKwh, double mostKwh) {
    double kwh = firstKwh;
    for (double own : kw) {
      kwh += own > 0 ? 0.9 * own : own / 0.9;
      assertThat(kwh).isBetween(leastKwh - SLACK, mostKwh + SLACK);
    }
  }

  private static Candidates candidates(Candidates last, RandomGenerator random) {
    boolean starts = last == null || random.nextInt(5) == 0;
    boolean recalls = !starts && random.nextInt(8) == 0;
    List<Move> taken =
        starts || recalls
            ? List.of()
            : IntStream.range(0, last.slots()).mapToObj(slot -> move(last, slot, random)).toList();
    double size = size(random, -60);
    double widthKw = random.nextInt(3) > 0 ? 8 : size(random, -60);
    List<PriceSteps> costs = new ArrayList<>();
    while (costs.size() < PERIODS) {
      int steps = random.nextInt(CandidatesCodec.MOST_STEPS);
      costs.add(
          new PriceSteps(
              random.doubles(steps, -widthKw, widthKw).sorted().toArray(),
              random.doubles(steps + 1, -size, size).sorted().toArray()));
    }
    int slots = random.nextInt(2, 5);
    return new Candidates(
        starts ? mix(random) : null,
        recalls ? 0 : null,
        taken,
        slots,
        1,
        4,
        2,
        1,
        costs,
        random.doubles(PERIODS, -size, size).toArray(),
        size(random, -60));
  }

  private static Move move(Candidates last, int slot, RandomGenerator random) {
    long[] weights = new long[last.perSlot()];
    int first = last.schedules() * random.nextInt(last.patterns());
    long whole =
        CandidatesCodec.patternOf(last, slot, first) == 0
            ? random.nextLong(1, Mix.WHOLE_WEIGHT)
            : Mix.WHOLE_WEIGHT;
    weights[first] = random.nextLong(whole);
    weights[first + 1] = whole - weights[first];
    Move move = new Move(slot, weights);
    assertThat(CandidatesCodec.allows(last, move)).isTrue();
    return move;
  }

  private static PriceMix mix(RandomGenerator random) {
    long weight = random.nextLong(1, Mix.WHOLE_WEIGHT);
    return new PriceMix(
        List.of(point(random), point(random)), new long[] {weight, Mix.WHOLE_WEIGHT - weight});
  }

  private static PricePoint point(RandomGenerator random) {
    double size = size(random, -30);
    return new PricePoint(
        random.doubles(PERIODS, -size, size).toArray(), size(random, -60), 0, true);
  }

  /** A power of two, and often one at the edge of what is allowed. */
  private static double size(RandomGenerator random, int leastBits) {
    int[] bits = {leastBits, 28, -3, random.nextInt(leastBits, 29)};
    return Math.scalb(1.0, bits[random.nextInt(bits.length)]);
  }
}
