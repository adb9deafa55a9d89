package io.hushgrid.operator.service.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.operator.service.MemoryJournal;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.operator.service.queue.Verdicts.Standing;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class VerdictStandingTest {
  private static final Instant END = Instant.parse("2030-01-01T00:00:00Z");
  private static final Duration DEADLINE = Duration.ofMinutes(15);

  private final MemoryJournal journal = new MemoryJournal();
  private final PlainFleet fleet = new PlainFleet(journal);
  private Instant now = END.plus(DEADLINE);
  private final Verdicts verdicts =
      new Verdicts(Set.of(PlainFleet.AUDITOR.publicKey()), 10, DEADLINE, () -> now);

  private RunningQueue start() {
    return new RunningQueue(journal, InstantSource.fixed(END));
  }

  private static Verdicts watch(RunningQueue instance, Verdicts believed) {
    believed.watch(instance.runQueue);
    return believed;
  }

  private static RunView run(RunningQueue instance) {
    return instance.await(instance.submit(), RunStage.ENDED);
  }

  private void judge(RunView run, Bytes outcome, boolean holds) {
    verdicts.observe(
        Envelope.sign(
            Topic.AUDITS, new Verdict(run.id(), outcome, holds, null, now), PlainFleet.AUDITOR));
  }

  @Test
  void aRunWithNoVerdictIsAProblemFromItsDeadlineForADay() {
    try (RunningQueue instance = start()) {
      RunView run = run(instance);
      now = END.plus(DEADLINE).minusSeconds(1);
      Verdicts watch = watch(instance, verdicts);
      assertThat(watch.recent(Standing.OVERDUE)).isEmpty();

      now = END.plus(DEADLINE);
      assertThat(watch.recent(Standing.OVERDUE)).containsExactly(run.id());

      now = now.plus(Duration.ofDays(1));
      assertThat(watch.recent(Standing.OVERDUE)).isEmpty();
      assertThat(watch.standing(run, Optional.empty())).isEqualTo(Standing.OVERDUE);
    }
  }

  @Test
  void laterVerdictsAndARestartHideNoEarlierRun() {
    RunView skipped;
    RunView failed;
    RunView forked;
    try (RunningQueue instance = start()) {
      skipped = run(instance);
      failed = run(instance);
      forked = run(instance);
      RunView passed = run(instance);
      judge(failed, failed.outcomeDigest(), false);
      judge(forked, passed.outcomeDigest(), true);
      judge(passed, passed.outcomeDigest(), true);
    }
    try (RunningQueue instance = start()) {
      Verdicts watch = watch(instance, verdicts);
      assertThat(watch.recent(Standing.OVERDUE)).containsExactly(skipped.id());
      assertThat(watch.recent(Standing.FAILS)).containsExactly(failed.id());
      assertThat(watch.recent(Standing.OTHER_OUTCOME)).containsExactly(forked.id());

      judge(skipped, skipped.outcomeDigest(), true);
      assertThat(watch.recent(Standing.OVERDUE)).isEmpty();
    }
  }

  @Test
  void noVerdictIsDueOnAnOpenRunOrOneThatNeverStarted() {
    fleet.allow(0);
    try (RunningQueue instance = start()) {
      instance.await(instance.submit(), RunStage.ENROLLING);
      instance.runQueue.cancel(instance.submit());

      assertThat(watch(instance, verdicts).recent(Standing.OVERDUE)).isEmpty();
    }
  }

  @Test
  void noVerdictIsDueWithoutAnAuditor() {
    try (RunningQueue instance = start()) {
      run(instance);

      assertThat(
              watch(instance, new Verdicts(Set.of(), 10, DEADLINE, () -> now))
                  .recent(Standing.OVERDUE))
          .isEmpty();
    }
  }
}
