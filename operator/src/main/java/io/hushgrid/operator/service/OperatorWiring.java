package io.hushgrid.operator.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.service.desk.Desk;
import io.hushgrid.operator.service.desk.DeskLimits;
import io.hushgrid.operator.service.desk.Journal;
import io.hushgrid.operator.service.desk.Verdicts;
import io.hushgrid.operator.service.kafka.KafkaJournal;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.service.RevocationsMetric;
import io.hushgrid.service.Settings;
import io.quarkus.arc.DefaultBean;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Makes the operator's plain objects from the settings. */
@Singleton
class OperatorWiring {
  private static final Logger LOG = Logger.getLogger(OperatorWiring.class);
  private static final Duration DEADLINE = Duration.ofSeconds(30);

  /** Runs take turns, so one without a limit could hold up all the others. */
  private static final Duration TIME_LIMIT = Duration.ofMinutes(10);

  @Produces
  @Singleton
  @DefaultBean
  Journal journal(ClientSettings clients, Wire wire, Rejections rejections) {
    return new KafkaJournal(clients, wire, rejections);
  }

  /** The terms of a run whose caller names none. */
  @Produces
  @Singleton
  Terms defaultTerms(Settings settings) {
    int protocol = settings.protocol("operator.protocol");
    if (protocol == Protocol.FIRST) {
      LOG.info(
          "Runs use protocol 1. Once every service is upgraded, set hushgrid.operator.protocol=2");
    } else {
      LOG.infof("Runs use protocol %d", protocol);
    }
    return new Terms(
        Method.CHAIN,
        1e-6,
        0.01,
        0.1,
        Neighbours.AUTO,
        settings.duration("operator.time-limit", TIME_LIMIT),
        settings.duration("operator.enrolment-deadline", DEADLINE),
        settings.duration("operator.round-deadline", DEADLINE),
        protocol);
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck protocolInUse(Terms terms) {
    return () ->
        HealthCheckResponse.named("protocol").withData("version", terms.protocol()).up().build();
  }

  /** The zone that the examples are dated in. */
  @Produces
  @Singleton
  ZoneId zone(Settings settings) {
    try {
      return settings.text("operator.zone").map(ZoneId::of).orElseGet(ZoneId::systemDefault);
    } catch (DateTimeException e) {
      throw Settings.refusal("operator.zone", "is a time zone such as Europe/Paris or +01:00");
    }
  }

  @Produces
  @Singleton
  SigningKey key(Settings settings, PublicKeys keys) {
    SigningKey key = settings.signingKey(Party.OPERATOR);
    if (!key.publicKey().equals(keys.of(Party.OPERATOR))) {
      throw Settings.refusal(
          "keys.secret", "is not the key of operator.pub, so no agent would listen to it");
    }
    return key;
  }

  @Produces
  @Singleton
  Desk desk(
      Settings settings,
      Journal journal,
      SigningKey key,
      PublicKeys keys,
      DeskMetrics metrics,
      RevocationsMetric revocations) {
    revocations.register();
    int queue = settings.count("operator.queue", DeskLimits.DEFAULT.queuedRuns());
    if (queue > DeskLimits.MAX_QUEUED_RUNS) {
      throw Settings.refusal("operator.queue", "is at most " + DeskLimits.MAX_QUEUED_RUNS);
    }
    Clock clock = Clock.systemUTC();
    Optional<Path> data = settings.path("data");
    BiFunction<Integer, Integer, Parties> parties =
        (partitions, groupPartitions) ->
            new Parties(
                key,
                data.map(keys::trust).orElseGet(keys::trust),
                keys.of(Party.AGGREGATOR),
                partitions,
                groupPartitions,
                keys.fleetSize(clock.instant()));
    // Unusable key files stop the service now, rather than its first run later.
    requireNonNull(parties.apply(1, 1));
    Desk desk =
        new Desk(
            journal,
            key,
            protocol ->
                parties.apply(
                    journal.partitionsOf(Topic.SHARES),
                    protocol == Protocol.FIRST ? 0 : journal.partitionsOf(Topic.GROUPS)),
            new DeskLimits(queue, DeskLimits.DEFAULT.rememberedRuns()),
            clock,
            metrics);
    metrics.watch(desk);
    return desk;
  }

  @Produces
  @Singleton
  Verdicts verdicts(Settings settings, PublicKeys keys) {
    Path usual = keys.directory().resolve(Party.AUDITOR.label() + KeyFiles.PUBLIC_SUFFIX);
    Stream<Path> files =
        settings
            .text("operator.auditors")
            .map(
                list ->
                    Stream.of(list.split(",", -1))
                        .map(String::strip)
                        .filter(name -> !name.isEmpty())
                        .map(Path::of))
            .orElseGet(() -> Stream.of(usual).filter(Files::exists));
    return new Verdicts(
        files
            .flatMap(file -> KeyFiles.readPublicKeys(file, Party.AUDITOR).stream())
            .collect(Collectors.toSet()),
        DeskLimits.DEFAULT.rememberedRuns());
  }
}
