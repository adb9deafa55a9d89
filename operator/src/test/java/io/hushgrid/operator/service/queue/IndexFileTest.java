package io.hushgrid.operator.service.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.operator.service.MemoryJournal;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Method;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexFileTest {
  private static final Idempotency KEY = Idempotency.of("key", Bytes.fromHex("01"));

  @TempDir Path data;
  private final MemoryJournal journal = new MemoryJournal();
  private final PlainFleet fleet = new PlainFleet(journal);
  private String adopted;
  private List<RunQueue.Line> listed;

  private RunningQueue start(MemoryJournal topics) {
    return new RunningQueue(
        topics,
        InstantSource.fixed(Instant.EPOCH),
        QueueLimits.DEFAULT,
        new QueueListener() {},
        Optional.of(data));
  }

  /** A hundred cancelled runs, a plan, and trials until one is the last of a copy. */
  @BeforeEach
  void makeAHistory() {
    fleet.allow(0);
    try (RunningQueue instance = start(journal)) {
      adopted = instance.runQueue.submit(RunningQueue.GRID, RunningQueue.TERMS, "live", KEY);
      instance.await(adopted, RunStage.ENROLLING);
      IntStream.range(0, 100).forEach(run -> instance.runQueue.cancel(instance.submit()));
      fleet.allowAll();
      instance.outcome(adopted);
      for (int trial = 0; trial < 12; trial++) {
        instance.outcome(
            instance.submit(
                RunningQueue.GRID,
                RunningQueue.TERMS.withMethod(Method.CHAIN).withPurpose(Purpose.TRIAL)));
      }
      listed = instance.runQueue.list(Long.MAX_VALUE, 200);
    }
    journal.requestsRead.set(0);
  }

  private void assertRemembers(RunningQueue instance) {
    assertThat(instance.runQueue.list(Long.MAX_VALUE, 200)).hasSize(113).isEqualTo(listed);
    assertThat(instance.runQueue.planInForce().orElseThrow().id()).isEqualTo(adopted);
    assertThat(instance.runQueue.repeated(KEY)).hasValue(adopted);
  }

  @Test
  void aStartReadsOnlyWhatCameAfterTheCopyAndNoTrialIsInForce() {
    try (RunningQueue instance = start(journal)) {
      assertThat(journal.requestsRead.get()).isLessThan(60);
      assertRemembers(instance);
      assertThat(instance.submit()).startsWith("114-");
    }
    assertThat(journal.records(Topic.PLANS))
        .noneMatch(plan -> listed.get(0).run().id().equals(plan.peek(Topic.PLANS).runId()));
  }

  @Test
  void aDamagedCopyCostsOnlyTime() throws IOException {
    byte[] bytes = Files.readAllBytes(data.resolve("run-index"));
    bytes[bytes.length / 2] ^= 1;
    Files.write(data.resolve("run-index"), bytes);

    try (RunningQueue instance = start(journal)) {
      assertThat(journal.requestsRead.get()).isGreaterThan(200);
      assertRemembers(instance);
    }
  }

  @Test
  void aCopyOfAnotherTopicIsPassedOver() {
    try (RunningQueue instance = start(new MemoryJournal())) {
      assertThat(instance.runQueue.list(Long.MAX_VALUE, 200)).isEmpty();
    }
  }
}
