package io.hushgrid.agent.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.RoleLoop;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.service.RevocationsMetric;
import io.hushgrid.service.RunLogging;
import io.hushgrid.service.Settings;
import io.hushgrid.service.SupervisedLoop;
import io.hushgrid.service.Supervisor;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Drives the agents from Kafka, with a new host after each failure or change of keys. */
@Singleton
class Hosting {
  private static final Duration LOOK_AT_KEYS_EVERY = Duration.ofSeconds(2);

  /** An answer can take two delays, and the operator waits 30 seconds for it by default. */
  private static final Duration LONGEST_SEND_DELAY = Duration.ofSeconds(5);

  private static final Duration QUARTER_HOUR = Duration.ofMinutes(15);

  private final Keyring keyring;
  private final AgentPolicy policy;
  private final DeviceStore devices;
  private final CarriedDevices carried;
  private final Vault vault;
  private final RunNotes notes;
  private final HostedAgents hosted;
  private final PoolIntake intake;
  private final PoolWatch pools;
  private final InstantSource clock;
  private final Optional<Duration> sendDelay;
  private volatile @Nullable Horizon announced;
  private Keyring.@Nullable Keys taken;

  Hosting(
      Keyring keyring,
      AgentPolicy policy,
      DeviceStore devices,
      CarriedDevices carried,
      Vault vault,
      RunNotes notes,
      HostedAgents hosted,
      PoolIntake intake,
      PoolWatch pools,
      InstantSource clock,
      AgentSettings settings) {
    this.keyring = keyring;
    this.policy = policy;
    this.devices = devices;
    this.carried = carried;
    this.vault = vault;
    this.notes = notes;
    this.hosted = hosted;
    this.intake = intake;
    this.pools = pools;
    this.clock = clock;
    sendDelay = settings.sendDelay();
    if (sendDelay.filter(delay -> delay.compareTo(LONGEST_SEND_DELAY) > 0).isPresent()) {
      throw Settings.refusal(
          "agent.send-delay",
          "is at most "
              + LONGEST_SEND_DELAY.toSeconds()
              + "s, since every round waits for it; give a time such as 250ms");
    }
    // A vault that cannot be read stops the service now, and expired run keys wait for no broker.
    newHost();
  }

  void start(
      @Observes StartupEvent event,
      Supervisor supervisor,
      ClientSettings clients,
      Wire wire,
      Rejections rejections,
      MeterRegistry registry,
      RevocationsMetric revocations) {
    revocations.register();
    Gauge.builder(
            "hushgrid.agent.hosted",
            () -> hosted.singles().size() + PoolWatch.roundedDown(hosted.pooledCount()))
        .description("Single agents, and the households of pools rounded down to ten")
        .register(registry);
    Gauge.builder(
            "hushgrid.agent.fleet.unreadable", () -> devices.fleetProblem().isPresent() ? 1 : 0)
        .description("1 while the fleet file cannot be read")
        .register(registry);
    supervisor.start("agent", supervised -> attempt(supervised, clients, wire, rejections));
  }

  /** The latest run's horizon until it ends, or else a day from this quarter hour. */
  Horizon presentHorizon() {
    Instant now = clock.instant();
    Horizon latest = announced;
    if (latest != null && latest.end().isAfter(now)) {
      return latest;
    }
    Instant hour = now.truncatedTo(ChronoUnit.HOURS);
    Instant start =
        hour.plus(QUARTER_HOUR.multipliedBy(Duration.between(hour, now).dividedBy(QUARTER_HOUR)));
    return new Horizon(start, QUARTER_HOUR, 96, ZoneId.systemDefault());
  }

  private AgentHost newHost() {
    Keyring.Keys keys = keyring.keys();
    if (!keys.equals(taken)) {
      intake.takeKeys(keys.agents(), keys.pools(), keys.moved());
      taken = keys;
    }
    return new AgentHost(
        Stream.concat(keys.agents().entrySet().stream(), keys.pools().entrySet().stream())
            .map(agent -> new HostedMember(agent.getKey(), agent.getValue()))
            .toList(),
        keys.operator(),
        keys.trust(),
        policy,
        carried,
        vault,
        notes,
        clock,
        new SecureRandom());
  }

  private void attempt(
      SupervisedLoop supervised, ClientSettings clients, Wire wire, Rejections rejections) {
    AgentHost host = newHost();
    // The first reading loads and compiles the readers, which must not happen while enrolment
    // waits.
    devices.prepare(presentHorizon());
    lookAtPools();
    HostRole role = new HostRole(host, keyring.keys().operator());
    try (Publisher publisher = Publisher.streaming(clients, wire);
        RoleLoop loop = new RoleLoop(clients, wire, delayed(role), rejections)) {
      role.place.since().ifPresent(loop::skipTo);
      role.observedAt = loop::observedAt;
      supervised.readyWhen(loop::caughtUp);
      loop.follow(List.of(Topic.ROUNDS), publisher, () -> supervised.isStopping() || role.outdated);
    }
  }

  private void lookAtPools() {
    intake.followFleet(presentHorizon());
    pools.look();
  }

  private Role delayed(Role role) {
    return sendDelay
        .<Role>map(delay -> new DelayedRole(role, delay, DelayedRole.Timer.SYSTEM))
        .orElse(role);
  }

  /** One host, for as long as its keys are the present ones. */
  private final class HostRole implements Role {
    private final AgentHost agents;
    private final Bytes operator;
    private final ReadingPlace place;
    private Supplier<Instant> observedAt = () -> Instant.EPOCH;
    private long lookedAtKeys = System.nanoTime();
    private boolean outdated;

    HostRole(AgentHost agents, Bytes operator) {
      this.agents = agents;
      this.operator = operator;
      place = new ReadingPlace(vault, operator);
    }

    @Override
    public void observe(Envelope envelope) {
      agents.observe(envelope);
      RoundRecord record = envelope.openRoundRecord(operator);
      RunLogging.mark(record.event() instanceof Outcome ? null : record.runId());
      if (record.event() instanceof Announcement announcement) {
        Horizon horizon = announcement.grid().horizon();
        Duration away = Duration.between(clock.instant(), horizon.start()).abs();
        place.announced(record.runId(), observedAt.get());
        // No trial, past horizon or one that the agents refuse may decide what they draw meanwhile.
        if (announcement.terms().purpose().isAdopted()
            && horizon.end().isAfter(clock.instant())
            && away.compareTo(requireNonNull(policy.clockReach())) <= 0) {
          announced = horizon;
        }
        devices.runAnnounced(horizon);
        intake.runAnnounced();
        // No run is judged by a revocation list that was replaced before it was announced.
        lookedAtKeys -= LOOK_AT_KEYS_EVERY.toNanos();
      }
    }

    @Override
    public Map<Integer, Instant> groupPartitions() {
      return agents.groupPartitions();
    }

    @Override
    public void act(Outbox outbox) {
      if (System.nanoTime() - lookedAtKeys >= LOOK_AT_KEYS_EVERY.toNanos()) {
        outdated = keyring.refresh();
        lookAtPools();
        lookedAtKeys = System.nanoTime();
      }
      if (!outdated) {
        agents.act(outbox);
        notes.store();
        place.advance(agents::follows, clock.instant());
      }
    }
  }
}
