package io.hushgrid.service;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RetriableException;
import org.jboss.logging.Logger;

/**
 * A thread that makes one attempt after another, with a growing pause after failures. A loop that
 * another instance has fenced off stays down, or the two would take turns to fence each other.
 */
public final class SupervisedLoop {
  private static final Logger LOG = Logger.getLogger(SupervisedLoop.class);
  private static final long FIRST_PAUSE_MS = 250;
  private static final long LONGEST_PAUSE_MS = 10_000;
  private static final long GRACE_MS = 5_000;

  private final String name;
  private final Attempt attempt;
  private final Runnable onFailure;
  private final Thread thread;
  private final CountDownLatch stop = new CountDownLatch(1);
  private volatile BooleanSupplier ready = () -> false;
  private volatile String whyNotReady = "catching up";
  private volatile boolean fenced;

  /** One life of a role. */
  @FunctionalInterface
  public interface Attempt {
    /**
     * Builds the role and its clients afresh, drives them until {@link SupervisedLoop#isStopping},
     * and closes them. If it returns earlier, or throws, another attempt follows.
     */
    void run(SupervisedLoop loop) throws Exception;
  }

  SupervisedLoop(String name, Attempt attempt, Runnable onFailure) {
    this.name = name;
    this.attempt = attempt;
    this.onFailure = onFailure;
    thread = new Thread(this::run, "hushgrid-" + name);
    thread.setDaemon(true);
  }

  /** Whether the service is stopping. */
  public boolean isStopping() {
    return stop.getCount() == 0;
  }

  /** Waits for a time, and says whether the service began to stop before it had passed. */
  public boolean stopsWithin(Duration time) throws InterruptedException {
    return stop.await(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Says when this attempt counts as ready, such as {@code roleLoop::caughtUp}. */
  public void readyWhen(BooleanSupplier condition) {
    ready = condition;
  }

  /** Whether an attempt is under way and ready. */
  public boolean isReady() {
    return !isStopping() && ready.getAsBoolean();
  }

  /** The state in a few words that are safe to show to anyone. */
  public String state() {
    return isReady() ? "running" : whyNotReady;
  }

  /** Its name in health and metrics. */
  public String name() {
    return name;
  }

  /** False once an error such as a full heap has ended the thread; only a restart mends that. */
  boolean isLive() {
    return thread.isAlive() || fenced || isStopping();
  }

  void start() {
    thread.start();
  }

  void askToStop() {
    whyNotReady = "stopping";
    stop.countDown();
  }

  /** A step that outlasts the grace is cut short. It is one transaction, so no half of it stays. */
  void awaitStop() throws InterruptedException {
    thread.join(GRACE_MS);
    thread.interrupt();
    thread.join(GRACE_MS);
  }

  private void run() {
    long pauseMs = FIRST_PAUSE_MS;
    try {
      while (!isStopping() && !fenced) {
        long began = System.nanoTime();
        if (!attemptOnce()) {
          boolean lasted = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began) > 60_000;
          pauseMs = lasted ? FIRST_PAUSE_MS : Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
          if (stop.await(pauseMs, TimeUnit.MILLISECONDS)) {
            return;
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean attemptOnce() {
    try {
      attempt.run(this);
      whyNotReady = "catching up";
      return true;
    } catch (Exception e) {
      if (Causes.find(e, ProducerFencedException.class).isPresent()) {
        fenced = true;
        whyNotReady = "fenced off by another instance";
        LOG.errorf(
            "Another instance has taken over as %s. This one stays idle until restarted", name);
      } else if (!isStopping()) {
        whyNotReady = "starting again after " + Causes.kind(e);
        onFailure.run();
        // A broker that is slow to answer, as when all start together, is no fault of ours.
        Causes.find(e, RetriableException.class)
            .ifPresentOrElse(
                cause -> LOG.warnf("The %s loop waits for Kafka: %s", name, cause.getMessage()),
                () ->
                    LOG.warnf(e, "The %s loop failed, and will start again from the topics", name));
      }
      return false;
    } finally {
      ready = () -> false;
      RunLogging.mark(null);
    }
  }
}
