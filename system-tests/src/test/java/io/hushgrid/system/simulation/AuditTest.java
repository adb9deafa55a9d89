package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Pins;
import io.hushgrid.planning.supply.Costs;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupHead;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PublishedPlan;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Total;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Parties who sign properly, and lie. */
class AuditTest {
  private static final Simulation RUN = play(1, Method.CHAIN, 6);
  private static final List<Envelope> RECORDS = RUN.transcript(Simulation.FIRST_RUN);

  private static Simulation play(long seed, Method method, double importLimitKw) {
    return new Simulation(seed, Scenario.calm(method, importLimitKw)).play();
  }

  private static AuditReport.Failure failure(List<Envelope> records) {
    AuditReport report =
        Transcripts.audit(records, new Pins(null, null, null, Scenario.ROUND_DEADLINE));
    assertThat(report.holds()).isFalse();
    return report.failure();
  }

  private static <T> Function<Object, Object> each(Class<T> kind, UnaryOperator<T> edit) {
    return event -> kind.isInstance(event) ? edit.apply(kind.cast(event)) : event;
  }

  /** Changes the plan wherever the run's end states it. */
  private static Function<Object, Object> plan(UnaryOperator<Plan> edit) {
    return each(Settlement.class, s -> Transcripts.with(s, "plan", edit.apply(s.plan())))
        .andThen(each(Outcome.class, o -> Transcripts.with(o, "plan", edit.apply(o.plan()))))
        .andThen(
            each(
                AdoptedPlan.class,
                a ->
                    Transcripts.with(
                        a,
                        "plan",
                        PublishedPlan.of(
                            edit.apply(
                                new Plan(
                                    a.plan().cost(),
                                    a.plan().aggregateKw(),
                                    a.plan().importKw(),
                                    a.plan().exportKw(),
                                    a.plan().spillKw(),
                                    a.plan().generators()))))));
  }

  private static Function<Object, Object> outcome(String field, Object value) {
    return each(Outcome.class, o -> Transcripts.with(o, field, value));
  }

  private static void assertFails(
      Simulation run, Function<Object, Object> edit, String topic, String why) {
    AuditReport.Failure failure = failure(Transcripts.rewrite(run, edit));
    assertThat(failure.why()).contains(why);
    assertThat(failure.topic()).isEqualTo(topic);
  }

  private static Outcome outcomeOf(Simulation run) {
    return run.invariants.seenRun(Simulation.FIRST_RUN).outcome;
  }

  @Test
  void anHonestRunHoldsAndSoDoesItsFaithfulCopy() {
    AuditReport report = Transcripts.audit(RECORDS, RUN.pins());
    assertThat(report.failure()).isNull();
    assertThat(outcomeOf(RUN).status()).isEqualTo(Status.OPTIMAL);
    assertThat(report.counts())
        .containsEntry("shares", 6L * outcomeOf(RUN).effort().rounds())
        .containsEntry("cuts", (long) outcomeOf(RUN).effort().cuts());
    assertThat(Transcripts.audit(Transcripts.rewrite(RUN, event -> event), RUN.pins()).failure())
        .isNull();
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void anInvalidCutIsNamed(Method method) {
    Simulation run = method == Method.CHAIN ? RUN : play(1, method, 6);
    assertThat(outcomeOf(run).effort().cuts()).isPositive();
    assertFails(
        run,
        each(
            CutsAdded.class,
            added ->
                new CutsAdded(
                    added.cuts().stream()
                        .map(cut -> Transcripts.with(cut, "bound", cut.bound() - 1e-3))
                        .toList())),
        "cuts",
        "its sum proves");
    assertFails(
        run,
        each(
            CutsAdded.class,
            added ->
                new CutsAdded(
                    added.cuts().stream()
                        .map(cut -> Transcripts.with(cut, "normal", new double[] {2, 0, 0, 0}))
                        .toList())),
        "cuts",
        "other coefficients");
  }

  @Test
  void aPrefixCutDoesNotHoldForGeneralDevices() {
    Scenario calm = RUN.scenario;
    List<Household> fleet = new ArrayList<>(calm.fleet());
    fleet.set(
        0,
        new Household(
            "agent-0",
            List.of(new WaterHeater("1", 2, new double[4], new Storage(4, 2, 0, 2, 0.05)))));
    Simulation run =
        new Simulation(
                1,
                new Scenario(calm.grid(), fleet, calm.terms(), calm.policy(), 0, calm.lie(), false))
            .play();
    assertFails(
        run,
        each(
            CutsAdded.class,
            added ->
                new CutsAdded(List.of(new Cut(1, 0, 1, new double[] {-1, -1, -1, -1}, 0, 0, 0)))),
        "cuts",
        "general devices");
  }

  @Test
  void aFalseCostIsNamed() {
    assertFails(
        RUN,
        plan(p -> Transcripts.with(p, "cost", p.cost() - 1e-4)),
        "groups",
        "its dispatch costs");
  }

  @Test
  void aWorsePlanCalledOptimalIsNamedWithOrWithoutABoundToMatch() {
    Grid grid = RUN.scenario.grid();
    Plan best = outcomeOf(RUN).plan();
    // The generator runs flat out all day, and what it adds is spilled.
    double[] spillKw =
        IntStream.range(0, 4)
            .mapToDouble(t -> best.spillKw()[t] + 1 - best.generators().get(0).kw()[t])
            .toArray();
    List<GeneratorPlan> units =
        List.of(
            new GeneratorPlan(
                "gas", new boolean[] {true, true, true, true}, new double[] {1, 1, 1, 1}));
    Plan worse =
        new Plan(
            Costs.of(grid, best.importKw(), best.exportKw(), units),
            best.aggregateKw(),
            best.importKw(),
            best.exportKw(),
            spillKw,
            units);
    assertFails(RUN, plan(p -> worse), "rounds", "not within the gap");
    assertFails(
        RUN,
        plan(p -> worse).andThen(outcome("lowerBound", worse.cost())),
        "rounds",
        "is false: the proven cuts allow");

    Function<Object, Object> owningUp =
        plan(p -> worse)
            .andThen(outcome("status", Status.FEASIBLE))
            .andThen(each(Settlement.class, s -> Transcripts.with(s, "status", Status.FEASIBLE)));
    assertThat(Transcripts.audit(Transcripts.rewrite(RUN, owningUp), RUN.pins()).failure())
        .isNull();
  }

  @Test
  void aPlanThatTheSchedulesDoNotAddUpToIsNamed() {
    Plan another = outcomeOf(play(1, Method.CHAIN, 5)).plan();
    assertFails(RUN, plan(p -> another), "rounds", "schedules miss the plan");
  }

  @Test
  void aSettlementThatIsNoMixIsNamed() {
    assertFails(
        RUN,
        each(
            Settlement.class,
            s ->
                Transcripts.with(
                    s,
                    "disaggregation",
                    new OrderingMix(
                        Ordering.pack(List.of(Ordering.earliest(4))),
                        new long[] {Mix.WHOLE_WEIGHT + 1}))),
        "groups",
        "not-a-mix");
  }

  @Test
  void falseCountsAndAFalseBaselineAreNamed() {
    assertFails(RUN, outcome("rounds", 1), "rounds", "it states 1 rounds");
    assertFails(RUN, outcome("agentsLeftOut", 2), "rounds", "it states 2 agents left out");
    Baseline baseline = outcomeOf(RUN).result().baseline();
    assertFails(
        RUN,
        outcome("baseline", Transcripts.with(baseline, "aggregateKw", new double[4])),
        "rounds",
        "not the survey's");
    assertFails(
        RUN,
        outcome(
            "baseline",
            Transcripts.with(baseline, "plan", Transcripts.with(baseline.plan(), "cost", 99.0))),
        "rounds",
        "in the baseline");
    assertFails(
        RUN,
        each(AdoptedPlan.class, a -> Transcripts.with(a, "agents", 7)),
        "plans",
        "not the plan that the run adopted");
  }

  @Test
  void aFalseTotalIsNamed() {
    assertFails(
        RUN,
        each(Total.class, total -> new Total(Bytes.adopt(new byte[total.entries().length()]))),
        "sums",
        "not the sum of its shares");
  }

  @Test
  void aFalseClaimThatNoPlanExistsOrOfHowMuchIsShortIsNamed() {
    Simulation tight = play(1, Method.CHAIN, 2);
    Outcome none = outcomeOf(tight);
    assertThat(none.status()).isEqualTo(Status.INFEASIBLE);
    assertFails(
        tight,
        outcome(
            "shortage",
            Transcripts.with(
                none.proven().shortage(), "leastKwh", none.proven().shortage().leastKwh() + 0.1)),
        "rounds",
        "states a shortage");
    assertFails(
        RUN,
        each(
            Outcome.class,
            o ->
                new Outcome(
                    Status.INFEASIBLE,
                    o.endedAt(),
                    none.reason(),
                    Outcome.Result.NONE,
                    new Outcome.Proven(null, none.proven().shortage(), false),
                    new Outcome.Effort(
                        o.effort().method(),
                        o.effort().rounds(),
                        o.effort().masterSolves(),
                        o.effort().cuts()),
                    Transcripts.with(o.turnout(), "agentsByNode", List.of()))),
        "rounds",
        "do not rule one out");
  }

  @Test
  void anAgentIsAccusedOnlyWithBothOfItsShares() {
    Simulation run =
        LongStream.range(0, 50)
            .mapToObj(
                seed ->
                    new Simulation(
                            seed, RUN.scenario.under(Protocol.V1).with(Scenario.Lie.EQUIVOCATION))
                        .play())
            .filter(
                played ->
                    String.valueOf(outcomeOf(played).reason()).contains("two different shares"))
            .findFirst()
            .orElseThrow();
    String liar = Hash.fingerprint(run.credentials.get(0).key().publicKey());
    assertThat(outcomeOf(run).reason()).contains(liar);
    assertThat(Transcripts.audit(run.transcript(Simulation.FIRST_RUN), run.pins()).verified())
        .anyMatch(line -> line.contains(liar));
    assertFails(
        run,
        each(Conflict.class, conflict -> new Conflict((conflict.place() + 1) % 6)),
        "rounds",
        "do not hold two");
  }

  @Test
  void underProtocolTwoABlockLeavesForTwoSharesOnlyIfBothAreThere() {
    Simulation run =
        LongStream.range(0, 50)
            .mapToObj(
                seed -> new Simulation(seed, RUN.scenario.with(Scenario.Lie.EQUIVOCATION)).play())
            .filter(played -> outcomeOf(played).turnout().agentsLeftOut() > 0)
            .findFirst()
            .orElseThrow();

    assertThat(outcomeOf(run).status()).isEqualTo(Status.OPTIMAL);
    assertThat(Transcripts.audit(run.transcript(Simulation.FIRST_RUN), run.pins()).holds())
        .isTrue();
    assertFails(
        run,
        each(Conflict.class, conflict -> new Conflict((conflict.place() + 1) % 6)),
        "groups",
        "two");
  }

  @Test
  void aCohortWithACopiedRunKeyFails() {
    Bytes announcement = RECORDS.get(0).digest();
    List<EnrolledBlock> blocks =
        new ArrayList<>(RUN.invariants.seenRun(Simulation.FIRST_RUN).truth.cohort().blocks());
    Certificate certificate = blocks.get(0).certificate();
    Credentials copier =
        RUN.credentials.stream()
            .filter(agent -> agent.key().publicKey().equals(certificate.members().get(0)))
            .findFirst()
            .orElseThrow();
    SignedRunKey copy =
        copier.sign(Faults.withTopBitFlipped(blocks.get(1).runKeys().get(0).key()), announcement);
    blocks.set(0, new EnrolledBlock(certificate, List.of(copy, blocks.get(0).runKeys().get(1))));
    List<Envelope> records =
        Transcripts.rewrite(RUN, each(CohortChunk.class, chunk -> new CohortChunk(0, 1, blocks)));
    records.add(
        1,
        Envelope.sign(
            Topic.ENROLMENTS,
            Protocol.LATEST,
            new EnrolmentRecord(Simulation.FIRST_RUN, announcement, certificate, copy, 0),
            copier.key()));
    assertThat(failure(records).why()).contains("equivalent run keys");
  }

  @Test
  void anOutcomeMustCommitToItsGroupsChain() {
    assertFails(
        RUN,
        each(GroupHead.class, head -> new GroupHead(0, Bytes.EMPTY)),
        "rounds",
        "does not commit to the end");
  }
}
