package io.hushgrid.agent.service;

import static io.hushgrid.agent.service.WiredHost.HORIZON;
import static io.hushgrid.agent.service.WiredHost.PUMP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.fleet.FleetIds;
import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.agent.service.store.TopicBacklog;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolHouseholdsTest {
  @TempDir Path folder;
  private WiredHost host;

  @AfterEach
  void close() {
    host.close();
  }

  private static String lines(int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> "{\"id\": \"h" + n + "\", \"devices\": " + PUMP + "}\n")
        .collect(Collectors.joining());
  }

  @Test
  void aRemovedHouseholdLeavesNoByteBehindEvenIfItsPlanComesLater() throws IOException {
    host = new WiredHost(folder).certify("north", 100, 1000, false);
    assertThat(host.put("leaver", null, PUMP)).isTrue();
    assertThat(host.put("leaver", null, PUMP)).isFalse();
    host.put("stayer", null, PUMP);
    host.adopt("first", List.of("leaver", "stayer"));
    assertThat(host.stored()).contains("leaver");

    assertThat(host.changes.remove("leaver")).isTrue();
    host.adopt("second", List.of("leaver", "stayer"));

    assertThat(host.stored()).contains("stayer").doesNotContain("leaver");
    assertThat(host.changes.remove("leaver")).isFalse();
  }

  @Test
  void theDatabaseIsForItsOwnerAloneAndNamesALaterVersion() throws IOException {
    host = new WiredHost(folder).certify("north", 100, 1000, false);
    host.put("home", null, PUMP);
    try (Stream<Path> files = Files.walk(host.data.resolve("pools"))) {
      for (Path file : files.toList()) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
            .endsWith("------");
      }
    }
    host.close();
    Path file = host.data.resolve("pools/host.db");
    Files.write(file, ByteBuffer.wrap(Files.readAllBytes(file)).putInt(60, 2).array());
    assertThatThrownBy(host::restart).hasMessageContaining("a later release wrote it in version 2");
  }

  @Test
  void neitherCeilingCanBePassed() throws IOException {
    host = new WiredHost(folder).certify("north", 10, 22, false);
    assertThat(host.load(lines(11)).refused())
        .singleElement()
        .satisfies(line -> assertThat(line.problem()).contains("over-ceiling", "--most-agents"));
    assertThatThrownBy(() -> host.put("h0", null, PUMP.replace("2", "5")))
        .hasMessageContaining("--most-kw");
    DeviceEvent huge = new DeviceEvent.PlugIn(host.now, 10.0, HORIZON.end(), 11.0);
    assertThatThrownBy(() -> host.changes.report("h0", "car", huge, HORIZON))
        .hasMessageContaining("--most-kw");
    assertThat(host.carried.devicesOf("h0", HORIZON))
        .singleElement()
        .satisfies(pump -> assertThat(((Flexible) pump).maxKw()).containsOnly(2));
    assertThat(host.warningsOf("north"))
        .containsExactly("under-50", "near-most-agents", "near-most-kw");

    host.changes.remove("h1");
    assertThat(host.put("h0", null, PUMP.replace("2", "5"))).isFalse();
    assertThat(host.pools.view("north").peakKw()).isEqualTo(8 * 2 + 5);
    assertThat(host.warningsOf("north")).contains("under-10");
  }

  @Test
  void aRefusedDocumentLeavesTheLastInPlace() throws IOException {
    host = new WiredHost(folder).certify("north", 10, 100, false);
    host.put("home", null, PUMP);
    assertThatThrownBy(
            () -> host.put("home", null, "[{type: flexible, maxKw: [1, 2], energyKwh: 1}]"))
        .hasMessageContaining("say which periods");
    assertThatThrownBy(
            () -> host.put("home", null, "[{type: flexible, maxKw: {file: a.csv}, energyKwh: 1}]"))
        .hasMessageContaining("cannot name a file");
    assertThat(host.devices.document("home").orElseThrow())
        .asString(StandardCharsets.UTF_8)
        .isEqualTo(PUMP);
  }

  @Test
  void aHostWithTwoPoolsNeedsANameAndKeepsTheScheduleOfOneThatChangesPool() throws IOException {
    host = new WiredHost(folder).certify("north", 10, 100, false).certify("south", 10, 100, false);
    assertThatThrownBy(() -> host.put("home", null, PUMP))
        .hasMessageContainingAll("north", "south");
    assertThatThrownBy(() -> host.put("home", "west", PUMP))
        .hasMessageContaining("no certified pool");
    host.put("home", "north", PUMP);
    host.adopt("run", List.of("home"));
    host.put("home", "south", PUMP);

    assertThat(host.pools.view("north").households()).isZero();
    assertThat(host.carried.agentsOf("south")).containsExactly("home");
    assertThat(host.carried.standingKw("home", HORIZON)).containsExactly(0, 1, 2);
  }

  @Test
  void aPlanOfSeveralBatchesOutlastsARestartAndMetricsCountInTens() throws IOException {
    host = new WiredHost(folder).certify("north", 5000, 1e5, false);
    assertThat(host.load(lines(2017)).added()).isEqualTo(2017);
    List<String> ids = host.carried.agentsOf("north");
    host.adopt("run", ids);
    host.pools.look();
    assertThat(
            host.metrics.get("hushgrid.agent.outcomes").tag("outcome", "adopted").counter().count())
        .isEqualTo(2010);
    assertThat(host.metrics.get("hushgrid.agent.pool.households").gauge().value()).isEqualTo(2010);

    host.restart();
    assertThat(ids)
        .hasSize(2017)
        .allMatch(
            id ->
                host.carried.standingKw(id, HORIZON)[2] == 2
                    && host.notes.of(id).orElseThrow().outcome().equals("adopted"));
  }

  @Test
  void aLoadNamesEachRefusedLineAndTakesTheRestInOrder() throws IOException {
    host = new WiredHost(folder).certify("north", 10, 100, false);
    BulkLoad.LoadResult result =
        host.load(
            """
        {"id": "a", "devices": PUMP}
        {"id": "b", "devices": [{"type": "pump"}]}

        {"id": "c", "devices": PUMP
        {"devices": []}
        {"id": "d", "pool": "west", "devices": []}\r
        {"id": "a", "remove": true}
        {"id": "e\\u0000"}
        {"id": "f", "remove": false}
        {"id": "g", "devices": PUMP}"""
                .replace("PUMP", PUMP));

    assertThat(result.refused())
        .extracting(BulkLoad.RefusedLine::line)
        .containsExactly(2, 4, 5, 6, 8, 9);
    assertThat(List.of(result.added(), result.changed(), result.removed()))
        .containsExactly(2, 0, 1);
    assertThat(host.carried.agentsOf("north")).containsExactly("g");
    assertThat(host.load("x\n".repeat(BulkLoad.MOST_REFUSED + 1)).stoppedAfterLine())
        .isEqualTo(BulkLoad.MOST_REFUSED);
  }

  @Test
  void pagesListSingleAgentsAmongHouseholdsInOneOrder() throws IOException {
    host = new WiredHost(folder, "a", "h3x", "h7x", "z").certify("north", 100, 100, false);
    host.load(lines(12));
    List<String> all =
        Stream.concat(
                Stream.of("a", "h3x", "h7x", "z"), IntStream.range(0, 12).mapToObj(n -> "h" + n))
            .sorted()
            .toList();
    assertThat(host.hosted.count()).isEqualTo(16);
    for (int offset = 0; offset < 22; offset++) {
      assertThat(host.hosted.page(offset, 3))
          .isEqualTo(all.stream().skip(offset).limit(3).toList());
    }
    for (int last = 0; last < 16; last++) {
      assertThat(host.hosted.after(all.get(last), null, 3))
          .isEqualTo(all.stream().skip(last + 1L).limit(3).toList());
    }
    assertThatThrownBy(() -> host.changes.remove("a")).hasMessageContaining("key of its own");
  }

  private void follow(String fleet, int seconds) throws IOException {
    Files.writeString(host.fleet, fleet);
    host.intake.followFleet(HORIZON);
    host.now = host.now.plusSeconds(seconds);
    host.intake.followFleet(HORIZON);
  }

  @Test
  void aFleetFileFeedsThePoolAndTakesAwayOnlyOnceItHasSettled() throws IOException {
    host = new WiredHost(folder, "single", "other").certify("north", 10, 100, false);
    follow(
        """
        agents:
          - {id: single, devices: []}
          - {id: a, devices: []}
          - {id: b, pool: north, devices: []}
          - {id: c, devices: []}
          - {id: d, devices: []}
          - {id: far, node: elsewhere, devices: []}
          - {id: lost, pool: west, devices: []}
        """,
        60);
    assertThat(host.carried.agentsOf("north")).containsExactly("a", "b", "c", "d");
    assertThat(host.warningsOf("west")).contains("no-certificate", "fleet-left-out");

    host.changes.remove("a");
    host.put("c", null, PUMP);
    assertThat(host.restart().carried.agentsOf("north")).containsExactly("b", "c", "d");
    follow("agents: [{id: a", 60);
    follow("agents: [{id: a, devices: []}]", 1);
    assertThat(host.carried.agentsOf("north")).containsExactly("b", "c", "d");
    follow("agents: [{id: a, devices: []}, {id: d, devices: []}]", 60);
    assertThat(host.carried.agentsOf("north")).containsExactly("c", "d");
  }

  @Test
  void aRunThatMeetsAHalfWrittenFleetFileStillHasEveryHouseholdsDevices() throws IOException {
    host = new WiredHost(folder).certify("north", 10, 100, false);
    String first = "agents:\n- {id: a, devices: " + PUMP + "}\n";
    String second = "- {id: b, devices: " + PUMP + "}\n";
    follow(first + second, 60);

    follow(first, 1);
    assertThat(host.carried.devicesOf("b", HORIZON)).hasSize(1);
    assertThat(host.restart().carried.devicesOf("b", HORIZON)).hasSize(1);

    follow(first + "- {id: b, devices: []}\n", 1);
    assertThat(host.carried.devicesOf("b", HORIZON)).isEmpty();
    follow(first, 60);
    assertThat(host.carried.agentsOf("north")).containsExactly("a");
    assertThat(host.stored()).doesNotContain("id: b");
  }

  @Test
  void whatAFleetFileGivesAsAPoolReachesNoMetricUnlessItIsOne() throws IOException {
    host = new WiredHost(folder).certify("north", 10, 100, false);
    follow("agents: [{id: a, pool: elm-12, devices: []}, {id: b, pool: elm-14, devices: []}]", 60);

    host.pools.look();

    assertThat(host.metrics.getMetersAsString()).doesNotContain("elm-");
    assertThat(
            host.metrics
                .get("hushgrid.agent.pool.warning")
                .tags("pool", "(unknown)", "warning", "fleet-left-out")
                .gauge()
                .value())
        .isOne();
    assertThat(host.pools.names()).contains("elm-12", "elm-14");
  }

  @Test
  void oneHouseholdCannotTakeAPoolPastItsCeilingWithPowerThatWasNeverPosted() throws IOException {
    host = new WiredHost(folder).certify("north", 100, 100, false);
    follow("agents: [{id: a, devices: " + PUMP + "}, {id: b, devices: " + PUMP + "}]", 60);
    host.notes.poolEnrolled("run", "north", 50, 99);
    DeviceEvent car = new DeviceEvent.PlugIn(host.now, 10.0, HORIZON.end(), 11.0);

    assertThatThrownBy(() -> host.put("a", null, PUMP.replace("2", "74")))
        .hasMessageContaining("--most-kw");
    assertThatThrownBy(() -> host.put("new", null, PUMP)).hasMessageContaining("--most-kw");
    assertThatThrownBy(() -> host.changes.report("a", "car", car, HORIZON))
        .hasMessageContaining("--most-kw");
    assertThat(host.put("b", null, PUMP.replace("2", "2.5"))).isFalse();

    // It refuses every run already, and a car still needs its profile.
    host.notes.poolEnrolled("next", "north", 50, 101);
    host.changes.report("a", "car", car, HORIZON);
    assertThat(host.carried.chargeOf("a", "car", HORIZON)).isPresent();
  }

  @Test
  void aHouseholdsRecordQuotesNoOtherEntryOfABrokenFleetFile() throws IOException {
    host = new WiredHost(folder);
    Files.writeString(
        host.fleet, "agents: [{id: neighbour, devices: []}, {id: neighbour, devices: []}]");
    WatchedFleet broken = new WatchedFleet(host.fleet, host.data, line -> {});

    assertThatThrownBy(() -> broken.pooledDevicesOf("home", HORIZON, line -> {}))
        .hasMessageContaining("neighbour")
        .isInstanceOfSatisfying(
            RuntimeException.class,
            cause ->
                assertThat(OwnRecords.problemOf(cause))
                    .contains("fleet file")
                    .doesNotContain("neighbour"));
  }

  @Test
  void aChargingLogFeedsThePoolWhateverTheHorizon() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "agent,pool,arrival\na,,2024-05-12 13:00\na,north,2024-05-13 13:00\nb,,2024-05-12 14:00\n");
    host = new WiredHost(folder);
    assertThat(FleetIds.placings(log))
        .isEqualTo(
            Map.of("a", new FleetIds.Placing("north", ""), "b", new FleetIds.Placing("", "")));
  }

  @Test
  void aScheduleThatChangesWhileItIsSentIsSentAgain() throws IOException {
    host = new WiredHost(folder).certify("north", 10, 100, false);
    host.put("first", null, PUMP);
    host.restart().put("home", null, PUMP);
    TopicBacklog.Unsent sending = host.backlog.schedules(10).get(0);
    host.adopt("run", List.of("home"));
    host.backlog.schedulesSent(sending);
    assertThat(host.restart().backlog.schedules(10))
        .extracting(TopicBacklog.Unsent::agentId)
        .containsExactly("home");
  }
}
