package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundRecord;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Audits each run as it ends, from the oldest that the topics hold. It keeps no state of its own:
 * its verdicts on the audits topic and its archive say which runs it has done.
 */
public final class Follower {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final int MOST_OPEN_RUNS = 1024;

  private record Announced(Bytes operator, Instant at) {}

  private final LiveAudit live;
  private final @Nullable SigningKey key;
  private final Consumer<AuditReport> listener;
  private final Consumer<String> expired;
  private final Set<Bytes> done = new HashSet<>();
  private final Map<String, Announced> open = new LinkedHashMap<>();

  /**
   * A follower that has not begun.
   *
   * @param key signs the verdicts; null to publish none
   * @param expired hears the id of each run that can no longer be audited, which gets no verdict
   */
  public Follower(
      LiveAudit live,
      @Nullable SigningKey key,
      Consumer<AuditReport> listener,
      Consumer<String> expired) {
    this.expired = expired;
    this.live = live;
    this.key = key;
    this.listener = listener;
  }

  /**
   * Follows until told to stop.
   *
   * @throws KafkaException if the cluster fails; following again takes up where this left off
   */
  public void follow(BooleanSupplier stop) throws IOException, InterruptedException {
    KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(live.settings.consumer());
    try {
      if (key != null) {
        TopicPartition audits = start(consumer, Topic.AUDITS);
        long end = requireNonNull(consumer.endOffsets(List.of(audits)).get(audits));
        while (consumer.position(audits) < end && !stop.getAsBoolean()) {
          for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
            read(record, Topic.AUDITS, key.publicKey())
                .ifPresent(verdict -> done.add(verdict.peek(Topic.AUDITS).outcome()));
          }
        }
      }
      TopicPartition rounds = start(consumer, Topic.ROUNDS);
      // A consumer would wait for a lost cluster or a missing topic without a word; this throws.
      consumer.position(rounds);
      while (!stop.getAsBoolean()) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
          Optional<Envelope> said = read(record, Topic.ROUNDS, live.audit.pins().operator());
          if (said.isPresent()) {
            take(said.get());
          }
        }
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private TopicPartition start(KafkaConsumer<byte[], byte[]> consumer, Topic<?> topic) {
    TopicPartition partition = new TopicPartition(live.wire.topics().nameOf(topic), 0);
    consumer.assign(List.of(partition));
    consumer.seekToBeginning(List.of(partition));
    return partition;
  }

  /** The record, unless it is junk or another's. An audit counts those of its own run. */
  private Optional<Envelope> read(
      ConsumerRecord<byte[], byte[]> record, Topic<?> topic, @Nullable Bytes signer) {
    try {
      Envelope envelope = live.wire.read(record);
      envelope.open(topic, signer == null ? envelope.signer() : signer);
      return Optional.of(envelope);
    } catch (Rejection junk) {
      return Optional.empty();
    }
  }

  private void take(Envelope record) throws IOException, InterruptedException {
    RoundRecord said = record.peek(Topic.ROUNDS);
    Announced announced = open.get(said.runId());
    if (said.event() instanceof Announcement announcement) {
      open.putIfAbsent(said.runId(), new Announced(record.signer(), announcement.announcedAt()));
      if (open.size() > MOST_OPEN_RUNS) {
        open.remove(open.keySet().iterator().next());
      }
    } else if (said.event() instanceof Outcome
        // The pinned operator's run is audited even if its announcement is no longer known.
        && record
            .signer()
            .equals(announced == null ? live.audit.pins().operator() : announced.operator)) {
      audit(said.runId(), announced, record.digest());
      open.remove(said.runId());
    }
  }

  private void audit(String runId, @Nullable Announced announced, Bytes outcome)
      throws IOException, InterruptedException {
    boolean archived = live.archive.filter(archive -> archive.holds(runId, outcome)).isPresent();
    boolean judged = done.contains(outcome) || (key == null && archived);
    if (judged && (archived || live.archive.isEmpty())) {
      return;
    }
    Optional<AuditReport> report =
        announced == null ? live.of(runId) : live.ofRecent(runId, announced.at);
    if (judged) {
      // It was read again only for the archive.
      return;
    }
    if (report.isEmpty() || live.mayHaveExpired(runId, report.get())) {
      done.add(outcome);
      expired.accept(runId);
      return;
    }
    if (key != null) {
      live.publish(report.get().verdict(runId, outcome, Instant.now()), key);
    }
    done.add(outcome);
    listener.accept(report.get());
  }
}
