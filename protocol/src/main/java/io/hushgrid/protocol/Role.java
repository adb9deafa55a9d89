package io.hushgrid.protocol;

import java.time.Instant;
import java.util.Map;

/**
 * A party to the protocol, as a state machine that one thread drives.
 *
 * <p>Observing only changes state, and acting does whatever that state calls for. So recovery is
 * the usual path: observe what the topics hold, then act once caught up.
 */
public interface Role {
  /**
   * Takes in one record. Records of one partition come in order, and may come more than once.
   *
   * @throws Rejection if the record is set aside; the role is as it was, and goes on
   */
  void observe(Envelope record);

  /**
   * Does what is due, which may be nothing. It is called after each batch of records, and as time
   * passes.
   */
  void act(Outbox outbox);

  /**
   * The partitions of the groups topic that the role needs now, each with a time before the first
   * record that it needs there. It must have observed them to their ends before it next acts.
   */
  default Map<Integer, Instant> groupPartitions() {
    return Map.of();
  }
}
