package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.cli.deploy.ChildProcess;
import io.hushgrid.cli.deploy.LocalSite;
import io.hushgrid.cli.deploy.Service;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.message.Ceilings;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keys, topics and services for a site with one host, which has the pool {@code north}. */
final class OneHostSite implements AutoCloseable {
  final ThrowAwayKeys keys;
  private final Path folder;
  private final String bootstrapServers;
  private final List<ServiceProcess> all = new ArrayList<>();

  OneHostSite(Path folder, String bootstrapServers, Ceilings ceilings) throws InterruptedException {
    this.folder = folder;
    this.bootstrapServers = bootstrapServers;
    keys = ThrowAwayKeys.create(folder.resolve("keys"));
    keys.addPool(0, "north", "", ceilings, false);
    LocalSite.createTopics(bootstrapServers, new Topics(Topics.DEFAULT_PREFIX), 1);
  }

  ServiceProcess start(Service service, Map<String, String> extra) throws IOException {
    String name = service.label() + "-" + all.size();
    Path secret =
        service == Service.AGENT
            ? keys.agents(0).directory()
            : keys.signingKey(Party.valueOf(service.name()));
    Map<String, String> settings = new HashMap<>(extra);
    settings.put("kafka.bootstrap.servers", bootstrapServers);
    settings.put("hushgrid.keys.public", keys.publicKeys().directory().toString());
    settings.put("hushgrid.keys.secret", secret.toString());
    settings.put("hushgrid.access.run-token", ServiceProcess.TOKEN);
    settings.put("hushgrid.data", folder.resolve(name).toString());
    ServiceProcess process =
        new ServiceProcess(
            service,
            settings,
            folder.resolve("logs").resolve(name + ".log"),
            ChildProcess.freePort(0).orElseThrow());
    all.add(process);
    return process.start();
  }

  /**
   * Loads households with one car each, numbered from one number up to another, and gives the
   * answer.
   */
  static JsonNode load(ServiceProcess host, int from, int to)
      throws IOException, InterruptedException {
    Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
    String car =
        "[{\"id\": \"car\", \"type\": \"ev\", \"arrival\": \"%s\", \"departure\": \"%s\", \"energyKwh\": 20, \"maxKw\": 11}]"
            .formatted(now.plus(Duration.ofHours(2)), now.plus(Duration.ofHours(10)));
    String lines =
        IntStream.range(from, to)
            .mapToObj(n -> "{\"id\": \"household-" + n + "\", \"devices\": " + car + "}\n")
            .collect(Collectors.joining());
    HttpResponse<String> answer = host.call("POST", "/api/households", ServiceProcess.TOKEN, lines);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return ServiceProcess.JSON.readTree(answer.body());
  }

  /** Starts a run over the next day, and gives its id once the pool has ended it. */
  static String run(ServiceProcess operator, ServiceProcess host) throws Exception {
    Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS).plus(Duration.ofHours(1));
    String grid =
        "{horizon: {start: '"
            + start
            + "', step: PT15M, periods: 96}, connection: {importPricePerKwh: 0.2}}";
    HttpResponse<String> answer = operator.call("POST", "/api/runs", ServiceProcess.TOKEN, grid);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(202);
    String id = ServiceProcess.JSON.readTree(answer.body()).get("id").asText();
    ServiceProcess.until(
        "the pool ends the run",
        () -> {
          JsonNode last = host.get("/api/pools/north").path("lastRun");
          return last.path("runId").asText().equals(id)
              && !last.path("outcome").asText().equals("running");
        });
    return id;
  }

  int audit(String runId) {
    return Site.audit(runId, bootstrapServers, keys, null);
  }

  @Override
  public void close() throws InterruptedException {
    for (ServiceProcess process : all) {
      process.kill();
    }
  }
}
