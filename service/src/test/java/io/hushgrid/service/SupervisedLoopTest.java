package io.hushgrid.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class SupervisedLoopTest {
  private final AtomicInteger attempts = new AtomicInteger();
  private final AtomicInteger failures = new AtomicInteger();

  @Test
  void startsAgainAfterFailuresAndStopsWhenAsked() throws InterruptedException {
    CountDownLatch closed = new CountDownLatch(1);
    SupervisedLoop loop =
        start(
            supervised -> {
              if (attempts.incrementAndGet() < 3) {
                throw new KafkaException("the broker is gone");
              }
              supervised.readyWhen(() -> true);
              until(supervised::isStopping);
              closed.countDown();
            });
    until(loop::isReady);
    loop.askToStop();
    closed.await();
    assertThat(failures).hasValue(2);
    assertThat(loop.isReady()).isFalse();
  }

  @Test
  void staysIdleOnceFencedOff() throws InterruptedException {
    SupervisedLoop loop =
        start(
            supervised -> {
              attempts.incrementAndGet();
              throw new KafkaException("cannot commit", new ProducerFencedException("a newer one"));
            });
    until(() -> loop.state().contains("fenced"));
    loop.awaitStop();
    assertThat(attempts).hasValue(1);
    assertThat(loop.isLive()).isTrue();
    assertThat(loop.isReady()).isFalse();
  }

  @Test
  void isNoLongerLiveAfterAnError() throws InterruptedException {
    SupervisedLoop loop =
        start(
            supervised -> {
              throw new LinkageError("expected by this test");
            });
    until(() -> !loop.isLive());
    assertThat(failures).hasValue(0);
  }

  private SupervisedLoop start(SupervisedLoop.Attempt attempt) {
    SupervisedLoop loop = new SupervisedLoop("test", attempt, failures::incrementAndGet);
    loop.start();
    return loop;
  }

  private static void until(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(10);
    }
  }
}
