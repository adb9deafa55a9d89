package io.hushgrid.agent.device.heatpump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.fleet.PostedDevices;
import io.hushgrid.schemas.message.Horizon;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeatPumpTest {
  private static final Horizon DAY =
      new Horizon(Instant.parse("2025-01-15T12:00:00Z"), Duration.ofHours(1), 24, ZoneOffset.UTC);

  private static HeatPump house(String fields) {
    String document =
        "[{type: heatPump, maxKw: 3, cop: 3, outdoorC: 18, lossKwPerK: 0.2, capacityKwhPerK: 4,"
            + " minC: 19, maxC: 23, "
            + fields
            + "}]";
    return (HeatPump)
        new PostedDevices("home", document.getBytes(StandardCharsets.UTF_8))
            .over(DAY, misfit -> {})
            .devices()
            .get(0);
  }

  /** Left alone it cools to 18 + 8 exp(-1.2) = 20.4 degrees, which is within its band. */
  @Test
  void aHouseThatStartsTooWarmNeedNotBeHeatedAgain() {
    double[] least = house("initialC: 26").model(RunConditions.of(DAY)).windowsFrom(0).leastKw();

    assertThat(least[23]).isCloseTo(0, within(1e-9));
  }

  @Test
  void theFinalTemperatureDefaultsToOneWithinTheBand() {
    assertThat(List.of("initialC: 26", "initialC: 21", "initialC: 12", "initialC: 26, finalC: 22"))
        .map(fields -> house(fields).finalC())
        .containsExactly(19.0, 21.0, 19.0, 22.0);
  }
}
