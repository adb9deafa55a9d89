package io.hushgrid.aggregator.service;

import io.hushgrid.aggregator.sum.EnrolmentWitness;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.RoleLoop;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.service.Cluster;
import io.hushgrid.service.ServiceSettings;
import io.hushgrid.service.Supervisor;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.jboss.logging.Logger;

/** Drives the {@link EnrolmentWitness}, from when the enrolments topic may be read. */
@Singleton
class WitnessLoop {
  private static final Logger LOG = Logger.getLogger(WitnessLoop.class);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(2);

  private final ServiceSettings settings;
  private final PublicKeys keys;
  private final Cluster cluster;
  private volatile boolean forbidden;

  WitnessLoop(ServiceSettings settings, PublicKeys keys, Cluster cluster) {
    this.settings = settings;
    this.keys = keys;
    this.cluster = cluster;
  }

  void start(
      @Observes StartupEvent event,
      Supervisor supervisor,
      ClientSettings clients,
      Wire wire,
      Rejections rejections) {
    SigningKey key = settings.signingKey(Party.AGGREGATOR);
    Bytes operator = keys.of(Party.OPERATOR);
    supervisor.start(
        "enrolments",
        supervised -> {
          supervised.readyWhen(() -> forbidden);
          while (!mayRead()) {
            if (supervised.stopsWithin(LOOK_EVERY)) {
              return;
            }
          }
          Role witness =
              new EnrolmentWitness(
                  key,
                  operator,
                  () -> keys.trust().knowing(keys.knownBlocks()),
                  InstantSource.system(),
                  rejections);
          try (Publisher publisher = Publisher.streaming(clients, wire);
              RoleLoop loop = new RoleLoop(clients, wire, witness, rejections)) {
            // The topology reads the rounds too.
            loop.leaveUncounted(Topic.ROUNDS);
            loop.skipTo(Instant.now().minus(EnrolmentWitness.LOOK_BACK));
            supervised.readyWhen(loop::caughtUp);
            loop.follow(List.of(Topic.ROUNDS, Topic.ENROLMENTS), publisher, supervised::isStopping);
          }
        });
  }

  /** Whether it cannot read enrolments, as under the ACLs of an earlier release. */
  boolean isForbidden() {
    return forbidden;
  }

  private boolean mayRead() {
    Cluster.Reach reach = cluster.reachOf(Topic.ENROLMENTS);
    if (reach == Cluster.Reach.MISSING_OR_FORBIDDEN && !forbidden) {
      LOG.warn(
          "The enrolments topic is missing or forbidden, so runs of protocol 3 are not served until it can be read; run 'hushgrid topics create' again");
    }
    forbidden =
        reach == Cluster.Reach.MISSING_OR_FORBIDDEN
            || (forbidden && reach == Cluster.Reach.UNKNOWN);
    return reach == Cluster.Reach.THERE;
  }
}
