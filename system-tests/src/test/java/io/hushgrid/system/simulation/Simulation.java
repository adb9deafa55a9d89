package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.aggregator.sum.Aggregator;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.aggregator.sum.EnrolmentWitness;
import io.hushgrid.auditor.Pins;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/**
 * The real operator, aggregator and agents' hosts, on one thread over simulated partitions.
 * Everything follows from the seed: the problem, the keys, the order of events, the clock and the
 * faults.
 */
final class Simulation implements InstantSource {
  static final String FIRST_RUN = "first";
  static final String SECOND_RUN = "second";

  private static final int MOST_EVENTS = 200_000;

  final Scenario scenario;
  final Random random;
  final SecureRandom secrets;
  final Logs logs = new Logs();
  final SigningKey operator;
  final SigningKey aggregator;
  final Authority authority;
  final Trust trust;
  final Members members;
  final List<Credentials> credentials;

  /** A block that the authority certified and has since revoked. */
  final List<Credentials> revoked;

  final Invariants invariants;
  final Faults faults;
  final List<Host> hosts = new ArrayList<>();
  final Set<Reason> setAside = new HashSet<>();

  /** The hosts, in their order, then the aggregator and its witness, then any operator. */
  final List<SimulatedProcess> nodes = new ArrayList<>();

  private Instant now = Scenario.START;
  private int events;

  Simulation(long seed) {
    this(seed, draw(seed));
  }

  private static Scenario draw(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    return switch (Math.floorMod(seed, 5)) {
      case 1 -> PoolScenarios.draw(random);
      case 3 -> GroupScenarios.draw(random);
      default -> Scenario.draw(random);
    };
  }

  Simulation(long seed, Scenario scenario) {
    this.scenario = scenario;
    random = new Random(new SplittableRandom(~seed).nextLong());
    secrets = new SeededRandom(random.nextLong());
    operator = SigningKey.generate(secrets);
    aggregator = SigningKey.generate(secrets);
    authority = new Authority(SigningKey.generate(secrets));
    Instant expiry = now.plus(Duration.ofDays(30));
    members = new Members(scenario, authority, expiry, secrets);
    credentials = members.all.stream().map(HostedMember::credentials).toList();
    revoked = authority.issue(2, 2, expiry, secrets);
    trust = new Trust(authority.publicKey(), Set.of(revoked.get(0).certificate().block()));
    invariants = new Invariants(members, scenario.policy());
    faults = new Faults(this, credentials.get(0).key());

    // Most agents share a host with their block, so that an outage leaves some blocks whole.
    List<String> blocks =
        credentials.stream().map(agent -> agent.certificate().block()).distinct().toList();
    members.all.stream()
        .collect(
            Collectors.groupingBy(
                agent ->
                    random.nextInt(6) == 0
                        ? random.nextInt(3)
                        : blocks.indexOf(agent.credentials().certificate().block()),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .forEach(hosted -> hosts.add(new Host(this, hosted)));
    hosts.forEach(
        host ->
            nodes.add(
                new SimulatedProcess(
                    this,
                    host,
                    Logs.of(Topic.ROUNDS),
                    Logs.of(Topic.ROUNDS, Topic.GROUPS),
                    false)));
    AggregatorSettings settings =
        new AggregatorSettings(
            aggregator, operator.publicKey(), Logs.SHARE_PARTITIONS, Logs.GROUP_PARTITIONS);
    nodes.add(
        new SimulatedProcess(
            this,
            node -> new Aggregator(settings, this, this::setAside),
            List.of(),
            Logs.of(Topic.ROUNDS, Topic.GROUPS, Topic.SHARES),
            false));
    nodes.add(
        new SimulatedProcess(
            this,
            node ->
                new EnrolmentWitness(
                    aggregator,
                    operator.publicKey(),
                    () -> trust.knowing(members.blocks()),
                    this,
                    this::setAside),
            List.of(),
            Logs.of(Topic.ROUNDS, Topic.ENROLMENTS),
            false));
  }

  /** Plays the scenario to its end, checking the invariants all the way. */
  Simulation play() {
    SimulatedProcess first = announce(FIRST_RUN, scenario.grid(), scenario.terms());
    until(() -> invariants.outcome(FIRST_RUN).isPresent());
    retire(first);
    calm();
    if (scenario.encore()) {
      if (scenario.hostDown()) {
        nodes.get(random.nextInt(hosts.size())).kill(Duration.ofSeconds(30));
      }
      SimulatedProcess second =
          announce(
              SECOND_RUN,
              scenario.encoreGrid(),
              Scenario.terms(Method.AUTO, Neighbours.AUTO, null));
      until(() -> invariants.outcome(SECOND_RUN).isPresent());
      retire(second);
      calm();
    }
    return this;
  }

  SimulatedProcess announce(String runId, Grid grid, Terms terms) {
    return announce(runId, grid, terms, trust, members.expected(invariants.before(runId)));
  }

  /** Starts an operator that has its own view of who is certified. */
  SimulatedProcess announce(
      String runId, Grid grid, Terms terms, Trust believed, ExpectedFleet fleet) {
    Parties parties =
        new Parties(
            operator,
            believed,
            aggregator.publicKey(),
            Logs.SHARE_PARTITIONS,
            Logs.GROUP_PARTITIONS,
            fleet);
    // Like the service, it reads its own topics only to recover.
    SimulatedProcess node =
        new SimulatedProcess(
            this,
            process -> new Run(runId, grid, terms, parties, this),
            Logs.of(Topic.ROUNDS, Topic.GROUPS, Topic.CUTS),
            Logs.of(Topic.ENROLMENTS, Topic.SUMS),
            true);
    nodes.add(node);
    return node;
  }

  void retire(SimulatedProcess node) {
    node.kill(Duration.ZERO);
    nodes.remove(node);
  }

  /** Stops the faults, and lets every process come back and catch up. */
  void calm() {
    faults.allow(0);
    nodes.forEach(SimulatedProcess::disarm);
    until(() -> nodes.stream().allMatch(SimulatedProcess::isSettled));
  }

  /** Kills every process, so that each has to start from what is durable. */
  void restartAll() {
    nodes.forEach(node -> node.kill(Duration.ZERO));
    calm();
  }

  void until(BooleanSupplier reached) {
    int spread = scenario.terms().method() == Method.CHAIN ? 6 : 30;
    while (!reached.getAsBoolean()) {
      assertThat(events++).as("every run ends once the faults stop").isLessThan(MOST_EVENTS);
      boolean busy = nodes.stream().anyMatch(SimulatedProcess::isBusy);
      if (!faults.isSpent() && random.nextInt(busy ? spread : 20 * spread) == 0) {
        faults.strike(nodes);
      }
      // Time runs fast only while all wait for it, so no process that is well ever misses a
      // deadline.
      now = now.plusMillis(random.nextInt(busy ? 10 : 300));
      nodes.get(random.nextInt(nodes.size())).step();
    }
  }

  void commit(Envelope record, int partition) {
    logs.append(record, partition);
    int seals = invariants.seenRun(FIRST_RUN).seals;
    invariants.committed(record);
    if (seals > 0 && invariants.seenRun(FIRST_RUN).seals > seals) {
      faults.sealedAgain();
    }
  }

  void setAside(Rejection rejection) {
    setAside.add(rejection.reason());
  }

  List<Envelope> transcript(String runId) {
    return logs.transcript(runId, operator.publicKey());
  }

  Pins pins() {
    return new Pins(
        trust.authority(), operator.publicKey(), aggregator.publicKey(), Scenario.ROUND_DEADLINE);
  }

  @Override
  public Instant instant() {
    return now;
  }
}
