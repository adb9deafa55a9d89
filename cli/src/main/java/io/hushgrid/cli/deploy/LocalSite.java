package io.hushgrid.cli.deploy;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.cli.cluster.TopicPlan;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/**
 * A broker and the three services on this machine, with throw-away keys, and a demo fleet or the
 * user's own.
 */
public final class LocalSite implements AutoCloseable {
  private static final int PARTITIONS = 2;
  private static final Duration START_WITHIN = Duration.ofMinutes(5);

  private final Path data;
  private final FileChannel lock;
  private final DemoFleet fleet;
  private final Map<Service, Integer> ports = new EnumMap<>(Service.class);
  private final Map<Service, ChildProcess> services = new EnumMap<>(Service.class);
  private final List<ChildProcess> brokers = new ArrayList<>();
  private final List<ChildProcess> auditors = new ArrayList<>();
  private String bootstrapServers = "";
  private OwnFiles.@Nullable Contents own;

  /** Takes a folder for this process alone. It goes on from what an earlier site left there. */
  public LocalSite(Path data) throws IOException {
    this.data = data.toAbsolutePath();
    fleet = new DemoFleet(this.data.resolve("fleet"));
    try {
      lock =
          FileChannel.open(
              Files.createDirectories(data).resolve("lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new BadInputException(data + ": cannot be written; give --data another folder", e);
    }
    if (lock.tryLock() == null) {
      lock.close();
      throw new BadInputException(
          data + ": another 'hushgrid up' is using it; stop that, or give --data another folder");
    }
  }

  /** Makes the folder's runs use a version of the protocol from now on. */
  public void useProtocol(Protocol version) throws IOException {
    Path draft = Files.writeString(data.resolve("protocol.new"), version + "\n");
    Files.move(draft, data.resolve("protocol"), StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * The version that the folder's runs use. Release 0.1.0 noted none, and must go on opening its
   * folders.
   */
  public Protocol protocol() throws IOException {
    Path file = data.resolve("protocol");
    if (!Files.exists(file)) {
      return new ThrowAwayKeys(data.resolve("keys")).exists() ? Protocol.OLDEST : Protocol.LATEST;
    }
    try {
      return Protocol.of(Integer.parseInt(Files.readString(file).strip()));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          file + ": it names no protocol that this release speaks; give --protocol", e);
    }
  }

  /** Hosts the user's fleet from now on, in place of the demo's. */
  public void use(OwnFiles.Contents files) throws IOException {
    files.files().noteIn(data);
    own = files;
  }

  /**
   * Queues a run of the user's grid, and gives its page on the dashboard.
   *
   * @throws BadInputException if the operator refuses it
   */
  public String plan(OwnFiles.Contents files) throws IOException, InterruptedException {
    String name =
        URLEncoder.encode(
            String.valueOf(files.files().grid().getFileName()), StandardCharsets.UTF_8);
    HttpResponse<String> answer =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                HttpRequest.newBuilder(
                        URI.create(
                            "http://127.0.0.1:"
                                + ports.get(Service.OPERATOR)
                                + "/api/runs?name="
                                + name))
                    .timeout(START_WITHIN)
                    .POST(HttpRequest.BodyPublishers.ofString(files.gridDocument()))
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    JsonNode body = new ObjectMapper().readTree(answer.body());
    if (!body.has("id")) {
      throw new BadInputException("the operator refuses the grid: " + body.path("detail").asText());
    }
    return addressOf(Service.OPERATOR) + "/#" + body.get("id").asText();
  }

  private void keepDemoUp() throws IOException {
    if (own == null) {
      fleet.keepUpWith(ZonedDateTime.now(ZoneId.systemDefault()));
    }
  }

  /** Starts everything, and returns when all is ready. The other services take the next ports. */
  public void start(int dashboardPort) throws IOException, InterruptedException {
    int first =
        ChildProcess.freePort(dashboardPort)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "cannot listen on port "
                            + dashboardPort
                            + "; give --port another, or 0 for any"));
    ports.put(Service.OPERATOR, first);
    ports.put(Service.AGENT, portNear(first + 1));
    ports.put(Service.AGGREGATOR, portNear(first + 2));
    int brokerPort = portNear(first + 3);
    bootstrapServers = "127.0.0.1:" + brokerPort;
    ChildProcess broker =
        start("broker", Service.brokerCommand(data.resolve("broker"), brokerPort));
    brokers.add(broker);
    keepDemoUp();
    ThrowAwayKeys keys = keys();
    awaitBroker(broker, bootstrapServers);
    createTopics(bootstrapServers, new Topics(Topics.DEFAULT_PREFIX), PARTITIONS);
    for (Service service : Service.values()) {
      services.put(service, start(service.label(), service.command(settings(service, keys))));
    }
    for (Service service : Service.values()) {
      requireNonNull(services.get(service))
          .awaitReady(requireNonNull(ports.get(service)), START_WITHIN);
    }
    auditors.add(start("auditor", Service.auditorCommand(bootstrapServers, keys)));
  }

  /** Waits until a broker that was started with {@link Service#brokerCommand} takes clients. */
  public static void awaitBroker(ChildProcess broker, String address)
      throws IOException, InterruptedException {
    String announcement = "process " + broker.process().pid() + " listens on " + address;
    long start = System.nanoTime();
    while (!new String(Files.readAllBytes(broker.log()), StandardCharsets.UTF_8)
        .contains(announcement)) {
      broker.requireAlive();
      if (System.nanoTime() - start > START_WITHIN.toNanos()) {
        throw new IOException("the broker did not start; see " + broker.log());
      }
      Thread.sleep(100);
    }
  }

  /** Creates whichever of the three services' topics are missing. */
  public static void createTopics(String bootstrapServers, Topics topics, int partitions)
      throws InterruptedException {
    TopicPlan plan = new TopicPlan(topics, partitions, Optional.empty(), Optional.empty());
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers))) {
      Topics.create(admin, plan.definitions());
    }
  }

  /** Where a service answers. */
  public String addressOf(Service service) {
    return "http://localhost:" + ports.get(service);
  }

  /** Where the broker answers. */
  public String bootstrapServers() {
    return bootstrapServers;
  }

  /** Keeps the fleet on today's clock, until interrupted or until a process ends. */
  public void watch() throws IOException, InterruptedException {
    while (true) {
      Thread.sleep(1000);
      for (ChildProcess child :
          Stream.of(brokers, services.values(), auditors).flatMap(Collection::stream).toList()) {
        child.requireAlive();
      }
      keepDemoUp();
    }
  }

  private int portNear(int wanted) {
    int port = ChildProcess.freePort(wanted).orElse(0);
    while (port == 0 || ports.containsValue(port)) {
      port = ChildProcess.freePort(0).orElseThrow();
    }
    return port;
  }

  private ChildProcess start(String name, List<String> command) throws IOException {
    Path log = data.resolve("logs").resolve(name + ".log");
    if (Files.exists(log)) {
      Files.move(
          log, log.resolveSibling(name + ".previous.log"), StandardCopyOption.REPLACE_EXISTING);
    }
    return ChildProcess.start(name, command, log);
  }

  /** Made aside and then moved, so that a start cut short leaves no half set. */
  private ThrowAwayKeys keys() throws IOException {
    ThrowAwayKeys keys = new ThrowAwayKeys(data.resolve("keys"));
    if (!keys.exists()) {
      if (!Files.exists(data.resolve("protocol"))) {
        useProtocol(Protocol.LATEST);
      }
      Path draft = Files.createTempDirectory(data, "keys-");
      ThrowAwayKeys.create(draft, own == null ? fleet.ids() : List.of());
      Files.move(draft, keys.directory());
    }
    if (own != null) {
      new SiteAuthority(keys, own.members()).certify();
    }
    return keys;
  }

  private Map<String, String> settings(Service service, ThrowAwayKeys keys) throws IOException {
    Map<String, String> settings = new TreeMap<>();
    settings.put("quarkus.http.port", String.valueOf(ports.get(service)));
    settings.put("kafka.bootstrap.servers", bootstrapServers);
    settings.put("hushgrid.access.local", "true");
    settings.put("hushgrid.data", data.resolve(service.label()).toString());
    settings.put("hushgrid.keys.public", keys.publicKeys().directory().toString());
    Path secret =
        switch (service) {
          case OPERATOR -> keys.signingKey(Party.OPERATOR);
          case AGGREGATOR -> keys.signingKey(Party.AGGREGATOR);
          case AGENT -> keys.agents(0).directory();
        };
    settings.put("hushgrid.keys.secret", secret.toString());
    if (service == Service.OPERATOR) {
      settings.put("hushgrid.telemetry.enabled", "true");
      settings.put("hushgrid.operator.protocol", protocol().toString());
      settings.put(
          "hushgrid.operator.peers",
          "aggregator=" + addressOf(Service.AGGREGATOR) + ",agents=" + addressOf(Service.AGENT));
    }
    if (service == Service.AGENT) {
      settings.put(
          "hushgrid.agent.fleet", (own == null ? fleet.file() : own.files().fleet()).toString());
      if (own != null) {
        // The user's files may be of any day.
        settings.put("hushgrid.agent.clock-reach", "36500d");
      }
      // Whoever runs the operator here holds the fleet file too, so a budget would guard nothing.
      settings.put("hushgrid.agent.methods", "chain,newton,apm,apm-polyhedral");
      settings.put("hushgrid.agent.runs-per-day", "2000");
      settings.put("hushgrid.agent.questions-per-day", "999999999");
    }
    return settings;
  }

  /** Stops the services, and then the broker that they need in order to stop cleanly. */
  @Override
  public void close() throws IOException {
    try (lock) {
      for (Collection<ChildProcess> children : List.of(auditors, services.values(), brokers)) {
        stopEvenIfInterrupted(children);
      }
    }
  }

  private static void stopEvenIfInterrupted(Collection<ChildProcess> children) {
    try {
      ChildProcess.stop(children);
    } catch (InterruptedException e) {
      // Ctrl-C came while they were being stopped, which is what it asks for.
      stopEvenIfInterrupted(children);
    }
  }
}
