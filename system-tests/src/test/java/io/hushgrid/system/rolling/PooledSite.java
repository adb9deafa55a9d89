package io.hushgrid.system.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Run;
import io.hushgrid.operator.service.Absentees;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.protocol.identity.HostKeys;
import io.hushgrid.protocol.identity.Registrar;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.series.TelemetryResolver;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Hosts with real key files, and the operator service's memory of its plans, which is started
 * afresh for each use so that only its file carries anything. It plans six hours every hour.
 */
final class PooledSite extends RollingSite {
  static final int PERIODS = 6;
  private static final Duration HOUR = Duration.ofHours(1);

  final ThrowAwayKeys keys;
  final Path data;
  final Map<String, List<String>> pools = new HashMap<>();
  private final Set<Integer> hosts = new TreeSet<>();
  private final Map<String, Map<Instant, Double>> drawnKw = new HashMap<>();
  private Optional<RunView> adopted = Optional.empty();
  private Horizon horizon;

  PooledSite(Path folder) {
    super(Instant.now().truncatedTo(ChronoUnit.DAYS));
    keys = ThrowAwayKeys.create(folder.resolve("keys"));
    data = folder.resolve("operator");
  }

  static List<String> homes(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(n -> prefix + "-" + n).toList();
  }

  Certificate addPool(int host, String name, String node, List<String> homes, boolean move) {
    hosts.add(host);
    pools.put(name, homes);
    return keys.addPool(host, name, node, new Ceilings(100, 1000), move);
  }

  /** Deals the homes of several hosts into one block. */
  void addBlock(Map<Integer, List<String>> homesByHost) {
    List<Bytes> applicants = new ArrayList<>();
    homesByHost.forEach(
        (host, ids) ->
            keys.agents(host)
                .generate(ids, new SecureRandom())
                .values()
                .forEach(key -> applicants.add(key.publicKey())));
    try (Registrar registrar = keys.registrar()) {
      registrar.issue(
          applicants, new Registrar.Deal(applicants.size(), 500, "", now.plus(Duration.ofDays(9))));
    }
    homesByHost.keySet().forEach(host -> keys.agents(host).accept(keys.publicKeys().roster()));
    hosts.addAll(homesByHost.keySet());
  }

  Absentees absentees() {
    return new Absentees(keys.publicKeys(), Optional.of(data), () -> adopted, () -> now);
  }

  /** Plans from the next hour, with these members down. Power is cheapest in every sixth hour. */
  Outcome plan(double limitKw, String network, String... down) {
    now = now.truncatedTo(ChronoUnit.HOURS).plus(HOUR);
    horizon = new Horizon(now, HOUR, PERIODS, ZoneOffset.UTC);
    agents.clear();
    for (int host : hosts) {
      HostKeys own =
          HostKeys.read(
              keys.agents(host).directory(),
              keys.publicKeys().knownBlocks(),
              keys.publicKeys().revocations());
      Stream.of(own.agents(), own.pools())
          .forEach(
              members ->
                  members.forEach(
                      (id, credentials) -> agents.put(id, new HostedMember(id, credentials))));
    }
    absent.clear();
    absent.addAll(List.of(down));
    List<Integer> prices =
        IntStream.range(0, PERIODS)
            .mapToObj(t -> 1 + (horizon.startOf(t).atZone(ZoneOffset.UTC).getHour() + 1) % 6)
            .toList();
    String document =
        "{connection: {importPricePerKwh: %s, importLimitKw: %s}, network: [%s]}"
            .formatted(prices, limitKw, network);
    start(
        GridFile.parse(
            "grid",
            document.getBytes(StandardCharsets.UTF_8),
            TelemetryResolver.NONE,
            horizon,
            absentees()::reserveKw));
    return outcomes.get(outcomes.size() - 1);
  }

  /**
   * What some homes draw in the last run's periods, each by the last schedule that it adopted for
   * that hour.
   */
  double[] trueKw(Collection<String> homes) {
    return IntStream.range(0, PERIODS)
        .mapToDouble(
            t ->
                homes.stream()
                    .mapToDouble(
                        home ->
                            drawnKw
                                .getOrDefault(home, Map.of())
                                .getOrDefault(horizon.startOf(t), 0.0))
                    .sum())
        .toArray();
  }

  double[] trueKw() {
    return trueKw(drawnKw.keySet());
  }

  @Override
  Trust trust() {
    return keys.publicKeys().trust().knowing(keys.publicKeys().knownBlocks());
  }

  @Override
  ExpectedFleet expected() {
    return absentees().expected();
  }

  /** Every home wants 3 kWh within each horizon, and could take them in one hour. */
  @Override
  DeviceSource source() {
    return new DeviceSource() {
      @Override
      public List<Device> devicesOf(String agentId, Horizon planned) {
        double[] mostKw = new double[PERIODS];
        Arrays.fill(mostKw, 3);
        return List.of(new Flexible("load", new double[PERIODS], mostKw, 3));
      }

      @Override
      public List<String> agentsOf(String pool) {
        return pools.get(pool);
      }
    };
  }

  @Override
  void ended(Grid grid, Run run) {
    super.ended(grid, run);
    Submitted request =
        new Submitted(outcomes.size(), now, "", Bytes.EMPTY, Bytes.EMPTY, grid, TERMS);
    RunView view =
        new RunView(
            request, RunStage.ENDED, run.result().orElseThrow(), 0, 0, 0, List.of(), Bytes.EMPTY);
    Absentees absentees = absentees();
    absentees.expected();
    absentees.ended(view, run.blocks());
    adopted = view.isAdopted() ? Optional.of(view) : adopted;
  }

  @Override
  public void adopted(
      String runId,
      Horizon planned,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> devices) {
    for (AgentSchedule schedule : schedules) {
      double[] kw = schedule.totalKw(PERIODS);
      Map<Instant, Double> own = drawnKw.computeIfAbsent(schedule.agentId(), id -> new HashMap<>());
      IntStream.range(0, PERIODS).forEach(t -> own.put(planned.startOf(t), kw[t]));
    }
  }
}
