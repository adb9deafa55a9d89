package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.cli.Hushgrid;
import io.hushgrid.cli.deploy.ChildProcess;
import io.hushgrid.cli.deploy.LocalSite;
import io.hushgrid.cli.deploy.Service;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.registry.RegistryIds;
import io.hushgrid.schemas.registry.RegistrySettings;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** An operator, an aggregator, hosts and a {@link Guest}, on whichever broker it is given. */
class Site {
  static final int PARTITIONS = 2;
  static final String PROTOCOL = "hushgrid.operator.protocol";

  final Path folder;
  final String bootstrapServers;
  final ThrowAwayKeys keys;
  final Wire wire;
  final ServiceProcess operator;
  final ServiceProcess aggregator;
  final List<ServiceProcess> agents = new ArrayList<>();

  Guest guest;
  private final Map<String, String> shared = new HashMap<>();
  private final List<ServiceProcess> all = new ArrayList<>();
  private final Set<Integer> ports = new HashSet<>();

  /**
   * Makes the topics that are missing, and starts nothing. Each service gets the extra settings.
   */
  Site(Path folder, String bootstrapServers, ThrowAwayKeys keys, Map<String, String> extra)
      throws Exception {
    this.folder = folder;
    this.bootstrapServers = bootstrapServers;
    this.keys = keys;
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
  }

  /** A folder in {@code target/deployments}, where the logs stay after a test. */
  static Path newFolder(String prefix) throws IOException {
    return Files.createTempDirectory(
        Files.createDirectories(Path.of("target", "deployments").toAbsolutePath()), prefix);
  }

  final ServiceProcess newOperator() {
    ServiceProcess node = node(Service.OPERATOR, keys.signingKey(Party.OPERATOR));
    // No agent is left out, however long its process takes to come back.
    node.settings.put("hushgrid.operator.enrolment-deadline", "5m");
    node.settings.put("hushgrid.operator.round-deadline", "5m");
    node.settings.put(PROTOCOL, "2");
    return node;
  }

  final ServiceProcess newAggregator() {
    return node(Service.AGGREGATOR, keys.signingKey(Party.AGGREGATOR));
  }

  /** One more agent service, for the keys of this host. */
  final ServiceProcess addHost(int host) {
    ServiceProcess agent = node(Service.AGENT, keys.agents(host).directory());
    agents.add(agent);
    return agent;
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

  /** Starts the services, and a guest with the keys of the host that follows the last. */
  void start() throws Exception {
    guest = new Guest(clients(), wire, keys, keys.agents(agents.size()));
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

  ClientSettings clients() {
    return new ClientSettings(Map.of("bootstrap.servers", bootstrapServers));
  }

  /** Posts a grid document, and gives the run's id. */
  static String post(String grid, ServiceProcess to, String query) throws Exception {
    HttpResponse<String> answer = to.call("POST", "/api/runs" + query, ServiceProcess.TOKEN, grid);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
    return ServiceProcess.JSON.readTree(answer.body()).get("id").asText();
  }

  /** Waits until a run has ended. */
  static JsonNode resultOf(String runId, ServiceProcess operator) throws Exception {
    String path = "/api/runs/" + runId;
    ServiceProcess.until(
        "the run ends",
        () -> !operator.get(path).path("status").asText("running").matches("running|queued|503"));
    return operator.get(path);
  }

  /** The exit status of an audit from the live topics, under this deployment's keys. */
  int audit(String runId) {
    return audit(runId, bootstrapServers, keys, shared.get("kafka.schema.registry.url"));
  }

  static int audit(String runId, String bootstrapServers, ThrowAwayKeys keys, String registry) {
    List<String> arguments =
        new ArrayList<>(List.of("audit", "--run", runId, "--bootstrap-servers", bootstrapServers));
    for (Party party : List.of(Party.AUTHORITY, Party.OPERATOR, Party.AGGREGATOR)) {
      arguments.add("--" + party.label() + "=" + keys.publicKeys().of(party).hex());
    }
    Optional.ofNullable(registry).ifPresent(url -> arguments.add("--schema-registry=" + url));
    return Hushgrid.commandLine().execute(arguments.toArray(String[]::new));
  }

  static double[] numbers(JsonNode list) {
    return ServiceProcess.JSON.convertValue(list, double[].class);
  }
}
