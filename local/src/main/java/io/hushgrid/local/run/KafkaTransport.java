package io.hushgrid.local.run;

import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.local.broker.TemporaryFolder;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.RoleLoop;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;

/**
 * Carries a run through Kafka, with the aggregator in Kafka Streams. The run's keys are thrown
 * away, so it has topics of its own, named after it. Its records stay there; the aggregator's inner
 * topics are deleted.
 */
public final class KafkaTransport implements Transport {
  private static final Duration PROBE_EVERY = Duration.ofSeconds(15);
  private static final int ANSWER_WITHIN_MS = 30_000;
  private static final int FAILED_PROBES = 3;

  private final ClientSettings clients;
  private final Topics topics;
  private final SchemaIds ids;
  private final Guarantee guarantee;

  /**
   * A transport over a cluster.
   *
   * @param topics the prefix before {@code run-<id>.}
   */
  public KafkaTransport(ClientSettings clients, Topics topics, SchemaIds ids, Guarantee guarantee) {
    this.guarantee = guarantee;
    this.clients = clients;
    this.topics = topics;
    this.ids = ids;
  }

  @Override
  public void carry(LocalRoles roles) throws InterruptedException {
    Wire wire = new Wire(topics.ofRun(roles.runId()), ids);
    Admin admin = Admin.create(clients.admin());
    try {
      probe(admin, 1);
      int partitions = roles.aggregator().partitions();
      List<NewTopic> wanted =
          new ArrayList<>(wire.topics().layout(partitions, roles.aggregator().groupPartitions()));
      wanted.addAll(SumTopology.innerTopics(wire.topics(), partitions));
      Topics.create(admin, wanted);
      try (TemporaryFolder state = TemporaryFolder.create("hushgrid-streams-")) {
        play(roles, wire, admin, state.path());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        // If they stay, they hold nothing secret and the run's result stands.
        delete(admin, SumTopology.allInnerTopics(wire.topics()));
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private void play(LocalRoles roles, Wire wire, Admin admin, Path state)
      throws InterruptedException {
    Map<String, Object> settings = guarantee.settings(wire.topics(), clients);
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, SumTopology.applicationId(wire.topics()));
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    CountDownLatch summing = new CountDownLatch(1);
    try (RoleThreads threads = new RoleThreads(3)) {
      threads.start(
          "operator",
          () -> {
            try (Publisher publisher =
                    Publisher.transactional(clients, wire, wire.topics().prefix() + "operator");
                RoleLoop loop = new RoleLoop(clients, wire, roles.operator(), roles.rejections())) {
              // The run's clock starts at its announcement, and no share should wait for a slow
              // start.
              summing.await();
              loop.follow(
                  List.of(Topic.ENROLMENTS, Topic.SUMS),
                  publisher,
                  () -> roles.operator().done() || threads.stopping());
            }
          });
      threads.start(
          "agents' host",
          () -> {
            try (Publisher publisher = Publisher.streaming(clients, wire);
                RoleLoop loop = new RoleLoop(clients, wire, roles.agents(), roles.rejections())) {
              loop.follow(
                  List.of(Topic.ROUNDS),
                  publisher,
                  () -> roles.agents().done() || threads.stopping());
            }
          });
      threads.start(
          "aggregator's witness",
          () -> {
            try (Publisher publisher = Publisher.streaming(clients, wire);
                RoleLoop loop = new RoleLoop(clients, wire, roles.witness(), roles.rejections())) {
              loop.follow(
                  List.of(Topic.ROUNDS, Topic.ENROLMENTS),
                  publisher,
                  () -> roles.operator().done() || threads.stopping());
            }
          });
      KafkaStreams streams =
          new KafkaStreams(
              new SumTopology(roles.aggregator(), wire, guarantee, roles.rejections()).build(),
              new StreamsConfig(settings));
      try {
        streams.setUncaughtExceptionHandler(
            cause -> {
              threads.fail("aggregator", cause);
              return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            });
        streams.setStateListener(
            (now, before) -> {
              if (now == KafkaStreams.State.RUNNING) {
                summing.countDown();
              }
            });
        streams.start();
        // Consumers wait for a lost cluster for ever, and without a word.
        while (!threads.await(PROBE_EVERY)) {
          probe(admin, FAILED_PROBES);
        }
      } finally {
        streams.close(Duration.ofSeconds(10));
      }
    }
  }

  /** Deletes the topics of a run that is over, and says whether they are gone. */
  public boolean deleteTopicsOf(String runId) throws InterruptedException {
    Admin admin = Admin.create(clients.admin());
    try {
      return delete(admin, Topic.SHARED.stream().map(topics.ofRun(runId)::nameOf).toList());
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private void probe(Admin admin, int attempts) throws InterruptedException {
    try {
      admin
          .describeCluster(new DescribeClusterOptions().timeoutMs(attempts * ANSWER_WITHIN_MS))
          .nodes()
          .get();
    } catch (ExecutionException e) {
      throw new RunFailure(
          "cannot reach Kafka at "
              + clients.given().get("bootstrap.servers")
              + "; check the address and the security settings",
          e.getCause());
    }
  }

  private static boolean delete(Admin admin, List<String> names) throws InterruptedException {
    try {
      admin.deleteTopics(names).all().get(5, TimeUnit.SECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return false;
    }
  }
}
