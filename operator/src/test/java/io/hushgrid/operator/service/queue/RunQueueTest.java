package io.hushgrid.operator.service.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.operator.run.Run;
import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.MemoryJournal;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.planning.chain.ChainPlanner;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RequestRecord;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Terms;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class RunQueueTest {
  private final MemoryJournal journal = new MemoryJournal();
  private final PlainFleet fleet = new PlainFleet(journal);
  private final InstantSource clock = InstantSource.fixed(Instant.parse("2030-01-01T00:00:00Z"));

  private static void assertRefused(QueueRefusal.Kind kind, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(
            QueueRefusal.class, refusal -> assertThat(refusal.kind()).isEqualTo(kind));
  }

  private RunningQueue with(QueueLimits limits) {
    return new RunningQueue(journal, clock, limits, new QueueListener() {});
  }

  @Test
  void runsTakeTurnsAndEachEndsAtTheLeastCost() {
    fleet.allow(0);
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      String first = instance.submit();
      String second = instance.submit();
      assertThat(instance.await(first, RunStage.ENROLLING).result().status()).isEqualTo("running");
      assertThat(instance.runQueue.view(second).phase()).isEqualTo(RunStage.QUEUED);
      assertThat(instance.runQueue.view(second).ahead()).isEqualTo(1);
      fleet.allowAll();
      assertThat(instance.outcome(second).plan().cost())
          .isCloseTo(PlainFleet.LEAST_COST, within(1e-6));
      assertThat(instance.outcome(first).plan().aggregateKw())
          .containsExactly(new double[] {0, 4, 2, 0}, within(1e-6));
      List<String> order =
          journal.records(Topic.ROUNDS).stream()
              .map(record -> record.peek(Topic.ROUNDS).runId())
              .toList();
      assertThat(order.lastIndexOf(first)).isLessThan(order.indexOf(second));
      assertThat(instance.runQueue.planInForce().orElseThrow().id()).isEqualTo(second);
    }
  }

  @Test
  void aTrialMakesWayForARollingRunAndIsQueuedAgain() {
    fleet.allow(0);
    Terms plain = RunningQueue.TERMS;
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      String trial = instance.submit(RunningQueue.GRID, plain.withPurpose(Purpose.TRIAL));
      instance.await(trial, RunStage.ENROLLING);
      String rolling = instance.submit(RunningQueue.GRID, plain.withPacing(true));

      String reason = instance.outcome(trial).reason();
      assertThat(reason).startsWith(Run.MADE_WAY + ", and is queued again as ");
      String again = reason.substring(reason.lastIndexOf(' ') + 1);
      instance.await(rolling, RunStage.ENROLLING);
      assertThat(instance.runQueue.view(again).phase()).isEqualTo(RunStage.QUEUED);

      fleet.allowAll();
      assertThat(instance.outcome(again).plan().cost())
          .isCloseTo(PlainFleet.LEAST_COST, within(1e-6));
      assertThat(instance.runQueue.planInForce().orElseThrow().id()).isEqualTo(rolling);
    }
  }

  @Test
  void aRunWhoseHorizonIsOverIsRecordedAndDisplacesNoPlan() {
    Grid past =
        GridFile.parse(
            "grid", PlainFleet.GRID.replace("2030", "2020").getBytes(StandardCharsets.UTF_8));
    String live;
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      live = instance.submit();
      String late = instance.submit(past, RunningQueue.TERMS);

      assertThat(instance.outcome(late).plan().cost())
          .isCloseTo(PlainFleet.LEAST_COST, within(1e-6));
      assertThat(instance.runQueue.planInForce().orElseThrow().id()).isEqualTo(live);
    }
    try (RunningQueue restarted = new RunningQueue(journal, clock)) {
      assertThat(restarted.runQueue.planInForce().orElseThrow().id()).isEqualTo(live);
    }
  }

  @Test
  void aRunOpensWithTheOrderingsOfTheLastPlanUntilARestart() {
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      instance.outcome(instance.submit());
      assertThat(instance.outcome(instance.submit()).plan().cost())
          .isCloseTo(PlainFleet.LEAST_COST, within(1e-6));
    }
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      instance.outcome(instance.submit());
    }
    List<Bytes> openings = new ArrayList<>();
    for (Envelope record : journal.records(Topic.GROUPS)) {
      if (record.peekRoundRecord().event() instanceof Query query
          && query.question() instanceof Survey survey) {
        openings.add(survey.orderings());
      }
    }
    assertThat(openings).hasSize(3);
    assertThat(openings.get(2)).isEqualTo(openings.get(0));
    assertThat(openings.get(1)).isNotEqualTo(openings.get(0));
  }

  @Test
  void aKeyGivesOneRunEvenAfterARestartAndRefusesAnotherRequest() {
    Idempotency key = Idempotency.of("key", Bytes.fromHex("01"));
    String id;
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      id = instance.runQueue.submit(RunningQueue.GRID, RunningQueue.TERMS, "", key);
      assertThat(instance.runQueue.submit(RunningQueue.GRID, RunningQueue.TERMS, "", key))
          .isEqualTo(id);
      instance.outcome(id);
    }
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      assertThat(instance.runQueue.submit(RunningQueue.GRID, RunningQueue.TERMS, "", key))
          .isEqualTo(id);
      assertRefused(
          QueueRefusal.Kind.KEY_REUSED,
          () ->
              instance.runQueue.submit(
                  RunningQueue.GRID,
                  RunningQueue.TERMS,
                  "",
                  Idempotency.of("key", Bytes.fromHex("02"))));
      assertThat(instance.runQueue.list(Long.MAX_VALUE, 10)).hasSize(1);
    }
  }

  @Test
  void aFullQueueRefusesUntilARunIsCancelledWhichIsThenNeverAnnounced() {
    fleet.allow(0);
    try (RunningQueue instance = with(new QueueLimits(1, 10))) {
      instance.await(instance.submit(), RunStage.ENROLLING);
      String queued = instance.submit();
      assertRefused(QueueRefusal.Kind.QUEUE_FULL, instance::submit);
      instance.runQueue.cancel(queued);
      assertThat(instance.outcome(queued).reason()).isEqualTo(Run.CANCELLED);
      assertRefused(QueueRefusal.Kind.ALREADY_ENDED, () -> instance.runQueue.cancel(queued));
      String last = instance.submit();
      fleet.allowAll();
      assertThat(instance.outcome(last).status()).isEqualTo(Status.OPTIMAL);
      assertThat(journal.records(Topic.ROUNDS))
          .noneMatch(record -> record.peek(Topic.ROUNDS).runId().equals(queued));
    }
  }

  @Test
  void cancellingTheRunInProgressTellsTheAgentsAndLeavesTheLastPlanInForce() {
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      String adopted = instance.submit();
      instance.outcome(adopted);
      fleet.allow(1);
      String id = instance.submit();
      instance.await(id, RunStage.ROUNDS);
      instance.runQueue.cancel(id);
      assertThat(instance.outcome(id).reason()).isEqualTo(Run.CANCELLED);
      List<Envelope> rounds = journal.records(Topic.ROUNDS);
      assertThat(rounds.get(rounds.size() - 1).digest())
          .isEqualTo(instance.runQueue.view(id).outcomeDigest());
      assertThat(instance.runQueue.planInForce().orElseThrow().id()).isEqualTo(adopted);
    }
  }

  @Test
  void callersAreServedWhileTheSolverIsBusy() {
    CompletableFuture<Void> solving = new CompletableFuture<>();
    CompletableFuture<Void> solved = new CompletableFuture<>();
    InstantSource slowInASearch =
        () -> {
          if (StackWalker.getInstance()
              .walk(
                  frames ->
                      frames.anyMatch(
                          frame -> frame.getClassName().equals(ChainPlanner.class.getName())))) {
            solving.complete(null);
            solved.join();
          }
          return clock.instant();
        };
    try (RunningQueue instance = new RunningQueue(journal, slowInASearch)) {
      String busy = instance.submit();
      try {
        Eventually.until("the search has begun", solving::isDone);
        instance.runQueue.cancel(instance.submit());
        assertThat(instance.runQueue.list(Long.MAX_VALUE, 10))
            .extracting(RunQueue.Line::phase)
            .containsExactly(RunStage.ENDED, RunStage.ROUNDS);
        assertThat(instance.runQueue.view(busy).result().rounds()).isEqualTo(1);
      } finally {
        solved.complete(null);
      }
      assertThat(instance.outcome(busy).status()).isEqualTo(Status.OPTIMAL);
    }
  }

  @Test
  void runsThatMemoryHasDroppedAreStillListedAndShown() {
    fleet.allow(0);
    List<String> ids = new ArrayList<>();
    try (RunningQueue instance = with(new QueueLimits(1, 3))) {
      ids.add(instance.submit());
      instance.await(ids.get(0), RunStage.ENROLLING);
      while (ids.size() < 270) {
        ids.add(0, instance.submit());
        instance.runQueue.cancel(ids.get(0));
      }
      fleet.allowAll();
      instance.outcome(ids.get(269));
    }
    try (RunningQueue instance = with(new QueueLimits(1, 3))) {
      assertThat(instance.runQueue.list(Long.MAX_VALUE, 10))
          .extracting(line -> line.run().id())
          .isEqualTo(ids.subList(0, 10));
      assertThat(instance.runQueue.list(261, 300))
          .extracting(line -> line.run().id())
          .isEqualTo(ids.subList(10, 270));
      for (int place : new int[] {1, 14, 15, 268}) {
        assertThat(instance.runQueue.view(ids.get(place)).result().status()).isEqualTo("failed");
      }
      assertRefused(
          QueueRefusal.Kind.UNKNOWN_RUN, () -> instance.runQueue.view("7-0123456789abcdef"));
    }
  }

  @Test
  void copiedAndForeignRequestsAreSetAside() {
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      instance.outcome(instance.submit());
    }
    Envelope submitted = journal.records(Topic.REQUESTS).get(1);
    journal.append(submitted);
    journal.append(
        Envelope.sign(
            Topic.REQUESTS,
            new RequestRecord("2-x", 99, submitted.peek(Topic.REQUESTS).event()),
            PlainFleet.key(9)));
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      assertThat(instance.runQueue.list(Long.MAX_VALUE, 10))
          .extracting(RunQueue.Line::phase)
          .containsExactly(RunStage.ENDED);
      assertThat(journal.rejected()).containsExactly(Reason.DUPLICATE, Reason.FOREIGN);
    }
  }

  @Test
  void falseCurvatureIsReportedOnceWithItsGroup() {
    List<String> warnings = new CopyOnWriteArrayList<>();
    QueueListener log =
        new QueueListener() {
          @Override
          public void warned(String clause) {
            warnings.add(clause);
          }
        };
    Terms chain = RunningQueue.TERMS;
    Terms newton =
        new Terms(
            Method.NEWTON,
            chain.gap(),
            chain.epsDis(),
            chain.epsCvg(),
            chain.neighbours(),
            null,
            chain.enrolmentDeadline(),
            chain.roundDeadline(),
            chain.protocol());
    try (RunningQueue instance = new RunningQueue(journal, clock, QueueLimits.DEFAULT, log)) {
      Outcome outcome = instance.outcome(instance.submit(RunningQueue.GRID, newton));

      assertThat(outcome.effort().rounds()).isGreaterThan(3);
      assertThat(warnings)
          .containsExactly(
              "group 0 sent curvature that cannot be true, first in round 2, and it was ignored");
    }
  }

  @Test
  void anInternalErrorFailsItsRunAndNotTheQueue() {
    AtomicBoolean once = new AtomicBoolean(true);
    QueueListener faulty =
        new QueueListener() {
          @Override
          public void summed(Duration roundTime) {
            if (once.getAndSet(false)) {
              throw new IllegalStateException("a bug");
            }
          }
        };
    try (RunningQueue instance = new RunningQueue(journal, clock, QueueLimits.DEFAULT, faulty)) {
      assertThat(instance.outcome(instance.submit()).reason()).contains("internal error");
      assertThat(instance.outcome(instance.submit()).status()).isEqualTo(Status.OPTIMAL);
    }
  }
}
