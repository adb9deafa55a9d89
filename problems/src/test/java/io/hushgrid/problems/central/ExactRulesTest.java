package io.hushgrid.problems.central;

import static io.hushgrid.problems.FourHours.appliance;
import static io.hushgrid.problems.FourHours.car;
import static io.hushgrid.problems.FourHours.grid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.schemas.message.Grid;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExactRulesTest {
  private static double optimum(Grid grid, Device device) {
    return new CentralModel(
            grid, List.of(new Household("home", List.of(device))), CentralModel.Losses.EXACT)
        .bracket(BackEnd.SCIP, 1e-9, Duration.ofMinutes(1))
        .most();
  }

  @Test
  void onlyTheLastPeriodOfChargingIsFreeOfTheLeastPower() {
    assertThat(optimum(grid(9, 1, 2, 9, 9), car(5, 3, -1))).isCloseTo(4 * 1 + 1 * 2, within(1e-6));
    assertThat(optimum(grid(9, 2, 1, 9, 9), car(5, 3, -1))).isCloseTo(3 * 2 + 2 * 1, within(1e-6));
  }

  @Test
  void oneStartMakesACarChargeThroughADearHour() {
    assertThat(optimum(grid(9, 1, 5, 1, 9), car(8, 2, 2))).isCloseTo(8, within(1e-6));
    assertThat(optimum(grid(9, 1, 5, 1, 9), car(8, 2, 1))).isCloseTo(6 + 2 * 5, within(1e-6));
  }

  @Test
  void anApplianceCannotBeSpreadUnderALimit() {
    assertThat(optimum(grid(1.5, 1, 1, 1, 1), appliance(2))).isInfinite();
  }

  @Test
  void aFullBatteryCannotBurnPowerThatItIsPaidToTake() {
    Battery battery = new Battery("it", 4, 4, 0.9, 0.9, new Storage(5, 5, 0, 5, 0));
    assertThat(optimum(grid(9, -1, -1, -1, -1), battery)).isCloseTo(0, within(1e-6));
  }
}
