package io.hushgrid.agent.rolling;

import static io.hushgrid.agent.host.FirstReleaseData.HORIZON;
import static io.hushgrid.agent.host.FirstReleaseData.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.host.FirstReleaseData;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.schemas.message.Horizon;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirstReleaseTracksTest {
  private final Vault vault = FirstReleaseData.copyOf("vault");

  @Test
  void everyKindOfDeviceFindsItsTrack() {
    List<Device> stated =
        List.of(
            new Flexible("pump", new double[3], new double[] {2, 2, 2}, 3),
            new Ev("car", NOW, HORIZON.end(), 6, 4),
            new WaterHeater("tank", 3, new double[] {1, 2, 0}, new Storage(10, 5, 0, 5, 0)),
            new Battery("battery", 5, 5, 1, 1, new Storage(10, 4, 0, 4, 0)));
    Horizon anHourLater = new Horizon(HORIZON.startOf(1), HORIZON.step(), 3, HORIZON.zone());

    List<Device> carried =
        new CarriedDevices((agent, horizon) -> stated, vault, () -> NOW)
            .devicesOf("home-0", anHourLater);

    assertThat(((Flexible) carried.get(0)).energyKwh()).isEqualTo(3 - 2);
    assertThat(((Ev) carried.get(1)).energyKwh()).isEqualTo(6 - 4);
    assertThat(((WaterHeater) carried.get(2)).store().initialKwh()).isEqualTo(5 + 3 - 1);
    assertThat(((Battery) carried.get(3)).store().initialKwh()).isEqualTo(4 + 2);
    // Its station was stored with it, and gives it a least power.
    assertThat(carried.get(4))
        .usingRecursiveComparison()
        .ignoringFields("rules")
        .isEqualTo(new Ev("guest", NOW, HORIZON.startOf(2), 15 - 11, 11));
    assertThat(((Ev) carried.get(4)).rules().minKw()).isEqualTo(4.14);
  }

  @Test
  void eachAgentKeepsItsAdoptedSchedule() {
    for (String agent : List.of("home-0", "home-1", "home-2")) {
      StandingSchedule standing =
          new Timetable(StoredByAgent.schedulesIn(vault, AgentShelf.NONE).of(agent))
              .at(NOW)
              .orElseThrow();
      assertThat(standing.horizon()).isEqualTo(HORIZON);
      assertThat(standing.schedule().devices().get(0).kw()).containsExactly(0, 1, 2);
    }
  }

  @Test
  void whatIsWrittenBackIsTheSameToTheByte() {
    StoredByAgent.TRACKS.write(
        vault, "again", StoredByAgent.TRACKS.read(vault, "tracks-2").orElseThrow());
    assertThat(vault.read("again").orElseThrow()).isEqualTo(vault.read("tracks-2").orElseThrow());
    StoredByAgent.SCHEDULES.write(
        vault, "again", StoredByAgent.SCHEDULES.read(vault, "schedules-2").orElseThrow());
    assertThat(vault.read("again").orElseThrow())
        .isEqualTo(vault.read("schedules-2").orElseThrow());
  }
}
