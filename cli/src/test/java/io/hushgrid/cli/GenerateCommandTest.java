package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.problems.Evs;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Microgrid;
import io.hushgrid.problems.Neighbourhood;
import io.hushgrid.schemas.message.Grid;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"microgrid", "evs", "neighbourhood"})
  void theFilesHoldExactlyTheInstanceThatTheSeedGivesInMemory(String kind) {
    Instance expected =
        switch (kind) {
          case "microgrid" -> Microgrid.generate(12, 7, Instance.DEFAULT_DAY);
          case "evs" -> Evs.generate(12, 7, Instance.DEFAULT_DAY);
          default -> Neighbourhood.generate(12, 7, Instance.DEFAULT_DAY, false);
        };

    assertThat(
            Console.execute("generate", kind, "--agents", 12, "--seed", 7, "--out", folder)
                .status())
        .isZero();

    Grid grid = GridFile.read(folder.resolve("grid.json"));
    Instance read =
        new Instance(
            grid,
            FleetFile.read(folder.resolve("fleet.json"), grid.horizon(), FleetOptions.NONE)
                .households());
    assertThat(read).usingRecursiveComparison().isEqualTo(expected);
  }

  @Test
  void homesHaveLossesOnlyWhenAskedFor() {
    for (boolean losses : new boolean[] {false, true}) {
      List<Device> devices =
          Neighbourhood.generate(40, 1, Instance.DEFAULT_DAY, losses).households().stream()
              .flatMap(home -> home.devices().stream())
              .toList();
      assertThat(devices).filteredOn(Ev.class::isInstance).hasSize(40);
      assertThat(devices)
          .filteredOn(
              device ->
                  device instanceof WaterHeater tank && (tank.store().lossPerHour() > 0) == losses)
          .hasSize(40);
      assertThat(devices)
          .filteredOn(Battery.class::isInstance)
          .hasSizeBetween(1, 39)
          .allMatch(device -> (((Battery) device).chargeEfficiency() < 1) == losses);
    }
  }

  @Test
  void anUnknownKindOrAFleetOfOneIsRefused() {
    assertThat(Console.execute("generate", "town", "--out", folder).status()).isEqualTo(2);
    assertThat(Console.execute("generate", "evs", "--agents", 1, "--out", folder).err())
        .contains("--agents");
    assertThat(folder).isEmptyDirectory();
  }
}
