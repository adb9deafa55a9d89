package io.hushgrid.planning.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.planning.FleetPlanning;
import io.hushgrid.planning.WarmStart;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each way to stop has its name in the last step, and at the end of the trace. */
class StopReasonTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final SealedGroup GROUP =
      new SealedGroup(0, 0, Headcount.ofGateways(BoxFleet.AGENTS), 1);

  /** It is worth running for 4 kW in each of the first two hours, and for 10 kW in the third. */
  private static final Generator UNIT =
      new Generator("unit", 2, List.of(new Segment(12, 1.5)), 5, 0, false, 0, 0, 0);

  private final BoxRun run = new BoxRun();

  private <T extends Step.Stop> T endsAs(Class<T> kind, StopReason reason) {
    Step.Stop end = run.toEnd();
    assertThat(end.stopReason()).as("%s", String.join("\n", run.trace)).isEqualTo(reason);
    assertThat(run.trace).hasSize(run.rounds).last().asString().endsWith("stop: " + reason);
    assertThat(end).isInstanceOf(kind);
    return kind.cast(end);
  }

  private List<String> phases() {
    return run.trace.stream().map(row -> row.substring(11, 21).strip()).distinct().toList();
  }

  @Test
  void theBoundsMeet() {
    Step.Adopt end = endsAs(Step.Adopt.class, StopReason.GAP_CLOSED);

    assertThat(end.status()).isEqualTo(Status.OPTIMAL);
    assertThat(end.plan().cost()).isCloseTo(-17, within(BoxRun.GAP.at(17)));
    assertThat(phases()).containsExactly("relaxed", "ties", "confirming");
  }

  @Test
  void eachRowHasItsRoundItsFiguresAndLastWhatFollows() {
    run.toEnd();

    assertThat(run.trace.get(0))
        .matches(
            "round +1 +relaxed +smoothing +- +decrement +- +bound +\\S+ +cost +- +next: prices");
    for (int round = 2; round <= run.rounds; round++) {
      assertThat(run.trace.get(round - 1))
          .matches(
              "round +"
                  + round
                  + " +\\w+ +smoothing \\d\\.\\de.\\d\\d +decrement \\d\\.\\de.\\d\\d"
                  + " +bound +-[\\d.]+ +cost +-[\\d.]* +"
                  + (round < run.rounds - 1 ? "next: prices" : "stop: GAP_CLOSED"));
    }
  }

  @Test
  void theTimeRunsOutWithAPlanInHand() {
    run.fleet = new BoxFleet(1, 5, BoxRun.WORTH);
    run.roundsInTime = 2;

    assertThat(endsAs(Step.Adopt.class, StopReason.TIME_LIMIT).status()).isEqualTo(Status.FEASIBLE);
  }

  @Test
  void theTimeRunsOutWithNone() {
    run.roundsInTime = 2;

    assertThat(endsAs(Step.Fail.class, StopReason.TIME_LIMIT).reason()).contains("allow more time");
  }

  @Test
  void theRoundsRunOut() throws Exception {
    run.tune("limits.mostRounds", 2);

    assertThat(endsAs(Step.Fail.class, StopReason.ROUND_LIMIT).reason()).contains("in 2 rounds");
  }

  @Test
  void roundsThatGainNothingStallIt() throws Exception {
    run.fleet = new BoxFleet(1, 5, BoxRun.WORTH);
    // No prices are ever near enough for the smoothing to fall.
    run.tune("steps.near", 0.0);

    assertThat(endsAs(Step.Adopt.class, StopReason.STALLED).status()).isEqualTo(Status.FEASIBLE);
    assertThat(run.rounds).isGreaterThan(Tuning.DEFAULT.limits().patience());
  }

  @Test
  void aFleetThatNeedsMoreThanTheLimitIsRefuted() {
    run.fleet = new BoxFleet(7, 10, BoxRun.WORTH);

    assertThat(endsAs(Step.Refute.class, StopReason.INFEASIBLE).shortage().leastKwh())
        .isCloseTo(3, within(0.01));
    assertThat(phases()).containsExactly("relaxed", "shortage");
  }

  @Test
  void aDoubtThatProvesFalseGoesBackToTheRelaxedSearch() {
    // Power is worth so much that no cap below the third keeps the fleet within the limit.
    run.fleet = new BoxFleet(1, 10, new double[] {1e4, 1e4, 1e4});

    endsAs(Step.Adopt.class, StopReason.GAP_CLOSED);
    assertThat(phases()).containsExactly("relaxed", "shortage", "ties", "confirming");
    assertThat(run.trace).filteredOn(row -> row.endsWith("next: relaxed")).hasSize(1);
  }

  @Test
  void patternsCostMoreThanTheGap() {
    run.patterns = new BoxFleet(2, 10, BoxRun.WORTH);

    Step.Adopt end = endsAs(Step.Adopt.class, StopReason.BEST_WITHIN_PATTERNS);

    assertThat(end.status()).isEqualTo(Status.FEASIBLE);
    assertThat(end.plan().cost()).isBetween(-16.0, -15.75);
    assertThat(phases()).containsExactly("relaxed", "ties", "last wave", "confirming");
    assertThat(run.trace).filteredOn(row -> row.endsWith("commit: GAP_CLOSED")).hasSize(1);
  }

  @Test
  void patternsNeverKeepTheLimit() {
    run.patterns = new BoxFleet(7, 10, BoxRun.WORTH);

    assertThat(endsAs(Step.Fail.class, StopReason.NO_PATTERNS).reason()).contains("no patterns");
    assertThat(run.trace).filteredOn(row -> row.endsWith("commit: NO_PATTERNS")).hasSize(2);
  }

  @Test
  void theConfirmedSchedulesAlwaysPassTheLimit() {
    run.netted = new BoxFleet(7, 10, BoxRun.WORTH);

    endsAs(Step.Fail.class, StopReason.NOT_AS_SETTLED);
  }

  @Test
  void anAgentNeverConfirms() {
    run.unfollowable = 1;

    assertThat(endsAs(Step.Fail.class, StopReason.NOT_FOLLOWED).reason()).contains("not every");
    assertThat(run.trace).filteredOn(row -> row.endsWith("commit: NOT_FOLLOWED")).hasSize(3);
  }

  @Test
  void binariesAreChosenAfterMeanCostsAndWindows() {
    run.generators = List.of(UNIT);

    // The unit gains 1 in the first hour, 4 in the second and 11 in the third.
    assertThat(endsAs(Step.Adopt.class, StopReason.GAP_CLOSED).plan().cost())
        .isCloseTo(-33, within(BoxRun.GAP.at(33)));
    assertThat(phases()).containsExactly("mean cost", "held", "ties", "confirming");
    assertThat(run.trace).filteredOn(row -> row.endsWith("next: windows")).hasSize(1);
  }

  @Test
  void aLongSearchAmongBinariesTakesANarrowGap() throws Exception {
    run.generators = List.of(UNIT);
    run.tune("limits.usualRounds", 0);

    endsAs(Step.Adopt.class, StopReason.NARROW_GAP);
  }

  @Test
  void choicesThatGainNothingEndIt() throws Exception {
    run.generators = List.of(UNIT);
    run.tune("binaries.mostIdleChoices", 0);

    endsAs(Step.Stop.class, StopReason.IDLE_CHOICES);
  }

  @Test
  void theReasonOutlastsTheConfirmingRoundButNotARestart() {
    Terms terms =
        new Terms(
            Method.NEWTON, 1e-4, 0.01, 0.1, Neighbours.AUTO, null, MINUTE, MINUTE, Protocol.LATEST);
    List<CutEvent> events = new ArrayList<>();
    try (FleetPlanning live = new FleetPlanning(run.grid(), terms, List.of(GROUP), Absent.NO_ONE);
        FleetPlanning restarted =
            new FleetPlanning(run.grid(), terms, List.of(GROUP), Absent.NO_ONE)) {
      Step step = live.survey(WarmStart.none(run.grid()));
      while (step instanceof Step.AskFleet) {
        show(run.answer(step), live, restarted);
        step = live.next(() -> MINUTE, events::add);
      }
      show(run.answer(step), live, restarted);
      events.forEach(event -> restarted.recall(0, event));
      Step.Settle settle = (Step.Settle) step;

      assertThat(List.of(live, restarted))
          .map(planning -> (Step.Adopt) planning.confirm(settle.at(0), () -> MINUTE))
          .map(Step.Adopt::stopReason)
          .containsExactly(StopReason.GAP_CLOSED, StopReason.SETTLED_BEFORE_RESTART);
    }
  }

  private static void show(FleetAnswers answers, FleetPlanning... plannings) {
    Answer total = answers.any();
    for (FleetPlanning planning : plannings) {
      planning.read(GROUP, total.round(), total.question(), total.entries(), false);
      planning.learn(answers);
    }
  }
}
