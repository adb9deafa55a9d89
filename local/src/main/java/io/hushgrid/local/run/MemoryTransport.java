package io.hushgrid.local.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.aggregator.sum.Aggregator;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.schemas.Topic;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Hands the same signed and masked records from role to role with no broker. A share goes straight
 * into the aggregator, so a round of any size holds none in a queue.
 */
public final class MemoryTransport implements Transport {
  private static final Duration IDLE = Duration.ofMillis(1);

  private final InstantSource clock;
  private final @Nullable Runnable whenIdle;

  /** One on which the roles wait in real time. */
  public MemoryTransport() {
    clock = InstantSource.system();
    whenIdle = null;
  }

  /**
   * One on the roles' own clock, which does something in place of waiting, such as moving that on.
   */
  MemoryTransport(InstantSource clock, Runnable whenIdle) {
    this.clock = clock;
    this.whenIdle = whenIdle;
  }

  @Override
  public void carry(LocalRoles roles) throws InterruptedException {
    try (RoleThreads threads = new RoleThreads(1)) {
      threads.start("run", () -> new Exchange(roles).runUntilDone(threads));
      threads.await();
    }
  }

  private final class Exchange implements Outbox {
    private final Queue<Envelope> toOperator = new ConcurrentLinkedQueue<>();
    private final Queue<Envelope> toAgents = new ConcurrentLinkedQueue<>();
    private final Queue<Envelope> toWitness = new ConcurrentLinkedQueue<>();
    private final LocalRoles roles;
    private final Aggregator aggregator;

    Exchange(LocalRoles roles) {
      this.roles = roles;
      aggregator = new Aggregator(roles.aggregator(), clock, roles.rejections());
    }

    void runUntilDone(RoleThreads threads) throws InterruptedException {
      while (!threads.stopping() && !(roles.operator().done() && roles.agents().done())) {
        boolean busy = step(roles.operator(), toOperator);
        busy |= step(roles.agents(), toAgents);
        busy |= step(roles.witness(), toWitness);
        synchronized (aggregator) {
          aggregator.act(this);
        }
        boolean idle = !busy && toOperator.isEmpty() && toAgents.isEmpty() && toWitness.isEmpty();
        if (idle && whenIdle == null) {
          Thread.sleep(IDLE.toMillis());
        } else if (idle) {
          requireNonNull(whenIdle).run();
        }
      }
    }

    @Override
    public void send(Envelope record, String runId, int partition) {
      Topic<?> topic = record.topic();
      if (record.isRoundRecord() || topic.equals(Topic.SHARES)) {
        synchronized (aggregator) {
          deliver(aggregator, record);
        }
      }
      if (topic.equals(Topic.ROUNDS) || topic.equals(Topic.ENROLMENTS)) {
        toWitness.add(record);
      }
      if (record.isRoundRecord()) {
        toAgents.add(record);
      } else if (topic.equals(Topic.ENROLMENTS) || topic.equals(Topic.SUMS)) {
        toOperator.add(record);
      }
    }

    private boolean step(Role role, Queue<Envelope> inbox) {
      boolean busy = !inbox.isEmpty();
      while (!inbox.isEmpty()) {
        deliver(role, inbox.remove());
      }
      role.act(this);
      return busy;
    }

    private void deliver(Role role, Envelope record) {
      roles.rejections().guard(() -> role.observe(record));
    }
  }
}
