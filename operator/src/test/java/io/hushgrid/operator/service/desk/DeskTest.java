package io.hushgrid.operator.service.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.operator.chain.ChainPlanner;
import io.hushgrid.operator.run.Run;
import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.MemoryJournal;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.RequestRecord;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class DeskTest {
  private final MemoryJournal journal = new MemoryJournal();
  private final PlainFleet fleet = new PlainFleet(journal);
  private final InstantSource clock = InstantSource.fixed(Instant.parse("2030-01-01T00:00:00Z"));

  private static void assertRefused(DeskRefusal.Kind kind, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(
            DeskRefusal.class, refusal -> assertThat(refusal.kind()).isEqualTo(kind));
  }

  private Instance with(DeskLimits limits) {
    return new Instance(journal, clock, limits, new DeskListener() {});
  }

  @Test
  void runsTakeTurnsAndEachEndsAtTheLeastCost() {
    fleet.allow(0);
    try (Instance instance = new Instance(journal, clock)) {
      String first = instance.submit();
      String second = instance.submit();
      assertThat(instance.await(first, Phase.ENROLLING).result().status()).isEqualTo("running");
      assertThat(instance.desk.view(second).phase()).isEqualTo(Phase.QUEUED);
      assertThat(instance.desk.view(second).ahead()).isEqualTo(1);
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
      assertThat(instance.desk.planInForce().orElseThrow().id()).isEqualTo(second);
    }
  }

  @Test
  void aKeyGivesOneRunEvenAfterARestartAndRefusesAnotherRequest() {
    Idempotency key = Idempotency.of("key", Bytes.fromHex("01"));
    String id;
    try (Instance instance = new Instance(journal, clock)) {
      id = instance.desk.submit(Instance.GRID, Instance.TERMS, "", key);
      assertThat(instance.desk.submit(Instance.GRID, Instance.TERMS, "", key)).isEqualTo(id);
      instance.outcome(id);
    }
    try (Instance instance = new Instance(journal, clock)) {
      assertThat(instance.desk.submit(Instance.GRID, Instance.TERMS, "", key)).isEqualTo(id);
      assertRefused(
          DeskRefusal.Kind.KEY_REUSED,
          () ->
              instance.desk.submit(
                  Instance.GRID, Instance.TERMS, "", Idempotency.of("key", Bytes.fromHex("02"))));
      assertThat(instance.desk.list(Long.MAX_VALUE, 10)).hasSize(1);
    }
  }

  @Test
  void aFullQueueRefusesUntilARunIsCancelledWhichIsThenNeverAnnounced() {
    fleet.allow(0);
    try (Instance instance = with(new DeskLimits(1, 10))) {
      instance.await(instance.submit(), Phase.ENROLLING);
      String queued = instance.submit();
      assertRefused(DeskRefusal.Kind.QUEUE_FULL, instance::submit);
      instance.desk.cancel(queued);
      assertThat(instance.outcome(queued).reason()).isEqualTo(Run.CANCELLED);
      assertRefused(DeskRefusal.Kind.ALREADY_ENDED, () -> instance.desk.cancel(queued));
      String last = instance.submit();
      fleet.allowAll();
      assertThat(instance.outcome(last).status()).isEqualTo(Status.OPTIMAL);
      assertThat(journal.records(Topic.ROUNDS))
          .noneMatch(record -> record.peek(Topic.ROUNDS).runId().equals(queued));
    }
  }

  @Test
  void cancellingTheRunInProgressTellsTheAgentsAndLeavesTheLastPlanInForce() {
    try (Instance instance = new Instance(journal, clock)) {
      String adopted = instance.submit();
      instance.outcome(adopted);
      fleet.allow(1);
      String id = instance.submit();
      instance.await(id, Phase.ROUNDS);
      instance.desk.cancel(id);
      assertThat(instance.outcome(id).reason()).isEqualTo(Run.CANCELLED);
      List<Envelope> rounds = journal.records(Topic.ROUNDS);
      assertThat(rounds.get(rounds.size() - 1).digest())
          .isEqualTo(instance.desk.view(id).outcomeDigest());
      assertThat(instance.desk.planInForce().orElseThrow().id()).isEqualTo(adopted);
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
    try (Instance instance = new Instance(journal, slowInASearch)) {
      String busy = instance.submit();
      try {
        Eventually.until("the search has begun", solving::isDone);
        instance.desk.cancel(instance.submit());
        assertThat(instance.desk.list(Long.MAX_VALUE, 10))
            .extracting(RunSummary::phase)
            .containsExactly(Phase.ENDED, Phase.ROUNDS);
        assertThat(instance.desk.view(busy).result().rounds()).isEqualTo(1);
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
    try (Instance instance = with(new DeskLimits(1, 3))) {
      ids.add(instance.submit());
      instance.await(ids.get(0), Phase.ENROLLING);
      while (ids.size() < 270) {
        ids.add(0, instance.submit());
        instance.desk.cancel(ids.get(0));
      }
      fleet.allowAll();
      instance.outcome(ids.get(269));
    }
    try (Instance instance = with(new DeskLimits(1, 3))) {
      assertThat(instance.desk.list(Long.MAX_VALUE, 10))
          .extracting(RunSummary::id)
          .isEqualTo(ids.subList(0, 10));
      assertThat(instance.desk.list(261, 300))
          .extracting(RunSummary::id)
          .isEqualTo(ids.subList(10, 270));
      for (int place : new int[] {1, 14, 15, 268}) {
        assertThat(instance.desk.view(ids.get(place)).result().status()).isEqualTo("failed");
      }
      assertRefused(DeskRefusal.Kind.UNKNOWN_RUN, () -> instance.desk.view("7-0123456789abcdef"));
    }
  }

  @Test
  void copiedAndForeignRequestsAreSetAside() {
    try (Instance instance = new Instance(journal, clock)) {
      instance.outcome(instance.submit());
    }
    Envelope submitted = journal.records(Topic.REQUESTS).get(1);
    journal.append(submitted);
    journal.append(
        Envelope.sign(
            Topic.REQUESTS,
            new RequestRecord("2-x", 99, submitted.peek(Topic.REQUESTS).event()),
            PlainFleet.key(9)));
    try (Instance instance = new Instance(journal, clock)) {
      assertThat(instance.desk.list(Long.MAX_VALUE, 10))
          .extracting(RunSummary::phase)
          .containsExactly(Phase.ENDED);
      assertThat(journal.rejected()).containsExactly(Reason.DUPLICATE, Reason.FOREIGN);
    }
  }

  @Test
  void anInternalErrorFailsItsRunAndNotTheQueue() {
    AtomicBoolean once = new AtomicBoolean(true);
    DeskListener faulty =
        new DeskListener() {
          @Override
          public void summed(Duration roundTime) {
            if (once.getAndSet(false)) {
              throw new IllegalStateException("a bug");
            }
          }
        };
    try (Instance instance = new Instance(journal, clock, DeskLimits.DEFAULT, faulty)) {
      assertThat(instance.outcome(instance.submit()).reason()).contains("internal error");
      assertThat(instance.outcome(instance.submit()).status()).isEqualTo(Status.OPTIMAL);
    }
  }
}
