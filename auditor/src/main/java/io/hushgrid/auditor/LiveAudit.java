package io.hushgrid.auditor;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.protocol.transcript.RecordSource;
import io.hushgrid.protocol.transcript.Retention;
import io.hushgrid.protocol.transcript.TopicReader;
import io.hushgrid.protocol.transcript.TranscriptReader;
import io.hushgrid.result.ReportWording;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;

/**
 * Audits runs on one deployment's topics. Its methods throw {@link KafkaException} if the cluster
 * fails them.
 */
public final class LiveAudit {
  /** How far a writer's clock is expected to lag the operator's. */
  private static final Duration CLOCK_LAG = Duration.ofMinutes(2);

  final ClientSettings settings;
  final Wire wire;
  final Audit audit;
  final Optional<Archive> archive;

  /** Audits the topics of this wire. An archive keeps the transcript of each run that holds. */
  public LiveAudit(ClientSettings settings, Wire wire, Audit audit, Optional<Archive> archive) {
    this.archive = archive;
    this.settings = settings;
    this.wire = wire;
    this.audit = audit;
  }

  /** Audits a run, or returns nothing if the topics hold no record of it. */
  public Optional<AuditReport> of(String runId) throws IOException {
    return of(runId, Instant.EPOCH);
  }

  /**
   * Reads from about when the run began, and everything only if that seems to leave something out.
   */
  Optional<AuditReport> ofRecent(String runId, Instant announcedAt) throws IOException {
    Optional<AuditReport> recent = of(runId, announcedAt.minus(CLOCK_LAG));
    return recent.filter(AuditReport::holds).isPresent() ? recent : of(runId);
  }

  /**
   * Whether an audit of the live topics may have failed only because retention has removed some of
   * the run. Such a run gets no verdict.
   */
  public boolean mayHaveExpired(String runId, AuditReport report) throws IOException {
    return !report.holds()
        && new Retention(settings, wire)
            .mayHaveCut(topicsOf(report), announcedAt(report), runId, audit.pins().operator());
  }

  /** The same for a transcript, which may have been copied from the topics too late. */
  public boolean mayHaveExpired(Path transcript, AuditReport report) throws IOException {
    return !report.holds()
        && new Retention(settings, wire)
            .mayHaveCut(
                topicsOf(report),
                announcedAt(report),
                () -> new TranscriptReader(Files.newInputStream(transcript)));
  }

  /** An audit that found no sound announcement has read nothing else. */
  private static List<Topic<?>> topicsOf(AuditReport report) {
    return report.run() == null
        ? List.of(Topic.ROUNDS)
        : Topic.ofRunUnder(report.run().announcement().terms().protocol());
  }

  private static Instant announcedAt(AuditReport report) {
    return report.run() == null ? Instant.EPOCH : report.run().announcement().announcedAt();
  }

  private Optional<AuditReport> of(String runId, Instant since) throws IOException {
    Map<Reason, Long> setAside = new EnumMap<>(Reason.class);
    AuditReport report;
    try (RecordSource records =
        TopicReader.open(
            settings,
            wire,
            runId,
            audit.pins().operator(),
            since,
            rejection -> setAside.merge(rejection.reason(), 1L, Long::sum))) {
      report = archive.isPresent() ? archive.get().keep(runId, records, audit) : audit.of(records);
    }
    AuditReport.Failure failure = report.failure();
    if (failure != null && report.run() == null && failure.position() == 0) {
      String whose = audit.pins().operator() == null ? "" : " by the pinned operator";
      return Optional.of(
              report.failing("the topics hold records of this run, but no announcement" + whose))
          .filter(unused -> setAside.containsKey(Reason.FOREIGN));
    }
    return Optional.of(
        report.verifying(setAside.entrySet().stream().map(LiveAudit::describe).toList()));
  }

  private static String describe(Map.Entry<Reason, Long> setAside) {
    return "%s on the topics set aside as %s, and in no sum"
        .formatted(ReportWording.count(setAside.getValue(), "record"), setAside.getKey().label());
  }

  /** Signs a verdict and waits until the audits topic has it. */
  public void publish(Verdict verdict, SigningKey key) throws InterruptedException {
    try (Producer<byte[], byte[]> producer = new KafkaProducer<>(settings.producer())) {
      producer
          .send(wire.write(Envelope.sign(Topic.AUDITS, verdict, key), verdict.runId(), 0))
          .get();
    } catch (ExecutionException e) {
      throw new KafkaException(
          "cannot publish the verdict to " + wire.topics().nameOf(Topic.AUDITS), e.getCause());
    }
  }
}
