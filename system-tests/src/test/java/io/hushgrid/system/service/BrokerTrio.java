package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.cli.Hushgrid;
import io.hushgrid.cli.deploy.ChildProcess;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kafka.Kafka;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.LogDirDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;

/** Three Kafka processes, each a broker and a controller, which replicate as those in infra/ do. */
final class BrokerTrio {
  private static final List<Integer> NODES = List.of(0, 1, 2);
  private static final int KILLED = 128 + 9;

  private final Path folder;
  private final List<Integer> ports =
      Stream.generate(() -> ChildProcess.freePort(0).orElseThrow())
          .distinct()
          .limit(2L * NODES.size())
          .toList();
  private final Map<Integer, ChildProcess> running = new HashMap<>();
  private final Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers()));

  /** Starts nothing. */
  BrokerTrio(Path folder) {
    this.folder = folder;
  }

  /** One broker, which ends when its input closes, and so never outlasts the test. */
  public static void main(String[] arguments) {
    Thread watch =
        new Thread(
            () -> {
              try {
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              } finally {
                Runtime.getRuntime().halt(1);
              }
            });
    watch.setDaemon(true);
    watch.start();
    Kafka.main(arguments);
  }

  String bootstrapServers() {
    return NODES.stream().map(this::clientAddress).collect(Collectors.joining(","));
  }

  void start() throws Exception {
    String cluster = Uuid.randomUuid().toString();
    for (int node : NODES) {
      Files.writeString(settingsFile(node), settingsOf(node));
      String[] format = {"format", "--config=" + settingsFile(node), "--cluster-id=" + cluster};
      assertThat(StorageTool.execute(format, System.out)).isZero();
      start(node);
    }
    ServiceProcess.until(
        "three brokers serve",
        () -> unlessBusy(() -> admin.describeCluster().nodes().get().size() == NODES.size()));
  }

  void start(int node) throws IOException, URISyntaxException {
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
            "-cp",
            homeOf(Hushgrid.class) + File.pathSeparator + homeOf(BrokerTrio.class),
            BrokerTrio.class.getName(),
            settingsFile(node).toString());
    String name = "broker-" + node;
    running.put(node, ChildProcess.start(name, command, folder.resolve("logs/" + name + ".log")));
  }

  /** Sends SIGKILL, so the broker hands nothing over. */
  void kill(int node) throws InterruptedException {
    assertThat(running.remove(node).process().destroyForcibly().waitFor()).isEqualTo(KILLED);
  }

  void killAll() throws InterruptedException {
    for (ChildProcess broker : running.values()) {
      broker.process().destroyForcibly().waitFor();
    }
    admin.close(Duration.ZERO);
  }

  /** Waits until every partition, Kafka's own too, has a copy in sync on each running broker. */
  void awaitInSync() throws Exception {
    ServiceProcess.until(
        "the copies are in sync",
        () ->
            unlessBusy(
                () ->
                    partitions().values().stream()
                        .allMatch(partition -> partition.isr().size() == running.size())));
  }

  int leaderOf(TopicPartition partition) throws Exception {
    return partitions().get(partition).leader().id();
  }

  /** The partition of these topics that holds the most bytes. */
  TopicPartition busiest(String prefix) throws Exception {
    int any = running.keySet().iterator().next();
    Collection<LogDirDescription> folders =
        admin.describeLogDirs(List.of(any)).allDescriptions().get().get(any).values();
    return folders.stream()
        .flatMap(logs -> logs.replicaInfos().entrySet().stream())
        .filter(copy -> copy.getKey().topic().startsWith(prefix))
        .max(Comparator.comparingLong(copy -> copy.getValue().size()))
        .orElseThrow()
        .getKey();
  }

  private Map<TopicPartition, TopicPartitionInfo> partitions()
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, TopicPartitionInfo> all = new HashMap<>();
    admin
        .describeTopics(admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get())
        .allTopicNames()
        .get()
        .forEach(
            (name, topic) ->
                topic
                    .partitions()
                    .forEach(one -> all.put(new TopicPartition(name, one.partition()), one)));
    return all;
  }

  /** False while the cluster cannot say. */
  private boolean unlessBusy(Callable<Boolean> question) throws Exception {
    for (ChildProcess broker : running.values()) {
      broker.requireAlive();
    }
    try {
      return question.call();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RetriableException) {
        return false;
      }
      throw e;
    }
  }

  private String settingsOf(int node) {
    String voters =
        NODES.stream().map(id -> id + "@" + controllerAddress(id)).collect(Collectors.joining(","));
    return """
        process.roles=broker,controller
        node.id=%d
        log.dirs=%s
        listeners=PLAINTEXT://%s,CONTROLLER://%s
        controller.listener.names=CONTROLLER
        controller.quorum.voters=%s
        auto.create.topics.enable=false
        default.replication.factor=3
        min.insync.replicas=2
        offsets.topic.replication.factor=3
        transaction.state.log.replication.factor=3

        # Three of them share one machine with the services.
        offsets.topic.num.partitions=3
        transaction.state.log.num.partitions=3
        group.initial.rebalance.delay.ms=0
        log.cleaner.dedupe.buffer.size=4194304
        """
        .formatted(
            node,
            folder.resolve("broker-" + node),
            clientAddress(node),
            controllerAddress(node),
            voters);
  }

  private Path settingsFile(int node) {
    return folder.resolve("broker-" + node + ".properties");
  }

  private String clientAddress(int node) {
    return "127.0.0.1:" + ports.get(2 * node);
  }

  private String controllerAddress(int node) {
    return "127.0.0.1:" + ports.get(2 * node + 1);
  }

  private static Path homeOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
