package io.hushgrid.agent.flex;

import static io.hushgrid.agent.flex.Samples.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.Survey;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlexibilityTest {
  private static final Horizon HOURS = new Horizon(START, Duration.ofHours(1), 4, ZoneOffset.UTC);
  private static final FixedPoint UNIT = FixedPoint.FINEST;
  private static final double NONE = Double.POSITIVE_INFINITY;

  @Test
  void aCarWithATargetOutOfReachChargesFlatOut() {
    Flexibility home = home(car(60, 180, 30, 7));
    assertOnly(home, 0, 7, 7, 0);
    assertThat(home.shortfalls()).containsExactly(new Shortfall("car", "energy", 16));
  }

  @Test
  void aWindowShorterThanAPeriodGivesItsShareOfThePower() {
    Flexibility home = home(car(70, 85, 2, 8));
    assertOnly(home, 0, 2, 0, 0);
    assertThat(home.shortfalls()).isEmpty();
  }

  @Test
  void aWindowOutsideTheHorizonDrawsNothing() {
    assertOnly(home(car(-300, -60, 5, 7), car(300, 600, 5, 7)), 0, 0, 0, 0);
    assertThat(home(car(300, 600, 5, 7)).shortfalls()).isEmpty();
  }

  @Test
  void aCarThatLeavesAfterTheHorizonTakesAtLeastWhatItCouldNotMakeUp() {
    Flexibility home = home(car(120, 300, 10, 7));
    assertThat(home.earliest().get(0).kw()).containsExactly(0, 0, 3, 0);
    assertThat(farthest(home, 1, 1, 1, 2)).containsExactly(0, 0, 3, 7);
  }

  @Test
  void anAgentWithNoDeviceAnswersZerosToEverything() {
    Bytes ordering = Ordering.pack(List.of(Ordering.earliest(4)));
    for (Question question :
        List.of(
            new Survey(true, ordering, false),
            new ExtremePoints(ordering),
            new Projection(new double[] {1, 2, 3, 4}, 0.1),
            new SubsetTotal(new int[] {1}))) {
      assertThat(home().answer(UnpackedQuestion.of(question, 4)))
          .isEqualTo(new long[QuestionCodec.of(question, 4).length()]);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-12})
  void aStoreBelowItsMinimumRecoversAsFastAsItCan(double loss) {
    Flexibility home = home(new Battery("battery", 2, 2, 1, 1, new Storage(10, 0, 5, 0, loss)));
    assertThat(farthest(home, -4, -3, -2, -1))
        .containsExactly(new double[] {2, 2, 1, 0}, within(1e-8));
    assertThat(home.shortfalls()).containsExactly(new Shortfall("battery", "minimum level", 3));
  }

  @Test
  void aTankWhoseDrawCannotBeMetRunsEmptyAndThenRefills() {
    Flexibility home =
        home(new WaterHeater("tank", 1, new double[] {0, 9, 0, 0}, new Storage(5, 3, 0, 3, 0)));
    assertOnly(home, 1, 1, 1, 1);
    assertThat(home.shortfalls())
        .containsExactly(new Shortfall("tank", "draw", 4), new Shortfall("tank", "final level", 1));
  }

  @Test
  void targetsExactlyOnABoundSurviveRounding() {
    double[] tenth = {0.1, 0.1, 0.1, 0.1};
    for (Device device :
        List.of(
            new Flexible("fixed", tenth, tenth, 0.4),
            new Flexible("full", new double[4], tenth, 0.4),
            new Flexible("least", tenth, new double[] {1, 1, 1, 1}, 0.4),
            car(0, 240, 0.4, 0.1),
            new WaterHeater("tank", 0.1, new double[4], new Storage(0.7, 0.3, 0, 0.7, 0)),
            new WaterHeater("pinned", 3, tenth, new Storage(0.3, 0.3, 0.3, 0.3, 0)),
            new Battery("lossy", 0.1, 0.1, 0.9, 0.9, new Storage(1, 0.3, 0, 0.66, 0)))) {
      assertOnly(home(device), tenth);
      assertThat(home(device).shortfalls()).isEmpty();
    }
  }

  @Test
  void aLossyBatteryUnderNegativePricesNeitherOverfillsNorBurnsEnergy() {
    double[] kw =
        farthest(
            home(new Battery("battery", 5, 5, 0.9, 0.9, new Storage(10, 10, 0, 2, 0))),
            0.1,
            1,
            0.1,
            1);

    // One net power for each period cannot charge and discharge at once; so follow the true level.
    double level = 10;
    for (double power : kw) {
      level += power > 0 ? power * 0.9 : power / 0.9;
      assertThat(level).isBetween(0.0, 10 + 1e-8);
    }
    assertThat(kw).containsExactly(new double[] {-5, 5, -5, 5}, within(1e-8));
  }

  @Test
  void aStatedSurveyGivesStatedBoundsAndCountsDevicesWithoutThePapersForm() {
    UnpackedQuestion survey =
        UnpackedQuestion.of(
            new Survey(true, Ordering.pack(List.of(Ordering.earliest(4))), false), 4);
    long[] answer =
        home(
                car(0, 120, 1, 7),
                car(180, 300, 1, 7),
                new Battery("battery", 2, 3, 1, 1, new Storage(1, 0, 0, 0, 0)))
            .answer(survey);

    SurveyCodec.Reading read = survey.codec().survey().orElseThrow().read(answer, UNIT);
    assertThat(read.outsideForm()).isEqualTo(2);
    assertThat(read.leastKw()).containsExactly(-3, -3, -3, -3);
    assertThat(read.mostKw()).containsExactly(9, 9, 2, 9);
  }

  @Test
  void aSubsetTotalIsTheLesserOfItsPowerAndTheEnergyLeftToIt() {
    Flexibility home =
        home(new Flexible("load", new double[] {1, 0, 1, 0}, new double[] {3, 1, 3, 1}, 5));
    assertThat(home.answer(UnpackedQuestion.of(new SubsetTotal(new int[] {1, 3}), 4)))
        .containsExactly(UNIT.nearest(2));
    assertThat(home.answer(UnpackedQuestion.of(new SubsetTotal(new int[] {0, 1, 3}), 4)))
        .containsExactly(UNIT.nearest(4));
    assertThat(home.answer(UnpackedQuestion.of(new SubsetTotal(new int[0]), 4))).containsExactly(0);
  }

  @Test
  void anAgentsDevicesShareItsShift() {
    Device load = new Flexible("load", new double[] {-9, -9, -9, -9}, new double[] {9, 9, 9, 9}, 0);
    long[] answer =
        home(load, load)
            .answer(UnpackedQuestion.of(new Projection(new double[] {2, -2, 0, 0}, 4), 4));
    assertThat(answer).containsExactly(UNIT.nearest(2), UNIT.nearest(-2), 0, 0, 1);
  }

  @Test
  void unusableDevicesAreRefusedByField() {
    double[][] total = {{1, 1, 1, 1}};
    double[] open = {NONE, NONE, NONE, NONE};
    assertRefused(
        new Polyhedron("p", total, new double[] {-1}, new double[4], open), "b", "no schedule");
    assertRefused(
        new Polyhedron("p", total, new double[] {1}, new double[] {0, 0, 0, -NONE}, open),
        "maxKw",
        "unbounded at 2024-05-12T00:00");
    assertRefused(car(0, 240, 1, 3e6), "maxKw", "must stay below 8388608 kW");
    assertRefused(car(0, 240, Double.NaN, 7), "energyKwh", "finite");
    new Household(
            "home", List.of(new Polyhedron("p", total, new double[] {1}, new double[4], open)))
        .check(HOURS);
  }

  private static void assertRefused(Device device, String field, String mend) {
    assertThatThrownBy(() -> new Household("home", List.of(device)).check(HOURS))
        .isInstanceOfSatisfying(
            UnusableDeviceException.class,
            refusal -> {
              assertThat(refusal.deviceId()).isEqualTo(device.id());
              assertThat(refusal.field()).isEqualTo(field);
              assertThat(refusal.mend()).contains(mend);
            });
  }

  private static void assertOnly(Flexibility home, double... kw) {
    assertThat(farthest(home, 1, 2, 3, 4)).containsExactly(kw, within(1e-8));
    assertThat(farthest(home, -1, -2, -3, -4)).containsExactly(kw, within(1e-8));
    assertThat(
            UNIT.kw(
                home.answer(UnpackedQuestion.of(new Projection(new double[] {5, -5, 5, -5}, 1), 4)),
                0,
                4))
        .containsExactly(kw, within(1e-8));
  }

  private static double[] farthest(Flexibility home, double... direction) {
    return UNIT.kw(
        home.answer(
            UnpackedQuestion.of(
                new FarthestPoints(Direction.pack(List.of(Direction.along(direction)))), 4)),
        0,
        4);
  }

  private static Ev car(int arrivalMinute, int departureMinute, double kwh, double kw) {
    return new Ev(
        "car",
        START.plusSeconds(60L * arrivalMinute),
        START.plusSeconds(60L * departureMinute),
        kwh,
        kw);
  }

  private static Flexibility home(Device... devices) {
    return new Household("home", List.of(devices)).flexibility(HOURS, UNIT);
  }
}
