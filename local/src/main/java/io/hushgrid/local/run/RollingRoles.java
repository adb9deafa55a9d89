package io.hushgrid.local.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.billing.HomeAccounts;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Statement;
import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.Listener;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.AgentShelf;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.aggregator.sum.EnrolmentWitness;
import io.hushgrid.operator.rolling.AdoptedRun;
import io.hushgrid.operator.rolling.LastPlans;
import io.hushgrid.operator.rolling.PlannedBlock;
import io.hushgrid.operator.rolling.StandingLoads;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.RunRequirements;
import io.hushgrid.planning.WarmStart;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The operator, the aggregator and one host of every agent, through run after run in memory. To the
 * agents' devices, a run takes no time.
 */
public final class RollingRoles implements Listener, DeviceSource {
  /** Only absent gateways are ever waited for, and the clock then jumps. */
  private static final Duration ENROLMENT = Duration.ofMinutes(10);

  private final SecureRandom random = new SecureRandom();
  private final SigningKey operatorKey = SigningKey.generate(random);
  private final SigningKey aggregatorKey = SigningKey.generate(random);
  private final Authority authority = new Authority(SigningKey.generate(random));
  private final Map<String, String> poolsById = new HashMap<>();
  private final Terms terms;
  private final DeviceSource stated;
  private final InstantSource clock;
  private final LocalMembers members;
  private final Trust trust;
  private final CarriedDevices carried;
  private final AgentHost host;
  private final HomeAccounts accounts;
  private LastPlans plans = LastPlans.NONE;
  private @Nullable WarmStart warmStart;
  private long runBeganNanos = System.nanoTime();
  private int runs;

  /**
   * How the fleet is hosted.
   *
   * @param groupSize About how many members a group has.
   * @param stayStep The step that the times of devices are rounded to; zero for none.
   * @param driverWins Whether a car passes its headroom rather than go short.
   * @param offline The ids of the households that cannot be reached. A pool answers without them,
   *     and a gateway not at all.
   */
  public record Hosted(int groupSize, Duration stayStep, boolean driverWins, Set<String> offline) {}

  /**
   * Makes the keys.
   *
   * @param span the grid over all the time that is to be planned
   * @param stated what the host knows of each household's devices, as time passes
   */
  public RollingRoles(
      Grid span,
      List<Household> households,
      Terms asked,
      Hosted hosted,
      DeviceSource stated,
      InstantSource clock) {
    Terms paced = RunRequirements.check(span, asked.withPacing(true));
    this.stated = stated;
    this.clock = clock;
    members =
        new LocalMembers(
            households,
            RunConditions.of(span, paced, hosted.stayStep),
            paced.protocol(),
            authority,
            hosted.groupSize,
            random);
    members.pools.forEach((pool, ids) -> ids.forEach(id -> poolsById.put(id, pool)));
    List<HostedMember> present =
        members.hosted.stream().filter(member -> !hosted.offline.contains(member.id())).toList();
    Duration limit = paced.timeLimit();
    terms =
        new Terms(
            paced.method(),
            paced.gap(),
            paced.epsDis(),
            paced.epsCvg(),
            paced.neighbours(),
            limit == null || present.size() == members.hosted.size()
                ? limit
                : limit.plus(ENROLMENT),
            ENROLMENT,
            paced.roundDeadline(),
            paced.protocol(),
            paced.paced(),
            false);
    trust = new Trust(authority.publicKey(), Set.of()).knowing(members.blocks);
    Vault vault = new MemoryVault();
    accounts = new HomeAccounts(vault, AgentShelf.NONE, clock);
    CarriedDevices devices = new CarriedDevices(this, vault, clock);
    carried = hosted.driverWins ? devices.lettingDriversWin() : devices;
    host =
        new AgentHost(
            present,
            operatorKey.publicKey(),
            trust,
            AgentPolicy.forOneProcess().withStayStep(hosted.stayStep),
            carried,
            vault,
            this,
            this::timeInRun,
            random);
  }

  private Instant timeInRun() {
    return clock.instant().plusNanos(System.nanoTime() - runBeganNanos);
  }

  /** What the host keeps of the devices, which takes their events and readings. */
  public CarriedDevices carried() {
    return carried;
  }

  /** The reserve for a grid that names none. */
  public double[] reserveKw(Horizon horizon) {
    return plans.reserveKw(horizon, Set.of());
  }

  /**
   * Plays one run to its outcome.
   *
   * @throws RunFailure if a role breaks down
   */
  public Outcome play(Grid grid) throws InterruptedException {
    String runId = "run-" + ++runs;
    runBeganNanos = System.nanoTime();
    Rejections rejections =
        rejection -> {
          if (rejection.reason() == Reason.TOO_EARLY) {
            throw new RunFailure("the aggregator had no room for a share", rejection);
          }
        };
    Parties parties = new Parties(operatorKey, trust, aggregatorKey.publicKey(), 1, 1, expected());
    try (Run run = new Run(runId, grid, terms, parties, this::timeInRun)) {
      Optional.ofNullable(warmStart).ifPresent(run::goOnFrom);
      new MemoryTransport(this::timeInRun, () -> runBeganNanos -= ENROLMENT.toNanos())
          .carry(
              new LocalRoles(
                  runId,
                  new TappedRole(run, record -> {}, () -> true),
                  new TappedRole(host, record -> {}, () -> !host.follows(runId)),
                  new AggregatorSettings(aggregatorKey, operatorKey.publicKey(), 1, 1),
                  new EnrolmentWitness(
                      aggregatorKey,
                      operatorKey.publicKey(),
                      () -> trust,
                      this::timeInRun,
                      rejections),
                  rejections));
      Outcome outcome = run.outcome().orElseThrow();
      Plan plan = outcome.plan();
      if (plan != null) {
        warmStart = run.nextWarmStart().orElse(warmStart);
        plans =
            plans.adopting(
                new AdoptedRun(
                    runId,
                    grid,
                    run.result().orElseThrow().announcement().announcedAt(),
                    terms.protocol().hasStandingTotals(),
                    plan,
                    outcome.turnout()),
                run.blocks().stream().map(PlannedBlock::of).toList(),
                clock.instant());
      }
      return outcome;
    }
  }

  private ExpectedFleet expected() {
    Map<Certificate, Integer> households = new LinkedHashMap<>();
    members.blocks.forEach(
        block ->
            households.put(
                block, block.isPool() ? plans.agentsOf(block).orElse(0) : block.members().size()));
    return new ExpectedFleet(
        ExpectedFleet.of(members.blocks).blocks(),
        grid -> StandingLoads.of(plans, grid, households, List.of()));
  }

  @Override
  public List<Device> devicesOf(String agentId, Horizon horizon) {
    return stated.devicesOf(agentId, horizon);
  }

  @Override
  public List<String> agentsOf(String pool) {
    return requireNonNull(members.pools.get(pool));
  }

  @Override
  public Optional<String> poolOf(String agentId) {
    return Optional.ofNullable(poolsById.get(agentId));
  }

  @Override
  public void headroom(Horizon horizon, Map<String, double[]> kw) {
    carried.headroom(horizon, kw);
  }

  @Override
  public void adopted(
      String runId,
      Horizon horizon,
      List<AgentSchedule> schedules,
      Map<String, List<Device>> planned) {
    carried.adopted(runId, horizon, schedules, planned);
  }

  @Override
  public void billed(
      RunConditions run, List<AgentSchedule> schedules, Map<String, List<Device>> planned) {
    accounts.adopted(run, schedules, planned);
  }

  /** What an agent is owed for all the plans that it has followed. */
  public double compensationOf(String agentId) {
    return accounts
        .statementOf(agentId, LocalDate.MIN, LocalDate.MAX)
        .map(Statement::compensation)
        .orElse(0.0);
  }

  @Override
  public void keptSchedules(Horizon horizon, List<String> agentIds) {
    carried.planAgain(agentIds, horizon);
    carried.headroomTakenUp();
  }

  @Override
  public void devicesUnusable(String runId, String agentId, RuntimeException cause) {
    throw new RunFailure("the devices of agent " + agentId + " cannot be planned", cause);
  }
}
