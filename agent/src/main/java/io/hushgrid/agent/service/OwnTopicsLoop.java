package io.hushgrid.agent.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.service.store.TopicBacklog;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.registry.SubjectIds;
import io.hushgrid.service.Settings;
import io.hushgrid.service.SupervisedLoop;
import io.hushgrid.service.Supervisor;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;

/**
 * Takes events and readings from the host's own Kafka, and writes schedules and refusals to it. An
 * offset is stored with the changes that it led to, and a record leaves the backlog once the
 * brokers have it.
 */
@Singleton
class OwnTopicsLoop {
  private static final Logger LOG = Logger.getLogger(OwnTopicsLoop.class);
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration LOOK_AT_TOPIC_EVERY = Duration.ofSeconds(10);

  private final AgentChanges changes;
  private final HostWrites writes;
  private final HostedAgents hosted;
  private final CarriedDevices carried;
  private final TopicBacklog backlog;
  private final Hosting hosting;
  private final Counter refusals;
  private final String prefix;

  OwnTopicsLoop(
      AgentChanges changes,
      HostWrites writes,
      HostedAgents hosted,
      CarriedDevices carried,
      TopicBacklog backlog,
      Hosting hosting,
      MeterRegistry metrics,
      AgentSettings settings) {
    this.changes = changes;
    this.writes = writes;
    this.hosted = hosted;
    this.carried = carried;
    this.backlog = backlog;
    this.hosting = hosting;
    refusals = metrics.counter("hushgrid.agent.events.refused");
    prefix = settings.topicPrefix().orElse(Topics.DEFAULT_PREFIX);
    if (!prefix.matches("[a-zA-Z0-9._-]{1,200}")) {
      throw Settings.refusal(
          "agent.topic-prefix", "has up to 200 letters, digits, dots, hyphens and underscores");
    }
  }

  void start(
      @Observes StartupEvent event, Supervisor supervisor, Config config, ClientSettings shared) {
    OwnKafka.of(config, shared)
        .ifPresent(kafka -> supervisor.start("household-topics", loop -> attempt(kafka, loop)));
  }

  private void attempt(OwnKafka kafka, SupervisedLoop loop)
      throws ExecutionException, InterruptedException {
    Admin admin = kafka.admin();
    try {
      String clusterId = kafka.requireApart(admin);
      for (OwnTopic topic : OwnTopic.values()) {
        createIfMissing(admin, topic);
      }
      Map<OwnTopic, TopicDescription> read = describeRead(admin);
      KafkaProducer<byte[], byte[]> producer =
          new KafkaProducer<>(
              kafka.clients().producer(),
              new ByteArraySerializer(),
              new OneClusterBytes(clusterId));
      try (KafkaConsumer<byte[], byte[]> consumer =
          new KafkaConsumer<>(
              kafka.clients().consumer(),
              new ByteArrayDeserializer(),
              new OneClusterBytes(clusterId))) {
        Link link = new Link(consumer, producer, read, kafka.registry().map(SubjectIds::new));
        loop.readyWhen(() -> true);
        // A topic that has grown or been made anew gets another attempt, and brokers that are gone
        // fail this one.
        do {
          link.serve(loop);
        } while (!loop.isStopping() && isSame(read, describeRead(admin)));
      } finally {
        producer.close(Duration.ZERO);
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private static boolean isSame(
      Map<OwnTopic, TopicDescription> before, Map<OwnTopic, TopicDescription> now) {
    Function<TopicDescription, List<Object>> shape =
        topic -> List.of(topic.topicId(), topic.partitions().size());
    return before.values().stream()
        .map(shape)
        .toList()
        .equals(now.values().stream().map(shape).toList());
  }

  private Map<OwnTopic, TopicDescription> describeRead(Admin admin)
      throws ExecutionException, InterruptedException {
    Map<OwnTopic, TopicDescription> read = new EnumMap<>(OwnTopic.class);
    for (OwnTopic topic : OwnTopic.READ) {
      read.put(topic, describe(admin, topic));
    }
    return read;
  }

  private TopicDescription describe(Admin admin, OwnTopic topic)
      throws ExecutionException, InterruptedException {
    String name = topic.nameUnder(prefix);
    return requireNonNull(admin.describeTopics(List.of(name)).allTopicNames().get().get(name));
  }

  private void createIfMissing(Admin admin, OwnTopic topic)
      throws ExecutionException, InterruptedException {
    try {
      describe(admin, topic);
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
        throw e;
      }
      admin.createTopics(List.of(topic.definition(prefix))).all().get();
    }
  }

  /** The clients of one attempt. */
  private final class Link {
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final KafkaProducer<byte[], byte[]> producer;
    private final Map<OwnTopic, TopicDescription> read;
    private final OwnRecords intake =
        new OwnRecords(changes, backlog, hosting::presentHorizon, this::refused);
    private final Optional<SubjectIds> registry;
    private final Map<OwnTopic, Integer> schemaIds = new EnumMap<>(OwnTopic.class);

    private boolean refusedSome;

    Link(
        KafkaConsumer<byte[], byte[]> consumer,
        KafkaProducer<byte[], byte[]> producer,
        Map<OwnTopic, TopicDescription> read,
        Optional<SubjectIds> registry) {
      this.consumer = consumer;
      this.producer = producer;
      this.registry = registry;
      this.read = read;
      for (OwnTopic topic : OwnTopic.values()) {
        schemaIds.put(
            topic,
            registry
                .map(ids -> ids.register(topic.nameUnder(prefix), topic.schema()))
                .orElse(topic.builtInId));
      }
      List<TopicPartition> partitions =
          read.values().stream()
              .flatMap(
                  topic ->
                      topic.partitions().stream()
                          .map(one -> new TopicPartition(topic.name(), one.partition())))
              .toList();
      consumer.assign(partitions);
      partitions.forEach(
          one ->
              backlog
                  .nextOffset(idOf(one), one.partition())
                  .ifPresent(next -> consumer.seek(one, next)));
    }

    private OwnTopic kindOf(TopicPartition partition) {
      return OwnTopic.READ.stream()
          .filter(topic -> topic.nameUnder(prefix).equals(partition.topic()))
          .findAny()
          .orElseThrow();
    }

    private String idOf(TopicPartition partition) {
      return requireNonNull(read.get(kindOf(partition))).topicId().toString();
    }

    /** Reads and writes until it is time to look at the topic again. */
    void serve(SupervisedLoop loop) throws ExecutionException, InterruptedException {
      long began = System.nanoTime();
      refusedSome = false;
      while (!loop.isStopping() && System.nanoTime() - began < LOOK_AT_TOPIC_EVERY.toNanos()) {
        int sent =
            send(
                    OwnTopic.REFUSALS,
                    backlog.refusals(HostWrites.BATCH),
                    one -> Optional.of(Bytes.adopt(one.body())),
                    backlog::refusalsSent)
                + send(
                    OwnTopic.SCHEDULES,
                    backlog.schedules(HostWrites.BATCH),
                    one -> scheduleOf(one.agentId()),
                    backlog::schedulesSent);
        take(consumer.poll(sent > 0 ? Duration.ZERO : TICK));
      }
    }

    private void take(ConsumerRecords<byte[], byte[]> records) {
      for (TopicPartition partition : records.partitions()) {
        List<ConsumerRecord<byte[], byte[]>> batch = records.records(partition);
        // A registry is asked before the lock is taken. While it is down, the attempt fails and no
        // record is passed over.
        Map<Integer, Optional<KnownSchema>> schemas = new HashMap<>();
        OwnTopic topic = kindOf(partition);
        Runnable step =
            intake.stepFor(
                topic,
                batch,
                id -> schemas.computeIfAbsent(id, any -> schemaOf(topic, id)),
                requireNonNull(schemaIds.get(topic)));
        writes.run(
            () -> {
              step.run();
              backlog.readUpTo(
                  idOf(partition), partition.partition(), batch.get(batch.size() - 1).offset() + 1);
            });
      }
    }

    private Optional<KnownSchema> schemaOf(OwnTopic topic, int id) {
      return registry.isPresent()
          ? registry.get().schemaOf(id)
          : Optional.of(topic.schema()).filter(own -> topic.builtInId == id);
    }

    private void refused() {
      refusals.increment();
      if (!refusedSome) {
        LOG.warnf(
            "Some records of the host's own topics are refused; %s says which and why",
            OwnTopic.REFUSALS.nameUnder(prefix));
        refusedSome = true;
      }
    }

    /** Empty once the agent has been removed. */
    private Optional<Bytes> scheduleOf(String id) {
      String pool = hosted.poolOf(id).orElse(null);
      HouseholdSchedule schedule;
      try {
        schedule = HouseholdSchedule.of(id, pool, carried.outlookOf(id, hosting.presentHorizon()));
      } catch (UncheckedIOException disk) {
        throw disk;
      } catch (RuntimeException e) {
        schedule = new HouseholdSchedule(id, pool, List.of(), OwnRecords.problemOf(e));
      }
      return hosted.has(id)
          ? Optional.of(HouseholdSchedule.CODEC.encode(schedule))
          : Optional.empty();
    }

    private int send(
        OwnTopic topic,
        List<TopicBacklog.Unsent> unsent,
        Function<TopicBacklog.Unsent, Optional<Bytes>> bodyOf,
        Consumer<TopicBacklog.Unsent> sentUpTo)
        throws ExecutionException, InterruptedException {
      List<Future<RecordMetadata>> answers =
          unsent.stream().map(one -> send(topic, one.agentId(), bodyOf.apply(one))).toList();
      for (int i = 0; i < answers.size(); i++) {
        try {
          answers.get(i).get();
        } catch (ExecutionException e) {
          if (topic != OwnTopic.SCHEDULES || !(e.getCause() instanceof RecordTooLargeException)) {
            throw e;
          }
          String id = unsent.get(i).agentId();
          HouseholdSchedule none =
              new HouseholdSchedule(
                  id,
                  hosted.poolOf(id).orElse(null),
                  List.of(),
                  "the schedule is too large for this topic; read it from the API");
          send(topic, id, Optional.of(HouseholdSchedule.CODEC.encode(none))).get();
        }
      }
      if (!unsent.isEmpty()) {
        sentUpTo.accept(unsent.get(unsent.size() - 1));
      }
      return unsent.size();
    }

    private Future<RecordMetadata> send(OwnTopic topic, String key, Optional<Bytes> body) {
      int schemaId = requireNonNull(schemaIds.get(topic));
      return producer.send(
          new ProducerRecord<>(
              topic.nameUnder(prefix),
              key.getBytes(StandardCharsets.UTF_8),
              body.map(bytes -> new Frame(schemaId, bytes).toBytes()).orElse(null)));
    }
  }
}
