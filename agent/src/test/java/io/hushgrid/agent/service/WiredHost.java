package io.hushgrid.agent.service;

import io.hushgrid.agent.billing.HomeAccounts;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.FirstReleaseData;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.service.store.HostDatabase;
import io.hushgrid.agent.service.store.PooledHouseholds;
import io.hushgrid.agent.service.store.TopicBacklog;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Horizon;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The service's objects over one data folder, with real keys, and no HTTP or Kafka. */
final class WiredHost implements AutoCloseable {
  static final Horizon HORIZON = FirstReleaseData.HORIZON;
  static final String PUMP =
      "[{\"id\": \"pump\", \"type\": \"flexible\", \"maxKw\": 2, \"energyKwh\": 3}]";

  final ThrowAwayKeys keys;
  final Vault vault = FirstReleaseData.copyOf("vault");
  final Vault posted = FirstReleaseData.copyOf("devices");
  final Path fleet;
  final Path data;
  Instant now = FirstReleaseData.NOW;
  SimpleMeterRegistry metrics;
  HostDatabase database;
  HostedAgents hosted;
  DeviceStore devices;
  CarriedDevices carried;
  HostWrites writes;
  TopicBacklog backlog;
  PoolWatch pools;
  RunNotes notes;
  AgentChanges changes;
  PoolIntake intake;

  /** It has these single agents, and the vault that release 0.1.0 left. */
  WiredHost(Path folder, String... singles) throws IOException {
    keys =
        ThrowAwayKeys.create(
            folder.resolve("keys"), List.of(List.of(singles)), Math.max(2, singles.length));
    data = Files.createDirectories(folder.resolve("data"));
    fleet = Files.writeString(folder.resolve("fleet.yaml"), "agents: []");
  }

  WiredHost certify(String pool, int agents, double kw, boolean move) {
    keys.addPool(0, pool, "", new Ceilings(agents, kw), move);
    return restart();
  }

  WiredHost restart() {
    close();
    InstantSource clock = () -> now;
    metrics = new SimpleMeterRegistry();
    database = new HostDatabase(data.resolve("pools"));
    PooledHouseholds households = new PooledHouseholds(database);
    hosted = new HostedAgents(households);
    devices =
        new DeviceStore(
            posted, hosted, Optional.of(new WatchedFleet(fleet, data, line -> {})), line -> {});
    carried = new CarriedDevices(devices, vault, hosted, clock);
    writes = new HostWrites(carried, database, hosted);
    backlog = new TopicBacklog(database, Files.exists(data.resolve("pools")));
    pools = new PoolWatch(hosted, households, database, clock, metrics);
    notes =
        new RunNotes(
            metrics,
            carried,
            vault,
            hosted,
            writes,
            backlog,
            pools,
            new HomeAccounts(vault, hosted, clock));
    changes =
        new AgentChanges(hosted, households, database, devices, carried, notes, backlog, writes);
    intake = new PoolIntake(hosted, households, database, changes, writes, pools, devices, clock);
    Keyring.Keys read = new Keyring(keys.agents(0), keys.publicKeys(), data).keys();
    intake.takeKeys(read.agents(), read.pools(), read.moved());
    intake.followFleet(HORIZON);
    return this;
  }

  boolean put(String id, String pool, String document) {
    return changes.put(
        AgentChanges.Wanted.checked(id, pool, document.getBytes(StandardCharsets.UTF_8), HORIZON));
  }

  BulkLoad.LoadResult load(String lines) throws IOException {
    return new BulkLoad(changes, writes, HORIZON)
        .load(new ByteArrayInputStream(lines.getBytes(StandardCharsets.UTF_8)));
  }

  /** Has each agent's pump adopt 0, 1 and 2 kW. */
  void adopt(String runId, List<String> ids) {
    notes.adopted(
        runId,
        HORIZON,
        ids.stream()
            .map(
                id ->
                    new AgentSchedule(
                        id, List.of(new DeviceSchedule("pump", new double[] {0, 1, 2})), List.of()))
            .toList(),
        ids.stream().collect(Collectors.toMap(id -> id, id -> carried.devicesOf(id, HORIZON))));
  }

  List<String> warningsOf(String pool) {
    return pools.view(pool).warnings().stream().map(PoolView.Warning::kind).toList();
  }

  /** Every byte that the host keeps, as text. */
  String stored() throws IOException {
    StringBuilder all = new StringBuilder();
    for (Vault blobs : List.of(vault, posted)) {
      blobs
          .names()
          .forEach(
              name ->
                  all.append(
                      new String(blobs.read(name).orElseThrow(), StandardCharsets.ISO_8859_1)));
    }
    try (Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        all.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return all.toString();
  }

  @Override
  public void close() {
    if (database != null) {
      database.close();
    }
  }
}
