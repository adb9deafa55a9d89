package io.hushgrid.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.StoreLimits;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;

/** What the methods without prices derive from a device's one model. */
class DeviceModelTest {
  private static final Horizon HOURS =
      new Horizon(Instant.parse("2025-01-15T12:00:00Z"), Duration.ofHours(1), 3, ZoneOffset.UTC);
  private static final RunConditions RUN = RunConditions.of(HOURS);

  @Test
  void anIdealBatteryIsPlannedAsItIs() {
    StoreModel model = (StoreModel) battery(0).model(RUN);

    assertThat(model.needsPrices()).isFalse();
    assertThat(model.safeLimits().devices()).containsExactly(model.limits());
    assertThat(model.safeLimits().shortfalls()).isEmpty();
  }

  @Test
  void aStoreWithAnEndValueEndsNoLowerThanItBeganWhereThatIsNotPriced() {
    assertThat(((StoreModel) battery(0.2).model(RUN)).limits().floor()).containsExactly(1, 1, 1);
    assertThat(((StoreLimits) narrowed(battery(0.2))).floor()).containsExactly(1, 1, 6);
  }

  @Test
  void aTwoWayCarOnlyCharges() {
    Ev car = car(new CarBattery(40, 20, 0, 5, 1, 1, 0), null);

    assertThat(car.model(RUN).range().leastKw()).containsExactly(-5, -5, -5);
    assertThat(narrowed(car).minKw()).containsExactly(0, 0, 0);
    assertThat(narrowed(car).maxKw()).containsExactly(7, 7, 7);
  }

  @Test
  void aCarWithARuleChargesAtOnceUnlessTheRuleMayBePassedOver() {
    DeviceLimits fixed = narrowed(car(null, ChargerRules.of(2, 1)));
    DeviceModel optional =
        car(null, new ChargerRules(2, -1, false, new double[0], true)).model(RUN);

    assertThat(fixed.minKw()).containsExactly(7, 3, 0).isEqualTo(fixed.maxKw());
    assertThat(optional.needsPrices()).isTrue();
    assertThat(optional.safeLimits().devices().get(0).maxKw()).containsExactly(7, 7, 7);
  }

  /** It loses 0.2 kW for each of 15 degrees, which takes 1 kW at a COP of 3. */
  @Test
  void aHeatedHouseHoldsItsTemperatureEvenInSteadyWeather() {
    DeviceLimits fixed =
        narrowed(
            new HeatPump(
                "pump", 3, RUN.each(3), RUN.each(5), 0.2, 8, 20, RUN.each(19), RUN.each(23), 20));

    assertThat(fixed.minKw()).containsExactly(RUN.each(1), within(1e-9)).isEqualTo(fixed.maxKw());
  }

  /** The safe limits of a device that needs prices, and whose agent is told so. */
  private static DeviceLimits narrowed(Device device) {
    DeviceModel model = device.model(RUN);
    assertThat(model.needsPrices()).isTrue();
    assertThat(model.safeLimits().shortfalls()).containsExactly(Shortfall.ofMethod(device.id()));
    return model.safeLimits().devices().get(0);
  }

  private static Battery battery(double endValuePerKwh) {
    return new Battery("battery", 2, 2, 1, 1, new Storage(10, 6, 1, 1, 0, endValuePerKwh));
  }

  private static Ev car(CarBattery battery, ChargerRules rules) {
    return new Ev("car", HOURS.start(), HOURS.end(), 10, 7, battery, rules);
  }
}
