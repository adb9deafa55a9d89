package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.agent.device.Household;
import io.hushgrid.cli.Hushgrid;
import io.hushgrid.cli.deploy.ChildProcess;
import io.hushgrid.cli.deploy.LocalSite;
import io.hushgrid.cli.deploy.Service;
import io.hushgrid.cli.output.InstanceFiles;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.registry.RegistryIds;
import io.hushgrid.schemas.registry.RegistrySettings;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An operator, an aggregator two agent processes and a {@link Guest}, on whichever broker it is
 * given.
 */
final class Deployment {
  static final int AGENTS = 16;
  static final int PARTITIONS = 2;

  final String bootstrapServers;
  final ThrowAwayKeys keys;
  final Wire wire;
  final ServiceProcess operator;
  final ServiceProcess aggregator;
  final List<ServiceProcess> agents = new ArrayList<>();

  Guest guest;
  private final Path folder;
  private final Map<String, String> shared = new HashMap<>();
  private final List<ServiceProcess> all = new ArrayList<>();
  private final Set<Integer> ports = new HashSet<>();

  /** Makes keys and topics, and starts nothing. Every service gets the extra settings. */
  Deployment(Path folder, String bootstrapServers, Map<String, String> extra) throws Exception {
    this.folder = folder;
    this.bootstrapServers = bootstrapServers;
    // Blocks of four, dealt at random, so that block-mates live in different processes.
    keys =
        ThrowAwayKeys.create(
            folder.resolve("keys"), List.of(idsOf(0), idsOf(1), List.of("guest")), 4);
    Topics topics = new Topics(Topics.DEFAULT_PREFIX);
    LocalSite.createTopics(bootstrapServers, topics, PARTITIONS);
    wire =
        new Wire(
            topics,
            RegistrySettings.of(
                    Optional.ofNullable(extra.get("kafka.schema.registry.url")), Map.of())
                .map(registry -> RegistryIds.connect(registry, topics.prefix(), Optional.empty()))
                .orElse(Catalogue.IDS));
    shared.put("kafka.bootstrap.servers", bootstrapServers);
    shared.put("hushgrid.keys.public", keys.publicKeys().directory().toString());
    shared.put("hushgrid.access.run-token", ServiceProcess.TOKEN);
    shared.putAll(extra);
    operator = newOperator();
    aggregator = newAggregator();
    for (int host = 0; host < 2; host++) {
      ServiceProcess agent = node(Service.AGENT, keys.agents(host).directory());
      agent.settings.put(
          "hushgrid.agent.fleet", Files.writeString(fleetOf(host), "{\"agents\": []}").toString());
      agents.add(agent);
    }
  }

  static List<String> idsOf(int host) {
    return IntStream.range(0, AGENTS)
        .filter(n -> n % 2 == host)
        .mapToObj(n -> "household-" + n)
        .toList();
  }

  ServiceProcess newOperator() {
    ServiceProcess node = node(Service.OPERATOR, keys.signingKey(Party.OPERATOR));
    // No agent is left out, however long its process takes to come back.
    node.settings.put("hushgrid.operator.enrolment-deadline", "5m");
    node.settings.put("hushgrid.operator.round-deadline", "5m");
    node.settings.put("hushgrid.operator.protocol", "2");
    return node;
  }

  ServiceProcess newAggregator() {
    return node(Service.AGGREGATOR, keys.signingKey(Party.AGGREGATOR));
  }

  private ServiceProcess node(Service service, Path secret) {
    String name = service.label() + "-" + all.size();
    Map<String, String> settings = new HashMap<>(shared);
    settings.put("hushgrid.keys.secret", secret.toString());
    settings.put("hushgrid.data", folder.resolve(name).toString());
    int port =
        Stream.generate(() -> ChildProcess.freePort(0).orElseThrow())
            .filter(ports::add)
            .findFirst()
            .orElseThrow();
    ServiceProcess node =
        new ServiceProcess(service, settings, folder.resolve("logs").resolve(name + ".log"), port);
    all.add(node);
    return node;
  }

  void start() throws Exception {
    guest =
        new Guest(
            new ClientSettings(Map.of("bootstrap.servers", bootstrapServers)),
            wire,
            keys,
            keys.agents(2));
    for (ServiceProcess node : all) {
      node.start();
    }
    for (ServiceProcess node : all) {
      node.awaitReady();
    }
  }

  void kill() throws InterruptedException {
    if (guest != null) {
      guest.close();
    }
    for (ServiceProcess node : all) {
      node.kill();
    }
  }

  /** Gives each agent process its half of the fleet, posts the grid, and gives the run's id. */
  String post(Instance instance, ServiceProcess to) throws Exception {
    return post(instance, to, "");
  }

  String post(Instance instance, ServiceProcess to, String query) throws Exception {
    for (int host = 0; host < 2; host++) {
      List<Household> half = new ArrayList<>();
      for (String id : idsOf(host)) {
        half.add(new Household(id, instance.households().get(2 * half.size() + host).devices()));
      }
      InstanceFiles.writeFleet(new Instance(instance.grid(), half), fleetOf(host));
    }
    Path grid = folder.resolve("grid.json");
    InstanceFiles.writeGrid(instance, grid);
    HttpResponse<String> answer =
        to.call("POST", "/api/runs" + query, ServiceProcess.TOKEN, Files.readString(grid));
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
    return ServiceProcess.JSON.readTree(answer.body()).get("id").asText();
  }

  /** The sum of every agent's schedule, once each has adopted this run's plan. */
  double[] adoptedKw(String runId, int periods) throws Exception {
    double[] total = new double[periods];
    for (int host = 0; host < 2; host++) {
      ServiceProcess process = agents.get(host);
      for (String id : idsOf(host)) {
        String path = "/api/agents/" + id + "/schedule";
        ServiceProcess.until(
            id + " adopts the plan", () -> process.get(path).path("runId").asText().equals(runId));
        JsonNode schedule = process.get(path);
        assertThat(schedule.get("basis").asText()).isEqualTo("adopted");
        for (JsonNode device : schedule.get("devices")) {
          Arrays.setAll(total, t -> total[t] + device.get("kw").get(t).asDouble());
        }
      }
    }
    return total;
  }

  /** The exit status of an audit from the live topics, under this deployment's keys. */
  int audit(String runId) {
    List<String> arguments =
        new ArrayList<>(List.of("audit", "--run", runId, "--bootstrap-servers", bootstrapServers));
    for (Party party : List.of(Party.AUTHORITY, Party.OPERATOR)) {
      arguments.add("--" + party.label() + "=" + keys.publicKeys().of(party).hex());
    }
    Optional.ofNullable(shared.get("kafka.schema.registry.url"))
        .ifPresent(url -> arguments.add("--schema-registry=" + url));
    return Hushgrid.commandLine().execute(arguments.toArray(String[]::new));
  }

  private Path fleetOf(int host) {
    return folder.resolve("fleet-" + host + ".json");
  }
}
