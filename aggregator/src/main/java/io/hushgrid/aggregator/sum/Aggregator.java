package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.Role;
import io.hushgrid.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * The three stages joined in memory: the aggregator as a role that observes rounds, groups and
 * shares.
 */
public final class Aggregator implements Role {
  /** How often expired state is looked for. */
  public static final Duration SWEEP = Duration.ofMinutes(1);

  private final List<PartitionSum> partitions = new ArrayList<>();
  private final Deque<Consumer<Outbox>> unsent = new ArrayDeque<>();
  private final Relay relay;
  private final int groupPartitions;
  private final FleetSum fleet;
  private final InstantSource clock;
  private final Rejections rejections;
  private Instant sweptAt;

  /**
   * An aggregator that has seen nothing yet.
   *
   * @param rejections hears of the records that are set aside after {@link #observe} has taken them
   */
  public Aggregator(AggregatorSettings settings, InstantSource clock, Rejections rejections) {
    this.clock = clock;
    groupPartitions = settings.groupPartitions();
    this.rejections = rejections;
    sweptAt = clock.instant();
    fleet =
        new FleetSum(
            settings,
            new MemoryStore(),
            clock,
            (sum, runId, partition) -> unsent.add(outbox -> outbox.send(sum, runId, partition)));
    for (int partition = 0; partition < settings.partitions(); partition++) {
      partitions.add(
          new PartitionSum(partition, settings, new MemoryStore(), clock, rejections, this::pass));
    }
    relay =
        new Relay(
            settings,
            new MemoryStore(),
            clock,
            (partition, notice) -> partitions.get(partition).take(notice));
  }

  @Override
  public void observe(Envelope record) {
    if (record.topic().equals(Topic.ROUNDS)) {
      relay.take(record, 0);
    } else if (record.topic().equals(Topic.GROUPS)) {
      relay.take(record, Math.floorMod(record.peekRoundRecord().group(), groupPartitions));
    } else {
      partitions
          .get(Math.floorMod(record.peek(Topic.SHARES).place(), partitions.size()))
          .take(record);
    }
  }

  @Override
  public void act(Outbox outbox) {
    while (!unsent.isEmpty()) {
      unsent.remove().accept(outbox);
    }
    if (!clock.instant().isBefore(sweptAt.plus(SWEEP))) {
      sweptAt = clock.instant();
      relay.expire();
      partitions.forEach(PartitionSum::expire);
      fleet.expire();
    }
  }

  private void pass(Report report) {
    rejections.guard(() -> fleet.take(report));
  }
}
