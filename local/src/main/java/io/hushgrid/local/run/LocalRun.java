package io.hushgrid.local.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Statement;
import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.agent.host.Timings;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.aggregator.sum.EnrolmentWitness;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.RunRequirements;
import io.hushgrid.planning.master.Dispatch;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.supply.FleetLimits;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.InstantSource;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One whole run in this process: a throw-away authority, the operator, the aggregator and every
 * agent. Building it makes the keys; it can be played once.
 */
public final class LocalRun {
  /**
   * How long the operator waits for anyone. No agent of this process is ever dropped for being
   * slow.
   */
  public static final Duration DEADLINE = Run.LIFETIME;

  private static final int PARTITIONS = 4;
  // One host serves every group.
  private static final int GROUP_PARTITIONS = 1;

  private final SecureRandom random = new SecureRandom();
  private final String runId = HexFormat.of().toHexDigits(random.nextLong());
  private final SigningKey operatorKey = SigningKey.generate(random);
  private final SigningKey aggregatorKey = SigningKey.generate(random);
  private final Authority authority = new Authority(SigningKey.generate(random));
  private final Grid grid;
  private final List<Household> households;
  private final LocalHouseholds localHouseholds;
  private final Terms terms;
  private final Duration stayStep;
  private final LocalMembers members;
  private final Map<Reason, LongAdder> setAside = new ConcurrentHashMap<>();
  private Consumer<Envelope> tap = record -> {};
  private Consumer<RunResult> onProgress = progress -> {};

  private volatile long announcedAt;
  private @Nullable Effort effort;

  /**
   * What a run took.
   *
   * @param wall From its announcement until the agents had acted on its end.
   * @param solving The operator's solves.
   * @param agents The agents' work.
   */
  public record Effort(Duration wall, Duration solving, Timings agents) {}

  /** A run of these households, of which there are at least two, on this grid. */
  public LocalRun(Grid grid, List<Household> households, Terms terms) {
    this(grid, households, terms, Authority.DEFAULT_GROUP_SIZE, Duration.ZERO);
  }

  /**
   * The same, in groups of about a given size.
   *
   * @param stayStep the step that the times of devices are rounded to; zero for none
   */
  public LocalRun(
      Grid grid, List<Household> households, Terms terms, int groupSize, Duration stayStep) {
    this.stayStep = stayStep;
    this.grid = grid;
    this.households = households;

    this.terms = RunRequirements.check(grid, terms);
    members =
        new LocalMembers(
            households,
            RunConditions.of(grid, this.terms, stayStep),
            terms.protocol(),
            authority,
            groupSize,
            random);
    localHouseholds = new LocalHouseholds(households, members.pools);
  }

  /** The terms of {@code run} when no option but the method is given. */
  public static Terms defaultTerms(Method method) {
    return new Terms(
        method, 1e-6, 0.01, 0.1, Neighbours.AUTO, null, DEADLINE, DEADLINE, Protocol.LATEST);
  }

  /** The run's id. */
  public String runId() {
    return runId;
  }

  /** Shows each record of the run to a tap, in causal order. It is called from several threads. */
  public void tap(Consumer<Envelope> another) {
    tap = tap.andThen(another);
  }

  /** Shows the run after each round, on the operator's thread. */
  public void onProgress(Consumer<RunResult> listener) {
    onProgress = onProgress.andThen(listener);
  }

  /** How many records the roles have set aside, by reason. */
  public Map<Reason, Long> setAside() {
    Map<Reason, Long> counts = new EnumMap<>(Reason.class);
    setAside.forEach((reason, count) -> counts.put(reason, count.sum()));
    return counts;
  }

  /**
   * Plays the run to its outcome.
   *
   * @throws RunFailure if a role or the transport breaks down
   */
  public RunResult play(Transport transport) throws InterruptedException {
    Trust trust = new Trust(authority.publicKey(), Set.of()).knowing(members.blocks);
    Run operator =
        new Run(
            runId,
            grid,
            terms,
            new Parties(
                operatorKey,
                trust,
                aggregatorKey.publicKey(),
                PARTITIONS,
                GROUP_PARTITIONS,
                ExpectedFleet.of(members.blocks)),
            InstantSource.system());

    AgentHost agents =
        new AgentHost(
            members.hosted,
            operatorKey.publicKey(),
            trust,
            AgentPolicy.forOneProcess().withStayStep(stayStep),
            localHouseholds,
            new MemoryVault(),
            localHouseholds,
            InstantSource.system(),
            random);
    transport.carry(
        new LocalRoles(
            runId,
            new TappedRole(operator, tap.andThen(record -> watch(operator, record)), () -> true),
            new TappedRole(agents, tap, () -> !agents.follows(runId)),
            new AggregatorSettings(
                aggregatorKey, operatorKey.publicKey(), PARTITIONS, GROUP_PARTITIONS),
            new EnrolmentWitness(
                aggregatorKey,
                operatorKey.publicKey(),
                () -> trust,
                InstantSource.system(),
                this::count),
            this::count));
    // Not after a failure, when the operator's thread may still be inside a solver.
    operator.close();
    effort =
        new Effort(
            Duration.ofNanos(localHouseholds.heardEndAt() - announcedAt),
            operator.solveTime(),
            agents.timings());
    RunResult ended = operator.result().orElseThrow();
    if (ended.plan().isPresent() && schedules().size() != households.size()) {
      throw new RunFailure("only " + schedules().size() + " of the agents adopted the plan");
    }
    return ended;
  }

  /** Each agent's part of the adopted plan, in the households' order. None until there is one. */
  public List<AgentSchedule> schedules() {
    return localHouseholds.schedules();
  }

  /** What the adopted plan comes to for each household that has a tariff, in their order. */
  public Map<String, Statement> statements() {
    RunConditions conditions = RunConditions.of(grid, terms, Duration.ZERO);
    List<AgentSchedule> schedules = schedules();
    Map<String, Statement> byAgent = new LinkedHashMap<>();
    for (int i = 0; i < schedules.size(); i++) {
      Household household = households.get(i);
      household
          .statement(conditions, schedules.get(i).devices())
          .ifPresent(own -> byAgent.put(household.id(), own));
    }
    return byAgent;
  }

  /** What the grid would cost with no plan, if batteries idled and thermostats held their level. */
  public Baseline idleBaseline() {
    RunConditions conditions = RunConditions.of(grid, terms, Duration.ZERO);
    Map<Integer, FleetLimits> byNode = new TreeMap<>();
    for (Household household : households) {
      DeviceModel.Followed usual = household.usual(conditions);
      byNode.merge(
          grid.nodeNumber(household.node()),
          FleetLimits.around(usual.kw(), 0, usual.ownCost()),
          FleetLimits::plus);
    }
    return Dispatch.baseline(grid, new NodeFleets(byNode, true), new Gap(terms.gap()));
  }

  /** What the run took, once it has been played. */
  public Effort effort() {
    return requireNonNull(effort);
  }

  private void count(Rejection rejection) {
    setAside.computeIfAbsent(rejection.reason(), reason -> new LongAdder()).increment();
    if (rejection.reason() == Reason.TOO_EARLY) {
      // The round could only wait out its deadline.
      throw new RunFailure(
          "the aggregator had no room for a share that came before its query", rejection);
    }
  }

  private void watch(Run operator, Envelope record) {
    if (announcedAt == 0) {
      announcedAt = System.nanoTime();
    } else if (record.topic().equals(Topic.CUTS)
        && record.peek(Topic.CUTS).event() instanceof Progress) {
      onProgress.accept(operator.result().orElseThrow());
    }
  }
}
