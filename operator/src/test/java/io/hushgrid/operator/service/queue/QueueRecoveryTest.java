package io.hushgrid.operator.service.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.MemoryJournal;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.GroupHead;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueueRecoveryTest {
  private final AtomicReference<Instant> now =
      new AtomicReference<>(Instant.parse("2030-01-01T00:00:00Z"));
  private final InstantSource clock = now::get;
  private final MemoryJournal journal = new MemoryJournal();
  private final PlainFleet fleet = new PlainFleet(journal);

  private void pass(Duration time) {
    now.updateAndGet(was -> was.plus(time));
  }

  private static void assertOneUnforkedRun(MemoryJournal journal, Outcome outcome) {
    assertThat(outcome.plan().cost()).isCloseTo(PlainFleet.LEAST_COST, within(1e-6));
    List<Envelope> ends = journal.records(Topic.ROUNDS);
    assertThat(ends).hasSize(2);
    Bytes previous = ends.get(0).digest();
    for (Envelope record : journal.records(Topic.GROUPS)) {
      assertThat(record.peek(Topic.GROUPS).previous()).isEqualTo(previous);
      previous = record.digest();
    }
    assertThat(ends.get(1).peek(Topic.ROUNDS).groupHeads())
        .containsExactly(new GroupHead(0, previous));
    assertThat(journal.records(Topic.PLANS)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNewInstanceFinishesARunThatWasCutOffAtAnyCommit(boolean lastCommitLands) {
    int kills = 0;
    for (boolean killed = true; killed; kills++) {
      MemoryJournal topics = new MemoryJournal();
      new PlainFleet(topics).allowAll();
      String id;
      try (RunningQueue first = new RunningQueue(topics, clock)) {
        topics.failAfter(1 + kills, lastCommitLands);
        id = first.submit();
        Eventually.until(
            "it dies or is done",
            () -> first.hasFailed() || first.runQueue.view(id).phase() == RunStage.ENDED);
        killed = first.hasFailed();
      }
      topics.failAfter(-1, false);
      try (RunningQueue second = new RunningQueue(topics, clock)) {
        assertOneUnforkedRun(topics, second.outcome(id));
        assertThat(second.runQueue.view(id).result().history()).isNotEmpty();
      }
    }
    // Starting, announcing, sealing, settling and ending are commits of their own.
    assertThat(kills).isGreaterThan(5);
  }

  @Test
  void aSubmissionWhoseAnswerWasLostIsNotRunTwice() {
    Idempotency key = Idempotency.of("key");
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      journal.failAfter(0, true);
      assertThatThrownBy(
              () -> instance.runQueue.submit(RunningQueue.GRID, RunningQueue.TERMS, "", key))
          .isInstanceOf(Journal.Outage.class);
      instance.awaitFailure();
      instance.work();
      assertOneUnforkedRun(
          journal,
          instance.outcome(
              instance.runQueue.submit(RunningQueue.GRID, RunningQueue.TERMS, "", key)));
    }
  }

  @Test
  void aSecondInstanceTakesTheRunOverAndTheFirstStopsForGood() {
    fleet.allow(1);
    try (RunningQueue first = new RunningQueue(journal, clock)) {
      String id = first.submit();
      first.await(id, RunStage.ROUNDS);
      try (RunningQueue second = new RunningQueue(journal, clock)) {
        fleet.allowAll();
        assertOneUnforkedRun(journal, second.outcome(id));
        first.awaitFailure();
        pass(Duration.ofHours(1));
        first.work();
        assertThat(first.awaitFailure()).isInstanceOf(SupersededException.class);
        assertThatThrownBy(first::submit).isInstanceOf(SupersededException.class);
        assertThat(second.outcome(second.submit()).status()).isEqualTo(Status.OPTIMAL);
      }
    }
  }

  @Test
  void anInstanceThatWasCutOffDoesNotFenceItsSuccessor() {
    try (RunningQueue first = new RunningQueue(journal, clock)) {
      journal.setDown(true);
      first.awaitFailure();
      journal.setDown(false);
      try (RunningQueue second = new RunningQueue(journal, clock)) {
        first.work();
        assertThat(first.awaitFailure()).isInstanceOf(SupersededException.class);
        assertOneUnforkedRun(journal, second.outcome(second.submit()));
      }
    }
  }

  @Test
  void anInstanceThatIsFencedWithNoSuccessorWaitsAndThenGoesOn() {
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      journal.claim().close();
      assertThatThrownBy(instance::submit).isInstanceOf(Journal.Fenced.class);
      instance.awaitFailure();
      instance.work();
      assertThat(instance.awaitFailure()).isInstanceOf(Journal.Fenced.class);
      pass(RequestWriter.SUCCESSOR_WITHIN);
      instance.work();
      assertOneUnforkedRun(journal, instance.outcome(instance.submit()));
    }
  }

  @Test
  void deadlinesStartAfreshAfterAnOutageThroughWhichRunsCanBeRead() {
    fleet.allow(0);
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      String id = instance.submit();
      instance.await(id, RunStage.ENROLLING);
      journal.setDown(true);
      pass(Duration.ofSeconds(1));
      instance.awaitFailure();
      assertThat(instance.runQueue.view(id).phase()).isEqualTo(RunStage.ENROLLING);
      assertThatThrownBy(instance::submit).isInstanceOf(Journal.Outage.class);
      pass(RunningQueue.DEADLINE.multipliedBy(10));
      journal.setDown(false);
      instance.work();
      awaitChecks();
      fleet.allowAll();
      assertOneUnforkedRun(journal, instance.outcome(id));
    }
  }

  @Test
  void anOutageThatAClientSitsOutDoesNotCountTowardsADeadline() {
    fleet.allow(0);
    try (RunningQueue instance = new RunningQueue(journal, clock)) {
      String id = instance.submit();
      instance.await(id, RunStage.ENROLLING);
      AtomicBoolean stalled = new AtomicBoolean();
      journal.onCatchUp(
          () ->
              pass(
                  stalled.getAndSet(true)
                      ? Duration.ZERO
                      : RunningQueue.DEADLINE.multipliedBy(10)));
      pass(Duration.ofSeconds(1));
      Eventually.until("a check has stalled", stalled::get);
      awaitChecks();
      fleet.allowAll();
      assertOneUnforkedRun(journal, instance.outcome(id));
    }
  }

  /** Enough reads for the run to have been built again, and to have looked at its deadline. */
  private void awaitChecks() {
    AtomicLong reads = new AtomicLong();
    journal.onCatchUp(reads::incrementAndGet);
    for (int target = 1; target <= 8; target++) {
      int wanted = target;
      Instant limit = now.get().plusSeconds(3);
      Eventually.until(
          "the driver reads",
          () -> {
            pass(now.get().isBefore(limit) ? Duration.ofMillis(100) : Duration.ofMillis(1));
            return reads.get() >= wanted;
          });
    }
  }
}
