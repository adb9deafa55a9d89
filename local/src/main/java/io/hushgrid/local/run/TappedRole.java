package io.hushgrid.local.run;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Outcome;
import java.time.Instant;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A role in a single run. It shows a tap each record before anyone can answer it, and knows when
 * the role has played its part.
 */
public final class TappedRole implements Role {
  private final Role role;
  private final Consumer<Envelope> tap;
  private final BooleanSupplier finished;
  private boolean sawOutcome;
  private volatile boolean done;

  TappedRole(Role role, Consumer<Envelope> tap, BooleanSupplier finished) {
    this.finished = finished;
    this.role = role;
    this.tap = tap;
  }

  @Override
  public void observe(Envelope record) {
    role.observe(record);
    // Sums are made inside Kafka Streams, so they are tapped where they arrive.
    if (record.topic().equals(Topic.SUMS)) {
      tap.accept(record);
    }
    noteOutcome(record);
  }

  @Override
  public void act(Outbox outbox) {
    role.act(
        (record, runId, partition) -> {
          tap.accept(record);
          outbox.send(record, runId, partition);
          noteOutcome(record);
        });
    done = sawOutcome && finished.getAsBoolean();
  }

  @Override
  public Map<Integer, Instant> groupPartitions() {
    return role.groupPartitions();
  }

  /** Whether the role has sent or observed the run's outcome, and has finished acting on it. */
  public boolean done() {
    return done;
  }

  private void noteOutcome(Envelope record) {
    if (record.topic().equals(Topic.ROUNDS)
        && record.peek(Topic.ROUNDS).event() instanceof Outcome) {
      sawOutcome = true;
    }
  }
}
