package io.hushgrid.system.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.Listener;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.rolling.StandingSchedule;
import io.hushgrid.aggregator.sum.Aggregator;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.aggregator.sum.EnrolmentWitness;
import io.hushgrid.operator.metering.MeteringRequest;
import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.Replanner;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** The real operator, aggregator and agents, in memory and on a clock that a test moves. */
class RollingSite implements Replanner.Runs, Listener {
  private static final Duration DEADLINE = Duration.ofSeconds(30);
  static final Terms TERMS =
      new Terms(
          Method.AUTO,
          1e-4,
          0.01,
          0.1,
          Neighbours.fixed(2),
          null,
          DEADLINE,
          DEADLINE,
          Protocol.LATEST,
          true,
          false);

  final Map<String, List<Device>> stated = new HashMap<>();
  final Map<String, HostedMember> agents = new TreeMap<>();
  final Set<String> absent = new HashSet<>();
  final Map<String, StandingSchedule> standing = new HashMap<>();
  final List<Outcome> outcomes = new ArrayList<>();

  /** Those of the latest run. */
  final List<Envelope> records = new ArrayList<>();

  final List<String> meteringRefusals = new ArrayList<>();
  Instant now;

  private final SecureRandom random = new SecureRandom();
  private final SigningKey operator = SigningKey.generate(random);
  private final SigningKey aggregatorKey = SigningKey.generate(random);
  private final Authority authority = new Authority(SigningKey.generate(random));

  private final Vault vault = new MemoryVault();
  private PlanInForce inForce;

  RollingSite(Instant start) {
    now = start;
  }

  /** Newcomers form blocks of their own. */
  void join(List<String> ids) {
    List<Credentials> issued =
        authority.issue(
            ids.size(), Authority.DEFAULT_BLOCK_SIZE, now.plus(Duration.ofDays(30)), random);
    for (int n = 0; n < ids.size(); n++) {
      agents.put(ids.get(n), new HostedMember(ids.get(n), issued.get(n)));
    }
  }

  /** Made anew for each use, as is the host, so that only the vault carries anything. */
  CarriedDevices devices() {
    return new CarriedDevices(
        (agent, horizon) -> stated.getOrDefault(agent, List.of()), vault, () -> now);
  }

  /** The authority, and the blocks that it has certified. */
  Trust trust() {
    return new Trust(authority.publicKey(), Set.of())
        .knowing(
            agents.values().stream()
                .map(agent -> agent.credentials().certificate())
                .distinct()
                .toList());
  }

  ExpectedFleet expected() {
    return ExpectedFleet.of(trust().holding(now).toList());
  }

  DeviceSource source() {
    return devices();
  }

  void ended(Grid grid, Run run) {
    Outcome outcome = run.outcome().orElseThrow();
    outcomes.add(outcome);
    inForce = outcome.plan() == null ? inForce : new PlanInForce(grid, outcome.plan());
  }

  @Override
  public boolean busy() {
    return false;
  }

  @Override
  public boolean carriesPeak() {
    return true;
  }

  @Override
  public Optional<PlanInForce> inForce() {
    return Optional.ofNullable(inForce);
  }

  @Override
  public void start(Grid grid) {
    play(grid, TERMS);
  }

  /** Asks what was drawn in a period of the plan in force. */
  Outcome meter(Horizon period) {
    MeteringRequest request = MeteringRequest.of(period, "the plan", inForce);
    play(request.grid(), TERMS.forMetering(request.plan()));
    return outcomes.get(outcomes.size() - 1);
  }

  Outcome offer(Grid grid, OfferAsked asked) {
    play(grid, TERMS.forOffer(asked));
    return outcomes.get(outcomes.size() - 1);
  }

  Stream<SigningKey> keys() {
    return Stream.concat(
        Stream.of(operator, aggregatorKey),
        agents.values().stream().map(agent -> agent.credentials().key()));
  }

  private void play(Grid grid, Terms terms) {
    records.clear();
    Trust trust = trust();
    List<HostedMember> present =
        agents.values().stream().filter(agent -> !absent.contains(agent.id())).toList();
    AgentHost host =
        new AgentHost(
            present,
            operator.publicKey(),
            trust,
            AgentPolicy.DEFAULT,
            source(),
            vault,
            this,
            () -> now,
            random);
    Aggregator aggregator =
        new Aggregator(
            new AggregatorSettings(aggregatorKey, operator.publicKey(), 1, 1),
            () -> now,
            rejection -> {
              throw rejection;
            });

    Role witness =
        new EnrolmentWitness(
            aggregatorKey,
            operator.publicKey(),
            () -> trust,
            () -> now,
            rejection -> {
              throw rejection;
            });
    Queue<Envelope> sent = new ConcurrentLinkedQueue<>();
    Outbox outbox = (record, runId, partition) -> sent.add(record);
    try (Run run =
        new Run(
            "run-" + outcomes.size(),
            grid,
            terms,
            new Parties(operator, trust, aggregatorKey.publicKey(), 1, 1, expected()),
            () -> now)) {
      while (run.outcome().isEmpty()) {
        List.of(run, host, aggregator, witness).forEach(role -> role.act(outbox));
        now = sent.isEmpty() ? now.plus(DEADLINE) : now;
        while (!sent.isEmpty()) {
          Envelope record = sent.remove();
          records.add(record);
          List<Role> readers =
              switch (record.topic().name()) {
                case "rounds" -> List.of(host, aggregator, witness);
                case "groups" -> List.of(host, aggregator);
                case "shares" -> List.of(aggregator);
                case "enrolments" -> List.of(run, witness);
                case "sums" -> List.of(run);
                default -> List.of();
              };
          readers.forEach(role -> role.observe(record));
        }
      }
      host.act(outbox);
      ended(grid, run);
    }
  }

  @Override
  public void adopted(
      String runId,
      Horizon horizon,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> planned) {
    devices().adopted(runId, horizon, schedules, planned);
    schedules.forEach(
        schedule ->
            standing.put(schedule.agentId(), new StandingSchedule(runId, horizon, schedule)));
  }

  @Override
  public void headroom(Horizon horizon, Map<String, double[]> kw) {
    devices().headroom(horizon, kw);
  }

  @Override
  public void keptSchedules(Horizon horizon, List<String> agentIds) {
    devices().planAgain(agentIds, horizon);
  }

  @Override
  public void refusedMetering(String runId, int members, Refusal refusal) {
    meteringRefusals.add(refusal.reason());
  }

  @Override
  public void devicesUnusable(String runId, String agentId, RuntimeException cause) {
    throw cause;
  }
}
