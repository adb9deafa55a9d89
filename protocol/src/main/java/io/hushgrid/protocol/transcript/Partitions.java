package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Topic;
import java.util.Optional;

/** Topics as they stand, to be read once, partition by partition. */
@FunctionalInterface
public interface Partitions {
  /**
   * The next record of a partition, or nothing at its end. A partition that does not exist is
   * empty.
   *
   * @throws Rejection if the next record holds no envelope; the call after it goes on from there
   */
  Optional<Envelope> next(Topic<?> topic, int partition);
}
