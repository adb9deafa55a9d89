package io.hushgrid.agent.service;

import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.agent.service.store.TopicBacklog;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.InputLimits;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Takes the records of a host's own topics. A bad one is refused, and holds up no other. */
final class OwnRecords {
  private static final int LONGEST_PROBLEM = 2000;

  private final AgentChanges changes;
  private final TopicBacklog backlog;
  private final Supplier<Horizon> present;
  private final Runnable onRefusal;

  OwnRecords(
      AgentChanges changes, TopicBacklog backlog, Supplier<Horizon> present, Runnable onRefusal) {
    this.changes = changes;
    this.backlog = backlog;
    this.present = present;
    this.onRefusal = onRefusal;
  }

  /**
   * Decodes some records of one partition, and gives the work of taking them.
   *
   * @param schemas gives the schema of an id, if it is known
   * @param ownId the id of the topic's own schema
   */
  Runnable stepFor(
      OwnTopic topic,
      List<ConsumerRecord<byte[], byte[]>> batch,
      Function<Integer, Optional<KnownSchema>> schemas,
      int ownId) {
    List<Runnable> steps = new ArrayList<>();
    Map<ConsumerRecord<byte[], byte[]>, DeviceReading> readings = new LinkedHashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : batch) {
      try {
        if (record.value() == null) {
          throw new MalformedException(
              "the record has no value"
                  + (topic == OwnTopic.EVENTS
                      ? "; to remove a household, send RemoveHousehold"
                      : ""));
        }
        Frame frame = Frame.parse(record.value());
        KnownSchema writtenWith =
            schemas
                .apply(frame.schemaId())
                .orElseThrow(
                    () ->
                        new MalformedException(
                            "schema id "
                                + frame.schemaId()
                                + " is unknown; that of the "
                                + topic.label()
                                + " is "
                                + ownId));
        if (topic == OwnTopic.READINGS) {
          readings.put(record, HouseholdReading.CODEC.decode(frame.body(), writtenWith).reading());
        } else {
          HouseholdEvent event = HouseholdEvent.CODEC.decode(frame.body(), writtenWith);
          steps.add(() -> apply(event, record));
        }
      } catch (MalformedException e) {
        steps.add(() -> refuse(topic, record, null, problemOf(e)));
      }
    }
    steps.add(() -> read(readings));
    return () -> steps.forEach(Runnable::run);
  }

  private void read(Map<ConsumerRecord<byte[], byte[]>, DeviceReading> readings) {
    Iterator<DeviceReading.Fate> fates =
        changes.read(List.copyOf(readings.values()), present.get()).iterator();
    readings.forEach(
        (record, reading) -> {
          DeviceReading.Fate fate = fates.next();
          if (fate.fault() != null) {
            refuse(
                OwnTopic.READINGS,
                record,
                reading.agent(),
                fate.fault().label() + ": " + fate.problem());
          }
        });
  }

  private void apply(HouseholdEvent event, ConsumerRecord<byte[], byte[]> record) {
    Instant at =
        Objects.requireNonNullElse(
            event.at(), Instant.ofEpochMilli(record.timestamp()).truncatedTo(ChronoUnit.SECONDS));
    try {
      event.change().apply(event.agent(), at, changes, present.get());
    } catch (UncheckedIOException disk) {
      throw disk;
    } catch (RuntimeException e) {
      // Whatever else a record causes, it would cause again, and hold up all that follow.
      refuse(OwnTopic.EVENTS, record, event.agent(), problemOf(e));
    }
  }

  private void refuse(
      OwnTopic topic,
      ConsumerRecord<byte[], byte[]> record,
      @Nullable String agent,
      String problem) {
    String id = agent == null ? null : cut(agent, InputLimits.MAX_ID_LENGTH);
    HouseholdRefusal refusal =
        new HouseholdRefusal(record.partition(), record.offset(), id, problem, topic.label());
    backlog.refused(
        Objects.requireNonNullElse(id, ""), HouseholdRefusal.CODEC.encode(refusal).toArray());
    onRefusal.run();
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
