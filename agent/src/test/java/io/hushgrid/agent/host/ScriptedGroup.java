package io.hushgrid.agent.host;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.PoolRequest;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One host's gateways and pools in one group, and an operator who signs whatever a test says. */
final class ScriptedGroup implements Listener, DeviceSource {
  static final Question SURVEY = new Survey(false, ScriptedOperator.FORWARDS, false, true);

  final SecureRandom random = new SecureRandom();
  final Authority authority = new Authority(SigningKey.generate(random));
  final List<HostedMember> members = new ArrayList<>();
  final Map<String, List<String>> pools = new HashMap<>();
  final Map<String, double[]> adoptedKw = new HashMap<>();
  final Map<String, String> refused = new HashMap<>();
  final List<Envelope> sent = Collections.synchronizedList(new ArrayList<>());
  final Map<Bytes, SignedRunKey> runKeys = new HashMap<>();
  final Instant now = Instant.parse("2024-05-12T00:00:00Z");
  final Instant expiry = now.plus(Duration.ofDays(30));
  Horizon horizon = new Horizon(now, Duration.ofHours(1), 3, ZoneOffset.UTC);
  AgentPolicy policy = AgentPolicy.DEFAULT;
  Protocol protocol = Protocol.V3;
  Method method = Method.CHAIN;
  RunState run;

  /** By their number. Households need 1, 3 and 5 kWh in turn, at up to 2 kW. */
  IntFunction<Device> device =
      number -> new Flexible("load", new double[3], new double[] {2, 2, 2}, 1 + 2 * (number % 3));

  /** While it is set, the host reads what is said and does not act. */
  boolean busy;

  private final SigningKey operator = SigningKey.generate(random);
  private final Vault vault = new MemoryVault();
  private final List<Envelope> records = new ArrayList<>();
  private AgentHost host;
  private int runs;

  /** Adds blocks of two. */
  ScriptedGroup withGateways(int count) {
    authority.issue(count, 2, expiry, random).stream()
        .sorted(Comparator.comparing(one -> one.certificate().block()))
        .forEach(one -> members.add(new HostedMember("home/" + members.size(), one)));
    return this;
  }

  ScriptedGroup withPool(String name, int households, Ceilings ceilings) {
    SigningKey key = SigningKey.generate(random);
    Certificate pool =
        authority.certifyPool(
            new PoolRequest(name, key.publicKey(), "", ceilings, false),
            certificates(),
            500,
            expiry);
    members.add(new HostedMember(name, new Credentials(key, pool)));
    pools.put(name, IntStream.range(0, households).mapToObj(n -> name + "/" + n).toList());
    return this;
  }

  private List<Certificate> certificates() {
    return members.stream().map(member -> member.credentials().certificate()).distinct().toList();
  }

  @Override
  public List<String> agentsOf(String pool) {
    return pools.get(pool);
  }

  @Override
  public List<Device> devicesOf(String agentId, Horizon periods) {
    int number = Integer.parseInt(agentId.substring(agentId.indexOf('/') + 1));
    return List.of(device.apply(number));
  }

  @Override
  public void adopted(
      String runId,
      Horizon periods,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> planned) {
    schedules.forEach(own -> adoptedKw.put(own.agentId(), own.totalKw(3)));
  }

  @Override
  public void refused(String runId, List<String> agentIds, Refusal refusal) {
    agentIds.forEach(id -> refused.put(id, refusal.reason()));
  }

  /** Starts a process for these members on the same vault, which replays the latest run. */
  void restart(List<HostedMember> hosted) {
    Trust trust = new Trust(authority.publicKey(), Set.of()).knowing(certificates());
    host =
        new AgentHost(
            hosted, operator.publicKey(), trust, policy, this, vault, this, () -> now, random);
    records.forEach(host::observe);
    act();
  }

  private void act() {
    sent.clear();
    if (!busy) {
      host.act((record, key, partition) -> sent.add(record));
    }
  }

  /** Announces a run to a process that has just started, and gives the blocks that enrol. */
  List<EnrolledBlock> announce() {
    Grid grid = new Grid(horizon, new double[3], new double[3], new double[3], null, List.of());
    Terms terms =
        new Terms(
            method,
            1e-6,
            0.01,
            0.1,
            Neighbours.AUTO,
            null,
            Duration.ofMinutes(1),
            Duration.ofMinutes(1),
            protocol);
    Announcement said =
        new Announcement(
            now, now.plusSeconds(3600), grid, terms, authority.publicKey(), Bytes.EMPTY, 1, 0, 1);
    RoundRecord first =
        new RoundRecord("run-" + runs++, Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY, said);
    records.clear();
    records.add(Envelope.sign(Topic.ROUNDS, protocol, first, operator));
    run = RunState.announcedBy(first, records.get(0));
    restart(members);
    runKeys.clear();
    for (Envelope record : sent) {
      if (record.open(Topic.ENROLMENTS).event() instanceof SignedRunKey key) {
        runKeys.put(record.signer(), key);
      }
    }
    return certificates().stream()
        .filter(block -> runKeys.keySet().containsAll(block.members()))
        .map(block -> new EnrolledBlock(block, block.members().stream().map(runKeys::get).toList()))
        .toList();
  }

  private Bytes say(Topic<RoundRecord> topic, RoundRecord said) {
    Envelope record = Envelope.sign(topic, protocol, said, operator);
    run.append(said, record);
    records.add(record);
    host.observe(record);
    act();
    return record.digest();
  }

  Bytes say(RoundEvent event) {
    return say(
        Topic.GROUPS,
        new RoundRecord(run.runId(), run.group(0).head(), Bytes.EMPTY, Bytes.EMPTY, event));
  }

  void seal(List<EnrolledBlock> blocks) {
    if (run.heads().isEmpty()) {
      say(GroupOpened.of(run.announcement()));
    }
    say(new CohortChunk(0, 1, blocks));
  }

  Bytes ask(Question question) {
    return say(new Query(run.round() + 1, run.cohorts().get(0).digest(), question));
  }

  /** Has all confirm that they draw in this order, and gives the settlement's digest. */
  Bytes settle(Bytes ordering) {
    Bytes settlement =
        say(
            new Settlement(
                ScriptedOperator.PLAN,
                new OrderingMix(ordering, new long[] {Mix.WHOLE_WEIGHT}),
                Status.OPTIMAL));
    ask(new Confirmation(settlement, false));
    return settlement;
  }

  void adopt(Bytes settlement) {
    say(new GroupClosed());
    Outcome outcome =
        new Outcome(
            Status.OPTIMAL,
            now,
            null,
            new Outcome.Result(settlement, ScriptedOperator.PLAN, 0, null),
            Outcome.Proven.NOTHING,
            Outcome.Effort.NONE,
            new Outcome.Turnout(0, 0, 1, List.of()));
    say(
        Topic.ROUNDS,
        new RoundRecord(
            run.runId(), run.digest(), Bytes.EMPTY, Bytes.EMPTY, outcome, 0, run.heads()));
  }

  /** The refusals that were just sent. */
  List<String> refusals() {
    return sent.stream()
        .map(record -> record.peek(record.topic()))
        .flatMap(
            said ->
                said instanceof EnrolmentRecord own && own.event() instanceof Refusal refusal
                    ? Stream.of(refusal.reason())
                    : Stream.empty())
        .toList();
  }

  List<Share> shares() {
    return sent.stream()
        .filter(record -> record.topic().equals(Topic.SHARES))
        .map(record -> record.open(Topic.SHARES))
        .toList();
  }

  /** The sum of the shares just sent. */
  long[] total() {
    long[] sum = new long[shares().get(0).masked().length() / Long.BYTES];
    shares().forEach(share -> Entries.addTo(sum, share.masked()));
    return sum;
  }

  /** Three entries of the sum of the shares just sent, in kW; counted from its end if negative. */
  double[] totalKw(int from) {
    long[] sum = total();
    return run.cohorts().get(0).fixedPoint().kw(sum, Math.floorMod(from, sum.length), 3);
  }
}
