package io.hushgrid.agent.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.host.FirstReleaseData;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.schemas.message.Horizon;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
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

  private final MemoryVault vault = new MemoryVault();
  private final DeviceStore store = new DeviceStore(vault, Optional.empty());

  @TempDir Path folder;

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void devicesThatWerePostedToTheFirstReleaseAreRead() {
    DeviceStore old = new DeviceStore(FirstReleaseData.copyOf("devices"), Optional.empty());
    assertThat(((Flexible) old.devicesOf("home-0", HOURS).get(0)).energyKwh()).isEqualTo(3);
  }

  @Test
  void aListKeepsItsTimesAsTheHorizonMoves() {
    store.put("home", bytes(PUMP), HOURS);
    Horizon later = new Horizon(NOON.plusSeconds(3600), Duration.ofMinutes(30), 4, ZoneOffset.UTC);
    Flexible pump =
        (Flexible) new DeviceStore(vault, Optional.empty()).devicesOf("home", later).get(0);
    assertThat(pump.maxKw()).containsExactly(2, 2, 3, 3);
  }

  @Test
  void aRefusedDocumentLeavesTheLastInPlace() {
    store.put("home", bytes(PUMP), HOURS);
    assertThatThrownBy(
            () ->
                store.put("home", bytes("[{type: flexible, maxKw: [1, 2], energyKwh: 1}]"), HOURS))
        .hasMessageContaining("say which periods");
    assertThatThrownBy(
            () ->
                store.put(
                    "home", bytes("[{type: flexible, maxKw: {file: a.csv}, energyKwh: 1}]"), HOURS))
        .hasMessageContaining("cannot name a file");
    assertThat(store.document("home").orElseThrow()).isEqualTo(bytes(PUMP));
  }

  @Test
  void aMistakeInOneAgentsEntryTouchesNoOther() throws IOException {
    String fleet =
        """
        agents:
          - {id: wrong, devices: [{type: flexible, maxKw: [1, 2, 3], energyKwh: 1}]}
          - {id: right, devices: [{type: flexible, maxKw: 1, energyKwh: 1}]}
        """;
    WatchedFleet watched =
        new WatchedFleet(Files.writeString(folder.resolve("fleet.yaml"), fleet), folder);
    assertThat(watched.devicesOf("right", HOURS)).hasSize(1);
    assertThatThrownBy(() -> watched.devicesOf("wrong", HOURS))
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
    new WatchedFleet(file, data).prepare(HOURS);

    Files.writeString(file, "agents: [{id: home, dev");
    WatchedFleet restarted = new WatchedFleet(file, data);
    assertThat(restarted.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("old");
    assertThat(restarted.problem().orElseThrow()).contains("fleet.yaml, line 1");

    Files.writeString(file, fleet.replace("%s", "mended"));
    assertThat(restarted.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("mended");
    assertThat(restarted.problem()).isEmpty();
  }

  @Test
  void postedDevicesStandInForTheFleetFileUntilTheyAreRemoved() throws IOException {
    String fleet =
        "agents: [{id: home, devices: [{id: %s, type: flexible, maxKw: 1, energyKwh: 1}]}]";
    Path file = Files.writeString(folder.resolve("fleet.yaml"), fleet.replace("%s", "old"));
    DeviceStore both = new DeviceStore(vault, Optional.of(new WatchedFleet(file, folder)));
    assertThat(both.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("old");
    both.put("home", bytes(PUMP), HOURS);
    assertThat(both.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("pump");
    both.remove("home");
    Files.writeString(file, fleet.replace("%s", "edited"));
    assertThat(both.devicesOf("home", HOURS)).extracting(Device::id).containsExactly("edited");
    assertThat(both.devicesOf("stranger", HOURS)).isEmpty();
  }
}
