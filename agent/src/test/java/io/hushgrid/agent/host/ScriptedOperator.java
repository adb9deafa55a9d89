package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.CohortChunks;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Two blocks of three hosted agents, and an operator who signs whatever a test says. */
final class ScriptedOperator implements Listener {
  static final int PERIODS = 3;
  static final Bytes FORWARDS = Ordering.pack(List.of(Ordering.earliest(PERIODS)));
  static final Bytes BACKWARDS = Ordering.pack(List.of(new Ordering(new int[] {3, 2, 1, 0})));
  static final Plan PLAN =
      new Plan(0, new double[3], new double[3], new double[3], new double[3], List.of());

  final SecureRandom random = new SecureRandom();
  final SigningKey operator = SigningKey.generate(random);
  final Authority authority = new Authority(SigningKey.generate(random));
  final List<HostedMember> agents = new ArrayList<>();
  final List<Envelope> topic = new ArrayList<>();
  final List<AgentSchedule> adopted = new ArrayList<>();
  final List<String> withoutPlan = new ArrayList<>();
  final List<String> unusable = new ArrayList<>();
  final List<Envelope> sent = Collections.synchronizedList(new ArrayList<>());
  Instant now = Instant.parse("2024-05-12T00:00:00Z");
  Horizon horizon = new Horizon(now, Duration.ofHours(1), PERIODS, ZoneOffset.UTC);
  Vault vault = new MemoryVault();
  AgentPolicy policy = AgentPolicy.DEFAULT;
  Set<String> revoked = Set.of();
  Instant revocationsExpireAt = Instant.MAX;
  Method method = Method.CHAIN;
  Neighbours neighbours = Neighbours.AUTO;
  Duration lifetime = Duration.ofHours(1);

  /** Each agent needs 3 kWh at up to 2 kW. */
  DeviceSource devices =
      (agent, periods) -> List.of(new Flexible("load", new double[3], new double[] {2, 2, 2}, 3));

  String runId;
  List<EnrolledBlock> blocks;
  private AgentHost host;
  private Bytes cohort = Bytes.EMPTY;

  ScriptedOperator() {
    this(6);
  }

  ScriptedOperator(int size) {
    for (Credentials credentials :
        authority.issue(size, 3, now.plus(Duration.ofDays(30)), random)) {
      agents.add(new HostedMember("home-" + agents.size(), credentials));
    }
  }

  AgentHost host() {
    if (host == null) {
      host =
          new AgentHost(
              agents,
              operator.publicKey(),
              new Trust(authority.publicKey(), revoked, revocationsExpireAt),
              policy,
              new DeviceSource() {
                @Override
                public List<Device> devicesOf(String agent, Horizon periods) {
                  return devices.devicesOf(agent, periods);
                }

                @Override
                public double[] standingKw(String agent, Horizon periods) {
                  return carried().standingKw(agent, periods);
                }
              },
              vault,
              this,
              () -> now,
              random);
    }
    return host;
  }

  CarriedDevices carried() {
    return new CarriedDevices(devices, vault, () -> now);
  }

  ScriptedOperator crash() {
    host = null;
    return this;
  }

  /** Starts a new process on the same vault, which replays the topic and acts. */
  ScriptedOperator restart() {
    crash();
    for (Envelope record : topic) {
      try {
        host().observe(record);
      } catch (Rejection setAside) {
        assertThat(setAside.reason()).isEqualTo(Reason.LATE);
      }
    }
    return act();
  }

  /** Lets the host act. {@link #sent} then holds what it sent. */
  ScriptedOperator act() {
    sent.clear();
    host()
        .act(
            (record, key, partition) -> {
              assertThat(partition)
                  .isEqualTo(
                      record.topic().equals(Topic.SHARES)
                          ? record.peek(Topic.SHARES).place() % 2
                          : 0);
              sent.add(record);
            });
    return this;
  }

  Envelope next(RoundEvent event) {
    Bytes previous =
        topic.stream()
            .filter(record -> record.peek(Topic.ROUNDS).runId().equals(runId))
            .map(Envelope::digest)
            .reduce(Bytes.EMPTY, (earlier, later) -> later);
    return Envelope.sign(
        Topic.ROUNDS, new RoundRecord(runId, previous, Bytes.EMPTY, Bytes.EMPTY, event), operator);
  }

  Bytes say(RoundEvent event) {
    Envelope record = next(event);
    topic.add(record);
    host().observe(record);
    act();
    return record.digest();
  }

  ScriptedOperator announce() {
    runId = "run-" + topic.size();
    Grid grid = new Grid(horizon, new double[3], new double[3], new double[3], null, List.of());
    Terms terms =
        new Terms(
            method,
            1e-6,
            0.01,
            0.1,
            neighbours,
            null,
            Duration.ofMinutes(1),
            Duration.ofMinutes(1),
            Protocol.V1);
    say(
        new Announcement(
            now,
            now.plus(lifetime),
            grid,
            terms,
            authority.publicKey(),
            Bytes.EMPTY,
            2,
            agents.size()));
    Map<Bytes, SignedRunKey> keys = runKeys();
    blocks =
        agents.stream()
            .map(agent -> agent.credentials().certificate())
            .distinct()
            .filter(block -> keys.keySet().containsAll(block.members()))
            .map(
                block -> new EnrolledBlock(block, block.members().stream().map(keys::get).toList()))
            .toList();
    return this;
  }

  ScriptedOperator seal(List<EnrolledBlock> members) {
    CohortChunks.split(members).forEach(chunk -> cohort = say(chunk));
    return this;
  }

  ScriptedOperator open() {
    return announce().seal(blocks);
  }

  Query query(int round, Question question) {
    return new Query(round, cohort, question);
  }

  ScriptedOperator question(int round, Question question) {
    say(query(round, question));
    return this;
  }

  Bytes settle(Disaggregation disaggregation) {
    return say(new Settlement(PLAN, disaggregation, Status.OPTIMAL));
  }

  Outcome outcome(Bytes settlement) {
    return new Outcome(
        settlement == null ? Status.FAILED : Status.OPTIMAL,
        now,
        null,
        new Outcome.Result(settlement, PLAN, 0, null),
        Outcome.Proven.NOTHING,
        Outcome.Effort.NONE,
        new Outcome.Turnout(0, 0, 0, List.of()));
  }

  Map<Bytes, SignedRunKey> runKeys() {
    Map<Bytes, SignedRunKey> keys = new HashMap<>();
    on(Topic.ENROLMENTS)
        .forEach(
            record -> {
              if (record.open(Topic.ENROLMENTS).event() instanceof SignedRunKey key) {
                keys.put(record.signer(), key);
              }
            });
    return keys;
  }

  List<String> refusals() {
    return on(Topic.ENROLMENTS)
        .map(record -> record.open(Topic.ENROLMENTS).event())
        .filter(Refusal.class::isInstance)
        .map(event -> ((Refusal) event).reason())
        .toList();
  }

  Set<Share> shares() {
    return on(Topic.SHARES).map(record -> record.open(Topic.SHARES)).collect(Collectors.toSet());
  }

  /** The first T entries of the sum of the shares just sent, in kW. */
  double[] total() {
    Set<Share> shares = shares();
    long[] sum = new long[shares.iterator().next().masked().length() / Long.BYTES];
    shares.forEach(share -> Entries.addTo(sum, share.masked()));
    return FixedPoint.forCohort(shares.size()).kw(sum, 0, PERIODS);
  }

  private Stream<Envelope> on(Topic<?> wanted) {
    return sent.stream().filter(record -> record.topic().equals(wanted));
  }

  @Override
  public void adopted(
      String run,
      Horizon periods,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> planned) {
    adopted.addAll(schedules);
    carried().adopted(run, periods, schedules, planned);
  }

  @Override
  public void endedWithoutPlan(String run, List<String> agentIds) {
    withoutPlan.addAll(agentIds);
  }

  @Override
  public void devicesUnusable(String run, String agentId, RuntimeException cause) {
    unusable.add(agentId);
  }
}
