package io.hushgrid.agent.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.host.FirstReleaseData;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.agent.rolling.AgentShelf;
import io.hushgrid.schemas.message.Horizon;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceStoreTest {
  private static final Instant NOON = Instant.parse("2025-05-12T12:00:00Z");
  private static final Horizon HOURS = new Horizon(NOON, Duration.ofHours(1), 2, ZoneOffset.UTC);
  private static final String PUMP =
      """
      horizon: {start: 2025-05-12T12:00Z, step: PT1H, periods: 3}
      devices: [{id: pump, type: flexible, maxKw: [1, 2, 3], energyKwh: 1}]
      """;

  private final List<String> log = new ArrayList<>();
  private final MemoryVault vault = new MemoryVault();
  private final DeviceStore store =
      new DeviceStore(vault, AgentShelf.NONE, Optional.empty(), log::add);

  @TempDir Path folder;

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void devicesThatWerePostedToTheFirstReleaseAreRead() {
    DeviceStore old =
        new DeviceStore(
            FirstReleaseData.copyOf("devices"), AgentShelf.NONE, Optional.empty(), log::add);
    assertThat(((Flexible) old.devicesOf("home-0", HOURS).get(0)).energyKwh()).isEqualTo(3);
  }

  @Test
  void aListKeepsItsTimesAsTheHorizonMoves() {
    store.put("home", bytes(PUMP));
    Horizon later = new Horizon(NOON.plusSeconds(3600), Duration.ofMinutes(30), 4, ZoneOffset.UTC);
    Flexible pump =
        (Flexible)
            new DeviceStore(vault, AgentShelf.NONE, Optional.empty(), log::add)
                .devicesOf("home", later)
                .get(0);
    assertThat(pump.maxKw()).containsExactly(2, 2, 3, 3);
  }

  private static Horizon hours(int from, int periods) {
    return new Horizon(
        NOON.plusSeconds(3600L * from), Duration.ofHours(1), periods, ZoneOffset.UTC);
  }

  private DeviceStore storeOf(String fleet) throws IOException {
    Path file = Files.writeString(folder.resolve("fleet.yaml"), fleet);
    return new DeviceStore(
        vault, AgentShelf.NONE, Optional.of(new WatchedFleet(file, folder, log::add)), log::add);
  }

  private static double[] maxKw(DeviceStore devices, String agent, Horizon horizon) {
    return ((Flexible) devices.devicesOf(agent, horizon).get(0)).maxKw();
  }

  @Test
  void aListThatDoesNotCoverTheHorizonRepeatsItsNearestValueAndWarns() {
    store.put("home", bytes(PUMP));
    assertThat(store.doubtsOf("home", hours(1, 2))).isEmpty();
    assertThat(log).isEmpty();

    assertThat(maxKw(store, "home", hours(1, 4))).containsExactly(2, 3, 3, 3);
    assertThat(maxKw(store, "home", hours(-1, 3))).containsExactly(1, 1, 2);
    assertThat(maxKw(store, "home", hours(48, 2))).containsExactly(3, 3);

    assertThat(log.get(0)).contains("agent home", "pump", "maxKw", "repeated");
    assertThat(store.doubtsOf("home", hours(1, 4))).containsExactly(log.get(0));
  }

  @Test
  void aFleetFilesSeriesAreLaidOnTheirOwnTimesAndEachAgentHearsOnlyOfItsOwn() throws IOException {
    Files.writeString(
        folder.resolve("kw.csv"), "time,kW\n2025-05-12T12:00Z,1\n2025-05-12T13:00Z,2\n");
    DeviceStore devices =
        storeOf(
            """
            agents:
              - {id: file, devices: [{type: flexible, maxKw: {file: kw.csv}, energyKwh: 1}]}
              - {id: same, devices: [{type: flexible, maxKw: {file: kw.csv}, energyKwh: 1}]}
              - {id: bare, devices: [{type: flexible, maxKw: [4, 5], energyKwh: 1}]}
              - {id: day, devices: [{type: flexible, energyKwh: 1, maxKw: DAY}]}
              - id: dated
                horizon: {start: 2025-05-12T12:00Z, step: PT2H, periods: 2}
                devices: [{type: flexible, maxKw: [6, 7], energyKwh: 1}]
            """
                .replace("DAY", IntStream.range(0, 48).boxed().toList().toString()));
    Horizon horizon = hours(1, 3);

    assertThat(maxKw(devices, "file", horizon)).containsExactly(2, 2, 2);
    assertThat(maxKw(devices, "file", hours(240, 2))).containsExactly(2, 2);
    assertThat(maxKw(devices, "bare", horizon)).containsExactly(4, 5, 5);
    assertThat(maxKw(devices, "day", horizon)).containsExactly(0.5, 2.5, 4.5);
    assertThat(maxKw(devices, "dated", horizon)).containsExactly(6, 7, 7);
    assertThat(devices.doubtsOf("dated", horizon)).isEmpty();
    assertThat(devices.doubtsOf("day", horizon).get(0)).contains("48 values", "PT30M", "horizon:");
    assertThat(devices.doubtsOf("same", horizon))
        .singleElement()
        .asString()
        .contains("agent same", "kw.csv", "repeated")
        .doesNotContain("agent file");
  }

  @Test
  void aFleetFilesWarningsAreLogged() throws IOException {
    storeOf(
            """
            agents:
              - id: home
                devices:
                  - {type: ev, arrival: 2025-05-12T12:00Z, departure: 2025-05-12T14:00Z, energyKwh: 9, maxKw: 11000}
            """)
        .prepare(HOURS);

    assertThat(log).singleElement().asString().contains("fleet.yaml", "agent home", "unit");
  }

  @Test
  void aMistakeInOneAgentsEntryTouchesNoOther() throws IOException {
    String fleet =
        """
        agents:
          - {id: wrong, devices: [{type: flexible, maxKw: [1, two], energyKwh: 1}]}
          - {id: right, devices: [{type: flexible, maxKw: 1, energyKwh: 1}]}
        """;
    WatchedFleet watched =
        new WatchedFleet(Files.writeString(folder.resolve("fleet.yaml"), fleet), folder, log::add);
    assertThat(watched.devicesOf("right", HOURS, log::add)).hasSize(1);
    assertThatThrownBy(() -> watched.devicesOf("wrong", HOURS, log::add))
        .hasMessageContainingAll("wrong", "maxKw");
  }

  @Test
  void theLastGoodFleetFileStandsInForABrokenOneEvenAfterARestart() throws IOException {
    String fleet =
        "agents: [{id: home, devices: [{id: %s, type: flexible, maxKw: {file: kw.csv}, energyKwh: 1}]}]";
    Files.writeString(
        folder.resolve("kw.csv"), "time,kW\n2025-05-12T12:00Z,1\n2025-05-12T13:00Z,2\n");
    Path file = Files.writeString(folder.resolve("fleet.yaml"), fleet.replace("%s", "old"));
    Path data = Files.createDirectory(folder.resolve("data"));
    new WatchedFleet(file, data, log::add).prepare(HOURS);

    Files.writeString(file, "agents: [{id: home, dev");
    WatchedFleet restarted = new WatchedFleet(file, data, log::add);
    assertThat(restarted.devicesOf("home", HOURS, log::add))
        .extracting(Device::id)
        .containsExactly("old");
    assertThat(restarted.problem().orElseThrow()).contains("fleet.yaml, line 1");

    Files.writeString(file, fleet.replace("%s", "mended"));
    assertThat(restarted.devicesOf("home", HOURS, log::add))
        .extracting(Device::id)
        .containsExactly("mended");
    assertThat(restarted.problem()).isEmpty();
  }

  @Test
  void postedDevicesStandInForTheFleetFileUntilTheyAreRemoved() throws IOException {
    String fleet =
        "agents: [{id: home, devices: [{id: %s, type: flexible, maxKw: 1, energyKwh: 1}]}]";
    Path file = Files.writeString(folder.resolve("fleet.yaml"), fleet.replace("%s", "old"));
    DeviceStore both =
        new DeviceStore(
            vault,
            AgentShelf.NONE,
            Optional.of(new WatchedFleet(file, folder, log::add)),
            log::add);
    assertThat(both.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("old");
    both.put("home", bytes(PUMP));
    assertThat(both.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("pump");
    both.remove("home");
    Files.writeString(file, fleet.replace("%s", "edited"));
    assertThat(both.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("edited");
    assertThat(both.devicesOf("stranger", HOURS)).isEmpty();
  }
}
