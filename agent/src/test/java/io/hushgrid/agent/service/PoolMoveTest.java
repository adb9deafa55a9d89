package io.hushgrid.agent.service;

import static io.hushgrid.agent.service.WiredHost.HORIZON;
import static io.hushgrid.agent.service.WiredHost.PUMP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.Device;
import io.hushgrid.protocol.identity.Registrar;
import io.hushgrid.schemas.Frame;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolMoveTest {
  private static final String[] HOMES = {"home-0", "home-1", "home-2"};

  @TempDir Path folder;
  private WiredHost host;

  @AfterEach
  void close() {
    host.close();
  }

  private List<Object> stateOf(String id) {
    return List.of(
        host.devices.document(id).orElse(new byte[0]),
        host.carried.devicesOf(id, HORIZON),
        host.carried.outlookOf(id, HORIZON),
        host.notes.of(id).orElseThrow());
  }

  @Test
  void whatTheFirstReleaseStoredMovesWholeAndLeavesNoCopy() throws IOException {
    host = new WiredHost(folder, HOMES).restart();
    host.notes.tried("trial", List.of(HOMES));
    List<List<Object>> before = Stream.of(HOMES).map(this::stateOf).toList();
    assertThat(host.carried.devicesOf("home-0", HORIZON)).extracting(Device::id).contains("guest");

    host.certify("north", 100, 1000, true).restart();

    assertThat(host.carried.agentsOf("north")).containsExactly(HOMES);
    assertThat(host.hosted.singles()).isEmpty();
    assertThat(Stream.of(HOMES).map(this::stateOf).toList())
        .usingRecursiveComparison()
        .isEqualTo(before);
    assertThat(host.carried.standingKw("home-1", HORIZON)).containsExactly(0, 1, 2);
    assertThat(host.posted.names()).isEmpty();
    assertThat(host.vault.names())
        .filteredOn(name -> !name.startsWith("run-"))
        .noneMatch(
            name ->
                new String(host.vault.read(name).orElseThrow(), StandardCharsets.ISO_8859_1)
                    .contains("home-"));
  }

  @Test
  void aHostWithNoPoolKeepsOnlyWhatEarlierReleasesRead() throws IOException {
    host = new WiredHost(folder, HOMES).restart();
    host.put("home-1", null, PUMP);
    host.adopt("run", List.of("home-1"));
    assertThatThrownBy(() -> host.put("new", null, PUMP)).hasMessageContaining("no certified pool");

    assertThat(host.data.resolve("pools")).doesNotExist();
    assertThat(host.vault.names()).contains("last-runs", "tracks-3", "schedules-3");
    assertThat(host.vault.names())
        .allMatch(name -> Frame.parse(host.vault.read(name).orElseThrow()).schemaId() == 1);
  }

  @Test
  void aRemovedHouseholdDoesNotComeBackWithItsOldKey() throws IOException {
    host = new WiredHost(folder, HOMES).certify("north", 100, 1000, true);
    host.changes.remove("home-1");
    assertThat(host.restart().carried.agentsOf("north")).containsExactly("home-0", "home-2");
  }

  @Test
  void householdsOutlastTheirOldKeysAndThePoolsOwn() throws IOException {
    host = new WiredHost(folder, HOMES).certify("north", 100, 1000, true);
    String key = host.pools.view("north").key();
    try (Stream<Path> files = Files.walk(host.keys.agents(0).directory())) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.delete(file);
      }
    }
    try (Registrar authority = host.keys.registrar()) {
      authority.revoke(List.of(host.hosted.pools().get("north").certificate().block()), List.of());
    }
    host.certify("north", 100, 1000, false);

    assertThat(host.pools.view("north").key()).isNotEqualTo(key);
    assertThat(host.carried.agentsOf("north")).containsExactly(HOMES);
    assertThat(host.carried.standingKw("home-1", HORIZON)).containsExactly(0, 1, 2);
  }

  @Test
  void aMoveThatFailsHalfWayLeavesTheAgentsAsTheyWere() throws IOException {
    host = new WiredHost(folder, HOMES).restart();
    byte[] whole = host.vault.read("schedules-4").orElseThrow();
    host.vault.write("schedules-4", Arrays.copyOf(whole, 9));
    assertThatThrownBy(() -> host.certify("north", 100, 1000, true))
        .hasMessageContaining("schedules-4");
    assertThat(host.hosted.pooledCount()).isZero();

    host.vault.write("schedules-4", whole);
    assertThat(host.restart().devices.document("home-0")).isPresent();
    assertThat(host.carried.standingKw("home-2", HORIZON)).containsExactly(0, 1, 2);
  }
}
