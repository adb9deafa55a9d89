package io.hushgrid.agent.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.service.store.TopicBacklog;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.registry.SubjectIds;
import io.hushgrid.series.InputLimits;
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
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.jspecify.annotations.Nullable;

/**
 * Takes events from the host's own Kafka, and writes schedules and refusals to it. An offset is
 * stored with the changes that it led to, and a record leaves the backlog once the brokers have it.
 */
@Singleton
class OwnTopicsLoop {
  private static final Logger LOG = Logger.getLogger(OwnTopicsLoop.class);
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration LOOK_AT_TOPIC_EVERY = Duration.ofSeconds(10);

  private static final int LONGEST_PROBLEM = 2000;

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
      TopicDescription events = describe(admin, OwnTopic.EVENTS);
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
        Link link = new Link(consumer, producer, events, kafka.registry().map(SubjectIds::new));
        loop.readyWhen(() -> true);
        // A topic that has grown or been made anew gets another attempt, and brokers that are gone
        // fail this one.
        do {
          link.serve(loop);
        } while (!loop.isStopping() && isSame(events, describe(admin, OwnTopic.EVENTS)));
      } finally {
        producer.close(Duration.ZERO);
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private static boolean isSame(TopicDescription before, TopicDescription now) {
    return before.topicId().equals(now.topicId())
        && before.partitions().size() == now.partitions().size();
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
    private final String topicId;
    private final Optional<SubjectIds> registry;
    private final Map<OwnTopic, Integer> schemaIds = new EnumMap<>(OwnTopic.class);

    private boolean refusedSome;

    Link(
        KafkaConsumer<byte[], byte[]> consumer,
        KafkaProducer<byte[], byte[]> producer,
        TopicDescription events,
        Optional<SubjectIds> registry) {
      this.consumer = consumer;
      this.producer = producer;
      this.registry = registry;
      topicId = events.topicId().toString();
      for (OwnTopic topic : OwnTopic.values()) {
        schemaIds.put(
            topic,
            registry
                .map(ids -> ids.register(topic.nameUnder(prefix), topic.schema()))
                .orElse(topic.builtInId));
      }
      List<TopicPartition> partitions =
          events.partitions().stream()
              .map(one -> new TopicPartition(events.name(), one.partition()))
              .toList();
      consumer.assign(partitions);
      partitions.forEach(
          one ->
              backlog
                  .nextOffset(topicId, one.partition())
                  .ifPresent(next -> consumer.seek(one, next)));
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
        List<Runnable> steps = batch.stream().map(record -> stepFor(record, schemas)).toList();
        writes.run(
            () -> {
              steps.forEach(Runnable::run);
              backlog.readUpTo(
                  topicId, partition.partition(), batch.get(batch.size() - 1).offset() + 1);
            });
      }
    }

    private Runnable stepFor(
        ConsumerRecord<byte[], byte[]> record, Map<Integer, Optional<KnownSchema>> schemas) {
      try {
        if (record.value() == null) {
          throw new MalformedException(
              "the record has no value; to remove a household, send RemoveHousehold");
        }
        Frame frame = Frame.parse(record.value());
        KnownSchema writtenWith =
            schemas
                .computeIfAbsent(frame.schemaId(), this::schemaOf)
                .orElseThrow(
                    () ->
                        new MalformedException(
                            "schema id "
                                + frame.schemaId()
                                + " is unknown; that of the events is "
                                + schemaIds.get(OwnTopic.EVENTS)));
        HouseholdEvent event = HouseholdEvent.CODEC.decode(frame.body(), writtenWith);
        return () -> apply(event, record);
      } catch (MalformedException e) {
        return () -> refuse(record, null, e);
      }
    }

    private Optional<KnownSchema> schemaOf(int id) {
      return registry.isPresent()
          ? registry.get().schemaOf(id)
          : Optional.of(OwnTopic.EVENTS)
              .filter(topic -> topic.builtInId == id)
              .map(OwnTopic::schema);
    }

    private void apply(HouseholdEvent event, ConsumerRecord<byte[], byte[]> record) {
      Instant at =
          Objects.requireNonNullElse(
              event.at(), Instant.ofEpochMilli(record.timestamp()).truncatedTo(ChronoUnit.SECONDS));
      try {
        event.change().apply(event.agent(), at, changes, hosting.presentHorizon());
      } catch (UncheckedIOException disk) {
        throw disk;
      } catch (RuntimeException e) {
        // Whatever else a record causes, it would cause again, and hold up all that follow.
        refuse(record, event.agent(), e);
      }
    }

    private void refuse(
        ConsumerRecord<byte[], byte[]> record, @Nullable String agent, RuntimeException cause) {
      String id = agent == null ? null : cut(agent, InputLimits.MAX_ID_LENGTH);
      HouseholdRefusal refusal =
          new HouseholdRefusal(record.partition(), record.offset(), id, problemOf(cause));
      backlog.refused(
          Objects.requireNonNullElse(id, ""), HouseholdRefusal.CODEC.encode(refusal).toArray());
      refusals.increment();
      if (!refusedSome) {
        LOG.warnf(
            "Some records of %s are refused; %s says which and why",
            record.topic(), OwnTopic.REFUSALS.nameUnder(prefix));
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
        schedule = new HouseholdSchedule(id, pool, List.of(), problemOf(e));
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

  /** A record may be passed on to its household, so it quotes nothing of the fleet file. */
  static String problemOf(RuntimeException cause) {
    return cause instanceof WatchedFleet.UnusableException
        ? "the fleet file cannot be used; GET /api/agents/ID says why"
        : cut(String.valueOf(cause.getMessage()), LONGEST_PROBLEM);
  }

  private static String cut(String text, int length) {
    return text.substring(0, Math.min(length, text.length()));
  }
}
