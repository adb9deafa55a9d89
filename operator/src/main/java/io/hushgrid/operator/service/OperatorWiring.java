package io.hushgrid.operator.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.service.kafka.KafkaJournal;
import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.service.queue.QueueLimits;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.Verdicts;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.service.RevocationsMetric;
import io.hushgrid.service.ServiceSettings;
import io.hushgrid.service.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.DefaultBean;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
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

  /** Longer than an audit allows one solve. */
  private static final Duration VERDICT_DEADLINE = Duration.ofMinutes(15);

  @Produces
  @Singleton
  @DefaultBean
  Journal journal(ClientSettings clients, Wire wire, Rejections rejections) {
    return new KafkaJournal(clients, wire, rejections);
  }

  /** The terms of a run whose caller names none. */
  @Produces
  @Singleton
  Terms defaultTerms(OperatorSettings own) {
    Protocol protocol = own.protocol().orElse(Protocol.OLDEST);
    if (!protocol.includes(Protocol.LATEST)) {
      LOG.infof(
          "Runs use protocol %s. Once every service is upgraded, set hushgrid.operator.protocol=%s",
          protocol, Protocol.LATEST);
    } else {
      LOG.infof("Runs use protocol %s", protocol);
    }
    return new Terms(
        Method.AUTO,
        1e-6,
        0.01,
        0.1,
        Neighbours.AUTO,
        own.timeLimit().orElse(TIME_LIMIT),
        own.enrolmentDeadline().orElse(DEADLINE),
        own.roundDeadline().orElse(DEADLINE),
        protocol);
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck protocolInUse(Terms terms) {
    return () ->
        HealthCheckResponse.named("protocol")
            .withData("version", terms.protocol().number())
            .up()
            .build();
  }

  /** The zone that the examples are dated in. */
  @Produces
  @Singleton
  ZoneId zone(OperatorSettings own) {
    try {
      return own.zone().map(ZoneId::of).orElseGet(ZoneId::systemDefault);
    } catch (DateTimeException e) {
      throw Settings.refusal("operator.zone", "is a time zone such as Europe/Paris or +01:00");
    }
  }

  @Produces
  @Singleton
  SigningKey key(ServiceSettings settings, PublicKeys keys) {
    SigningKey key = settings.signingKey(Party.OPERATOR);
    if (!key.publicKey().equals(keys.of(Party.OPERATOR))) {
      throw Settings.refusal(
          "keys.secret", "is not the key of operator.pub, so no agent would listen to it");
    }
    return key;
  }

  @Produces
  @Singleton
  Absentees absentees(ServiceSettings settings, PublicKeys keys, Instance<RunQueue> runQueue) {
    return new Absentees(
        keys, settings.data(), () -> runQueue.get().planInForce(), Clock.systemUTC());
  }

  @Produces
  @Singleton
  RunQueue runQueue(
      ServiceSettings settings,
      OperatorSettings own,
      Journal journal,
      SigningKey key,
      PublicKeys keys,
      Absentees absentees,
      QueueMetrics metrics,
      RevocationsMetric revocations) {
    revocations.register();
    int queue = own.queue().orElse(QueueLimits.DEFAULT.queuedRuns());
    if (queue > QueueLimits.MAX_QUEUED_RUNS) {
      throw Settings.refusal("operator.queue", "is at most " + QueueLimits.MAX_QUEUED_RUNS);
    }

    Optional<Path> data = settings.data();
    Supplier<Trust> trust = () -> data.map(keys::trust).orElseGet(keys::trust);
    Function<Protocol, Parties> parties =
        protocol -> {
          int partitions = journal.partitionsOf(Topic.SHARES);
          int groups = protocol.hasGroups() ? journal.partitionsOf(Topic.GROUPS) : 0;
          return new Parties(
              key,
              trust.get(),
              keys.of(Party.AGGREGATOR),
              partitions,
              groups,
              absentees.expected());
        };
    // Unusable key files stop the service now, rather than its first run later.
    requireNonNull(trust.get());
    keys.roster();
    keys.of(Party.AGGREGATOR);
    QueueLimits limits = new QueueLimits(queue, QueueLimits.DEFAULT.rememberedRuns());
    RunQueue runQueue =
        new RunQueue(journal, key, parties, limits, Clock.systemUTC(), metrics, data);
    metrics.watch(runQueue);
    return runQueue;
  }

  @Produces
  @Singleton
  Verdicts verdicts(OperatorSettings own, PublicKeys keys, MeterRegistry registry) {
    Path usual = keys.directory().resolve(Party.AUDITOR.label() + KeyFiles.PUBLIC_SUFFIX);
    Stream<Path> files =
        own.auditors()
            .map(OperatorWiring::paths)
            .orElseGet(() -> Stream.of(usual).filter(Files::exists));
    Verdicts verdicts =
        new Verdicts(
            files
                .flatMap(file -> KeyFiles.readPublicKeys(file, Party.AUDITOR).stream())
                .collect(Collectors.toSet()),
            QueueLimits.DEFAULT.rememberedRuns(),
            own.verdictDeadline().orElse(VERDICT_DEADLINE),
            Clock.systemUTC());
    for (Verdicts.Standing problem : Verdicts.PROBLEMS) {
      Gauge.builder("hushgrid.audit.problems", () -> verdicts.recent(problem).size())
          .description("Runs of the last day that no auditor vouches for")
          .tag("problem", problem.label())
          .register(registry);
    }
    return verdicts;
  }

  private static Stream<Path> paths(String list) {
    return Stream.of(list.split(",", -1))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .map(Path::of);
  }
}
